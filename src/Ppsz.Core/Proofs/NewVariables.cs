namespace Ppsz.Core.Proofs;

/// <summary>
/// Gives out the DIMACS numbers beyond those of the submitted formula, so that no two parts of a job mean different
/// things by one number. The transformations come first, and get the same numbers in every shard.
/// </summary>
internal sealed class NewVariables(int submitted)
{
    private int next = submitted + 1;
    private bool isRestTaken;

    /// <summary>Takes so many numbers in a row, and returns the first.</summary>
    public int Take(int count) => isRestTaken
        ? throw new InvalidOperationException("The learners have all numbers that were left.")
        : (next += count) - count;

    /// <summary>Takes one part of all the numbers that are left: the parts have them in turn.</summary>
    public (int First, int Step) TakeRest(int part, int parts)
    {
        isRestTaken = true;
        return (next + part, parts);
    }
}
