using System.Diagnostics;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// A solver's variables and clauses, with the trail and the watches that go with them. Every clause here stands in the
/// proof. The root-level units, the binary clauses and the clauses that are not marked as learned are the irredundant
/// ones: they imply the rest, and each of their models extends to a model of the caller's formula.
/// </summary>
internal sealed class ClauseDatabase
{
    private const int WidestShared = 40;
    private const int HighestSharedGlue = 5;

    [NotSaved]
    private readonly List<Lit> open = [];

    private int publishedUnits;

    public ClauseDatabase(ProofLog? log)
    {
        Proof = log is null ? null : new LemmaWriter(log, Variables);
        Propagator = new Propagator(Trail, Arena, Lists);
    }

    public VariableMap Variables { get; } = new();

    public Trail Trail { get; } = new();

    public ClauseArena Arena { get; } = new();

    /// <summary>A list for each literal: its watches, or its occurrences while the formula is rewritten.</summary>
    public PooledLists Lists { get; } = new();

    public WatchLists Watches => new(Lists);

    [field: NotSaved]
    public LiteralMarks Marks { get; } = new();

    public Propagator Propagator { get; }

    public LemmaWriter? Proof { get; }

    /// <summary>Clauses that belong here but are not attached yet: added, restored or set aside for a while.</summary>
    public ClauseQueue Waiting { get; } = new();

    /// <summary>Where root-level units and clauses worth sharing go, if anyone collects them.</summary>
    public ClauseQueue? Outbox { get; init; }

    /// <summary>Whether short learned clauses go to the <see cref="Outbox"/>, and not only units.</summary>
    public bool SharesClauses { get; set; }

    /// <summary>All of the solver's work.</summary>
    public long Ticks { get => Propagator.Ticks; set => Propagator.Ticks = value; }

    /// <summary>The ticks at which long work should pause.</summary>
    [field: NotSaved]
    public long PauseAt { get; set; }

    public bool MustPause => Ticks >= PauseAt || IsRefuted;

    /// <summary>Whether the formula has no model. The proof then ends in the empty clause.</summary>
    public bool IsRefuted { get; private set; }

    /// <summary>The clauses before this place are irredundant, and stay where they are during the search.</summary>
    public int SettledEnd { get; set; }

    /// <summary>How many learned clauses the arena holds.</summary>
    public int LearnedCount { get; private set; }

    public int VariableCount => Trail.VariableCount;

    /// <summary>Brings unused external variables, from <paramref name="first"/> on, into the search.</summary>
    public void AddVariables(int first, int count)
    {
        Variables.AddInternal(first, count);
        Trail.Grow(Variables.InternalCount);
        Lists.Grow(2 * VariableCount);
        Marks.Grow(VariableCount);
    }

    /// <summary>Forgets the trail and empties the lists, for the variables that the map now has.</summary>
    public void ResetVariables()
    {
        Trail.Reset(Variables.InternalCount);
        Lists.Reset(2 * VariableCount);
        Marks.Grow(VariableCount);
        publishedUnits = 0;
    }

    /// <summary>Forgets all variables and clauses.</summary>
    public void Clear()
    {
        Variables.Clear();
        ResetVariables();
        Waiting.Clear();
        (Arena.End, SettledEnd, LearnedCount, IsRefuted) = (0, 0, 0, false);
    }

    /// <summary>Takes in a clause that stands in the proof already, less its false literals.</summary>
    public void Adopt(ReadOnlySpan<Lit> clause, ClauseHeader header)
    {
        Debug.Assert(Trail.Level == 0);
        Ticks += 20 + (2 * clause.Length);
        open.Clear();
        foreach (var literal in clause)
        {
            if (Trail.IsTrue(literal))
            {
                Retract(clause, header);
                return;
            }

            if (!Trail.IsFalse(literal))
            {
                open.Add(literal);
            }
        }

        if (open.Count == 0)
        {
            Refute();
            return;
        }

        if (open.Count < clause.Length)
        {
            Proof?.Add(CollectionsMarshal.AsSpan(open));
            Retract(clause, header);
            header.Marks |= ClauseMarks.Owned;
        }

        Attach(CollectionsMarshal.AsSpan(open), header);
    }

    /// <summary>
    /// Adds a clause that follows by unit propagation, and returns its name. Its first two literals must be fit to
    /// watch.
    /// </summary>
    public int Derive(ReadOnlySpan<Lit> clause, ClauseHeader header)
    {
        Proof?.Add(clause);
        if (SharesClauses && clause.Length is > 1 and <= WidestShared && header.Glue <= HighestSharedGlue)
        {
            // The second copy is the receiver's, and stays in the proof whatever this solver forgets.
            Proof?.Add(clause);
            Outbox?.Add(clause, ClauseHeader.Learned(header.Glue), Variables);
        }

        header.Marks |= ClauseMarks.Owned;
        return Attach(clause, header);
    }

    /// <summary>Removes a watched clause that is no reason, at once.</summary>
    public void Remove(int clause)
    {
        Ticks += Watches.Remove(Arena[clause][0], clause) + Watches.Remove(Arena[clause][1], clause);
        Forget(clause);
    }

    /// <summary>Marks a clause as removed but leaves it in the lists.</summary>
    public void Forget(int clause)
    {
        ref var header = ref Arena.HeaderOf(clause);
        Debug.Assert(!header.Is(ClauseMarks.Removed));
        header.Marks |= ClauseMarks.Removed;
        LearnedCount -= header.Is(ClauseMarks.Learned) ? 1 : 0;
        Retract(Arena[clause], header);
    }

    /// <summary>
    /// Whether a clause may be deleted from the proof. Unit and binary clauses stay, since they have no header to say
    /// who relies on them.
    /// </summary>
    public bool MayRetract(int size, ClauseHeader header) => size > 2 && header.Is(ClauseMarks.Owned) && !IsRefuted;

    /// <summary>Moves the learned clauses to <see cref="Waiting"/>. The watches must be made anew afterwards.</summary>
    public void SetLearnedAside()
    {
        for (var clause = SettledEnd; clause < Arena.End; clause = Arena.After(clause))
        {
            ref var header = ref Arena.HeaderOf(clause);
            Ticks += 8 + header.Size;
            if (header.IsForgettable)
            {
                Waiting.Add(Arena[clause], header, Variables);
                header.Marks |= ClauseMarks.Removed;
            }
        }

        LearnedCount = 0;
    }

    public void PropagateRootUnits()
    {
        if (!Propagator.Propagate())
        {
            Refute();
        }

        PublishRootUnits();
    }

    /// <summary>
    /// Writes the new root-level units to the proof, so that they outlive their reasons, and shares them.
    /// </summary>
    public void PublishRootUnits()
    {
        Debug.Assert(Trail.Level == 0);
        for (; publishedUnits < Trail.Count && !IsRefuted; publishedUnits++)
        {
            var unit = Trail.Literals[publishedUnits];
            if (Trail.Assignments[unit.Variable].Reason != ClauseArena.None)
            {
                Proof?.Add(unit);
            }

            Outbox?.Add([unit], ClauseHeader.Learned(0), Variables);
        }
    }

    /// <summary>Drops the removed clauses after <see cref="SettledEnd"/>, which renames the others there.</summary>
    public void Collect()
    {
        Debug.Assert(Trail.Level == 0 && publishedUnits == Trail.Count);
        Ticks += Watches.KeepBefore(SettledEnd);
        var end = Arena.End;
        (Arena.End, LearnedCount) = (SettledEnd, 0);
        for (int clause = SettledEnd, next; clause < end && !IsRefuted; clause = next)
        {
            next = Arena.After(clause);
            if (!Arena.IsRemoved(clause))
            {
                Adopt(Arena[clause], Arena.HeaderOf(clause));
                SettledEnd = LearnedCount == 0 ? Arena.End : SettledEnd;
            }
        }

        Lists.Defragment();
    }

    public void Refute()
    {
        if (!IsRefuted)
        {
            IsRefuted = true;
            Proof?.Add();
        }
    }

    public void Serialize(StateStream state)
    {
        (Ticks, SettledEnd) = (state.Exchange(Ticks), state.Exchange(SettledEnd));
        (IsRefuted, SharesClauses) = (state.Exchange(IsRefuted), state.Exchange(SharesClauses));
        LearnedCount = state.Exchange(LearnedCount);
        state.Serialize(ref publishedUnits);
        Variables.Serialize(state);
        Trail.Serialize(state);
        Arena.Serialize(state);
        Lists.Serialize(state);
        Waiting.Serialize(state);
        Outbox?.Serialize(state);
        Proof?.Log.Serialize(state);
        Marks.Grow(VariableCount);
    }

    private void Retract(ReadOnlySpan<Lit> clause, ClauseHeader header)
    {
        if (Proof is not null && MayRetract(clause.Length, header))
        {
            Proof.Delete(clause);
        }
    }

    private int Attach(ReadOnlySpan<Lit> clause, ClauseHeader header)
    {
        if (clause is [var unit])
        {
            Debug.Assert(Trail.Level == 0);
            Trail.Assign(unit, ClauseArena.None);
            return ClauseArena.None;
        }

        var name = ClauseArena.Binary;
        if (clause.Length > 2)
        {
            name = Arena.Add(clause, header with { SearchFrom = 2 });
            LearnedCount += header.Is(ClauseMarks.Learned) ? 1 : 0;
        }

        Watches.Add(clause[0], clause[1], name);
        return name;
    }
}
