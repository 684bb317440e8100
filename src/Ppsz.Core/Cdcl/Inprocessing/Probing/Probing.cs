using System.Diagnostics;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Failed-literal probing (Freeman, 1995): a literal whose propagation alone ends in a conflict gives a unit clause.
/// Only roots of the binary implication graph are tried, since a literal fails whenever one that it implies does. Each
/// costs one propagation, so a round may cover only part of the formula, and the next goes on from there.
/// </summary>
internal sealed class Probing(ClauseDatabase database, ConflictAnalysis analysis) : ITechnique
{
    private readonly Trail trail = database.Trail;

    // For each literal, one more than the number of root-level units when a probe last implied it without failing.
    private readonly int[] impliedAt = new int[2 * database.VariableCount];

    /// <summary>How many literals have failed.</summary>
    public int Found { get; private set; }

    /// <summary>The first variable that has not been probed.</summary>
    public int Next { get; set; }

    /// <summary>Probes until the last variable or until the ticks reach the limit.</summary>
    public IEnumerable<Pause> Run(long limit)
    {
        Debug.Assert(trail.Level == 0 && trail.Propagated == trail.Count);
        while (Next < database.VariableCount && database.Ticks < limit)
        {
            var literal = Lit.Of(Next++, true);
            var (isImplied, implies) = (HasBinaryClause(literal), HasBinaryClause(~literal));
            while (isImplied != implies && database.Ticks < limit && Fails(implies ? literal : ~literal))
            {
                if (database.MustPause)
                {
                    yield return default;
                }
            }

            if (database.MustPause)
            {
                yield return Pause.BetweenSteps;
            }
        }
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(impliedAt.AsSpan());
        (Found, Next) = (state.Exchange(Found), state.Exchange(Next));
    }

    private bool HasBinaryClause(Lit literal)
    {
        database.Ticks += 8;
        foreach (var watch in database.Watches[literal])
        {
            database.Ticks++;
            if (watch.IsBinary && trail.IsFree(watch.Blocker.Variable))
            {
                return true;
            }
        }

        return false;
    }

    private bool Fails(Lit probe)
    {
        var stamp = trail.Count + 1;
        if (!trail.IsFree(probe.Variable) || impliedAt[probe.Code] == stamp)
        {
            return false;
        }

        trail.Decide(probe);
        if (database.Propagator.Propagate())
        {
            database.Ticks += 4 * trail.Above(0).Length;
            foreach (var implied in trail.Above(0))
            {
                impliedAt[implied.Code] = stamp;
            }

            trail.Backtrack(0);
            return false;
        }

        // The literal closest to the conflict that is enough for it gives the strongest unit.
        analysis.Run();
        trail.Backtrack(0);
        database.Derive(analysis.Learned, default);
        database.PropagateRootUnits();
        Found++;
        return true;
    }
}
