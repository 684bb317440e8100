using System.Diagnostics;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Papers;

/// <summary>
/// A proof heuristic in the sense of Scheder and Steinberger: a sound test of whether a formula, under a partial
/// assignment, implies a value for a free variable. It holds scratch memory, so each thread needs its own.
/// </summary>
/// <remarks>Values are indexed by <see cref="Lit.Code"/>: 1 for true, −1 for false and 0 for free.</remarks>
internal abstract class Implication(Meter? meter)
{
    /// <summary>
    /// The work of all calls so far. What a call adds depends on its arguments and the bookmark only.
    /// </summary>
    public long Ticks => Meter.Ticks;

    /// <summary>Where a paused test stands, and otherwise empty. It is all the state that a checkpoint needs.</summary>
    public List<int> Bookmark { get; } = [];

    /// <summary>Clauses that imply the last answer.</summary>
    public abstract ReadOnlySpan<int> Witness { get; }

    protected Meter Meter { get; } = meter ?? new Meter();

    /// <summary>The heuristic that the <c>heuristic</c> option calls <paramref name="name"/>.</summary>
    public static Implication Named(string? name, ClauseSet clauses, int tau, Meter meter) => name switch
    {
        "none" => new NoImplication(meter),
        "unit" => new UnitImplication(clauses, meter),
        "tau" => new TauImplication(clauses, tau, meter),
        "probe" => new ProbeImplication(clauses, meter),
        "complete" => new CompleteImplication(clauses, meter),
        _ => throw new ArgumentException($"There is no heuristic '{name}'.", nameof(name)),
    };

    /// <summary>The implied literal, if the test finds one. After a cancellation the test can be used again.</summary>
    public Lit? Implied(int variable, ReadOnlySpan<sbyte> values, CancellationToken cancellation)
    {
        Bookmark.Clear();
        Lit? implied;
        do
        {
            cancellation.ThrowIfCancellationRequested();
        }
        while (!TryDecide(variable, values, out implied));

        return implied;
    }

    /// <summary>
    /// Works on the question for some milliseconds at most. False means that it has paused: ask the same again to go
    /// on.
    /// </summary>
    public bool TryDecide(int variable, ReadOnlySpan<sbyte> values, out Lit? implied)
    {
        Debug.Assert(values[2 * variable] == 0, "The variable is free.");
        Meter.Ticks++;
        implied = Pursue(variable, values);
        return Bookmark.Count == 0;
    }

    /// <summary>Goes on from the bookmark, and either answers and empties it, or pauses and fills it.</summary>
    protected abstract Lit? Pursue(int variable, ReadOnlySpan<sbyte> values);
}
