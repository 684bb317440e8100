using Ppsz.Core.Checkpoints;

namespace Ppsz.Core.Cdcl;

/// <summary>What the techniques of one round share while they rewrite the formula.</summary>
internal sealed class Rewriting
{
    /// <param name="database">A database in the plain form; see <see cref="Layouts"/>.</param>
    /// <param name="reconstruction">Takes the clauses that are removed.</param>
    public Rewriting(ClauseDatabase database, Reconstruction reconstruction)
    {
        Reconstruction = reconstruction;
        Formula = new Occurrences(database);
        Units = new UnitPropagation(Formula);
        Equivalences = new Equivalences(Formula, Units, reconstruction);
        Cycles = new ImplicationCycles(Formula, Equivalences);
    }

    public Occurrences Formula { get; }

    public Reconstruction Reconstruction { get; }

    public UnitPropagation Units { get; }

    public Equivalences Equivalences { get; }

    public ImplicationCycles Cycles { get; }

    /// <summary>Makes the occurrence lists, and takes out the units and the plain equivalences.</summary>
    public IEnumerable<Pause> Open() => Formula.Open().Concat(Units.Run()).Concat(Cycles.Run());

    public void Serialize(StateStream state)
    {
        Formula.Serialize(state);
        Equivalences.Serialize(state);
    }
}
