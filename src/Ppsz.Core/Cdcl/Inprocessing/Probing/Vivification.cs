using System.Diagnostics;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Shortens clauses by making their literals false one by one until propagation gives a conflict or a true literal, and
/// keeping only those that this needed (Luo et al., 2017). Frequent literals go first, and clauses that begin alike are
/// neighbours, so that they share decisions. A round takes a fixed share of the work since the one before.
/// </summary>
internal sealed class Vivification(ClauseDatabase database, DecisionTracer tracer)
{
    private const int PercentOfWork = 12;
    private const int CandidateCost = 100;

    private readonly Trail trail = database.Trail;
    private readonly ClauseArena arena = database.Arena;
    private readonly List<Candidate> candidates = [];

    [NotSaved]
    private readonly List<long> ranked = [];

    [NotSaved]
    private readonly NumberSort<long> sorter = new();

    [NotSaved]
    private readonly List<Lit> needed = [];

    private int[] frequencies = [];
    private long roundEnd;

    /// <summary>Whether a round is on. The trail then belongs to it, and it hands it back at level 0.</summary>
    public bool IsActive => candidates.Count > 0;

    /// <summary>Starts a round on clauses that are in use and have not had their turn.</summary>
    /// <param name="highestGlue">Clauses of a higher glue are not worth it.</param>
    /// <param name="takesFormula">
    /// Whether the formula's own clauses come last, if the round can afford to sort them.
    /// </param>
    public void Begin(int highestGlue, bool takesFormula)
    {
        Debug.Assert(trail.Level == 0);
        var budget = (database.Ticks - roundEnd) * PercentOfWork / 100;
        var first = takesFormula && (long)CandidateCost * database.SettledEnd < 2 * budget ? 0 : database.SettledEnd;
        Arrays.Reserve(ref frequencies, 2 * trail.VariableCount);
        Array.Clear(frequencies, 0, 2 * trail.VariableCount);
        for (var clause = first; clause < arena.End; clause = arena.After(clause))
        {
            database.Ticks += 4;
            var header = arena.HeaderOf(clause);
            if (!header.Is(ClauseMarks.Removed | ClauseMarks.Vivified) && header.Glue <= highestGlue && header.Idle <= 1)
            {
                var urgency = !header.Is(ClauseMarks.Learned) ? 0 : header.Glue <= 2 ? 3 : header.Glue <= 6 ? 2 : 1;
                candidates.Add(new Candidate(urgency, 0, 0, clause));
                foreach (var literal in arena[clause])
                {
                    frequencies[literal.Code]++;
                }
            }
        }

        foreach (ref var candidate in CollectionsMarshal.AsSpan(candidates))
        {
            var literals = Rank(candidate.Clause);
            candidate = candidate with { First = LiteralOf(literals[0]).Code, Second = LiteralOf(literals[1]).Code };
        }

        candidates.Sort();
        database.Ticks += (long)CandidateCost * candidates.Count;
        roundEnd = database.Ticks + (IsActive ? budget : 0);
    }

    /// <summary>Tries the next clause.</summary>
    public void Step()
    {
        Vivify(candidates[^1].Clause);
        if (candidates.Count == 1 || database.Ticks >= roundEnd || database.IsRefuted)
        {
            Stop();
        }
        else
        {
            candidates.RemoveAt(candidates.Count - 1);
        }
    }

    /// <summary>Ends the round, if one is on.</summary>
    public void Stop()
    {
        if (IsActive)
        {
            candidates.Clear();
            trail.Backtrack(0);
            roundEnd = database.Ticks;
        }
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(candidates);
        state.Serialize(ref roundEnd);
        state.SerializeStart(ref frequencies, IsActive ? 2 * trail.VariableCount : 0);
    }

    private static Lit LiteralOf(long rank) => new((int)rank);

    /// <summary>The clause's literals, the most frequent first.</summary>
    private Span<long> Rank(int clause)
    {
        ranked.Clear();
        foreach (var literal in arena[clause])
        {
            ranked.Add(((long)(int.MaxValue - frequencies[literal.Code]) << 32) | (uint)literal.Code);
        }

        database.Ticks += 12L * ranked.Count;
        sorter.Sort(CollectionsMarshal.AsSpan(ranked));
        return CollectionsMarshal.AsSpan(ranked);
    }

    private void Vivify(int clause)
    {
        arena.HeaderOf(clause).Marks |= ClauseMarks.Vivified;
        var level = 0;
        foreach (var rank in Rank(clause))
        {
            var literal = LiteralOf(rank);
            if (level < trail.Level && trail.DecisionOf(level + 1) == ~literal)
            {
                level++;
                continue;
            }

            if (trail.IsFalse(literal) && trail.LevelOf(literal) <= level)
            {
                continue;
            }

            trail.Backtrack(level);
            if (trail.IsTrue(literal))
            {
                if (trail.LevelOf(literal) > 0)
                {
                    Trace([literal]);
                    needed.Add(literal);
                    Conclude(clause, trail.Assignments[literal.Variable].Reason != clause);
                }

                return;
            }

            trail.Decide(~literal);
            level++;
            if (!database.Propagator.Propagate())
            {
                Trace(database.Propagator.Conflict);
                trail.Backtrack(level - 1);
                Conclude(clause, isImplied: false);
                return;
            }
        }
    }

    /// <summary>Collects the negations of the decisions that gave these literals their values.</summary>
    private void Trace(ReadOnlySpan<Lit> literals)
    {
        needed.Clear();
        foreach (var decision in tracer.Trace(literals))
        {
            needed.Add(~decision);
        }
    }

    /// <summary>
    /// Replaces the clause by the needed literals if they are fewer, or drops it if others do its work.
    /// </summary>
    private void Conclude(int clause, bool isImplied)
    {
        var header = arena.HeaderOf(clause);
        if (needed.Count < header.Size)
        {
            trail.Backtrack(0);
            header.Glue = (ushort)Math.Min(header.Glue, needed.Count - 1);
            database.Derive(CollectionsMarshal.AsSpan(needed), header);
            database.Remove(clause);
            database.PropagateRootUnits();
        }
        else if (isImplied && header.Is(ClauseMarks.Learned) && header.Glue > 2)
        {
            trail.Backtrack(0);
            database.Remove(clause);
        }
    }

    /// <summary>A clause with its two most frequent literals. The greatest goes first.</summary>
    private readonly record struct Candidate(int Urgency, int First, int Second, int Clause) : IComparable<Candidate>
    {
        public int CompareTo(Candidate other) =>
            Urgency != other.Urgency ? Urgency - other.Urgency
            : First != other.First ? First - other.First
            : Second != other.Second ? Second - other.Second
            : Clause - other.Clause;
    }
}
