namespace Ppsz.Core.Proofs;

/// <summary>
/// Gives out the DIMACS numbers beyond those of the submitted formula, so that no two parts of a job mean different
/// things by one number. Each definer of each shard has them in turn, so none need say in advance how many it wants.
/// </summary>
internal sealed class NewVariables(int submitted, int shard, int shards)
{
    /// <summary>The learners are definer 0, and each transformation that defines variables is another.</summary>
    public const int Definers = 4;

    /// <summary>The first of a definer's numbers, and how far apart they are.</summary>
    public (int First, int Step) Of(int definer)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(definer, Definers);
        return (submitted + 1 + (definer * shards) + shard, Definers * shards);
    }
}
