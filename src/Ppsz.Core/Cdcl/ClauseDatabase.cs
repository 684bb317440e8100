using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// A learner's clauses, with the trail and the watches that go with them, and the only part of it that writes the
/// proof. Every clause here stands in the proof, and the facts, the binary clauses and those not marked as learned
/// together have just the models of the formula.
/// </summary>
internal sealed class ClauseDatabase
{
    private const int WidestShared = 40;
    private const int HighestSharedGlue = 5;

    private readonly ClauseSet formula;
    private readonly WatchLists watches;
    private readonly List<Lit> open = [];
    private int loaded;
    private int loggedFacts;

    public ClauseDatabase(ClauseSet formula, bool wantsProof)
    {
        this.formula = formula;
        Proof = wantsProof ? new ProofLog(formula.Names) : null;
        Trail = new Trail(formula.VariableCount);
        Arena = new ClauseArena(checked(formula.LiteralCount + (ClauseArena.HeaderWords * formula.ClauseCount) + 64));
        watches = new WatchLists(formula);
        Propagator = new Propagator(Trail, Arena, watches.Lists);
    }

    public ProofLog? Proof { get; }

    public Trail Trail { get; }

    public ClauseArena Arena { get; }

    public Propagator Propagator { get; }

    /// <summary>Where clauses worth sharing go, if there is anyone to share them with.</summary>
    public SharedClauses? Outbox { get; init; }

    /// <summary>All of the learner's work.</summary>
    public long Ticks { get => Propagator.Ticks; set => Propagator.Ticks = value; }

    /// <summary>Whether the formula has no model. The proof then ends in the empty clause.</summary>
    public bool IsRefuted { get; private set; }

    public bool IsLoaded => loaded == formula.ClauseCount;

    /// <summary>The place in the arena after the formula's own clauses, which never move.</summary>
    public int LoadedEnd { get; private set; }

    /// <summary>Does one small piece of reading the formula.</summary>
    public void LoadNext()
    {
        Ticks += 8;
        if (!watches.LayOutNext())
        {
            Ticks += 16 * CacheWeight.Of(formula);
            Adopt(formula[loaded++], default);
            LoadedEnd = Arena.End;
        }
    }

    /// <summary>
    /// Takes in a clause that stands in the proof already, less its false literals. For level 0 only.
    /// </summary>
    public void Adopt(ReadOnlySpan<Lit> clause, ClauseHeader header)
    {
        Ticks += 20 + (2 * clause.Length);
        open.Clear();
        var isSatisfied = false;
        foreach (var literal in clause)
        {
            isSatisfied |= Trail.IsTrue(literal);
            if (!Trail.IsFalse(literal))
            {
                open.Add(literal);
            }
        }

        if (!isSatisfied && open.Count == 0)
        {
            Refute();
            return;
        }

        if (!isSatisfied && open.Count < clause.Length)
        {
            Proof?.Add(CollectionsMarshal.AsSpan(open));
        }

        if ((isSatisfied || open.Count < clause.Length) && header.Is(ClauseMarks.Learned))
        {
            Retract(clause);
        }

        if (!isSatisfied)
        {
            Attach(CollectionsMarshal.AsSpan(open), header);
        }
    }

    /// <summary>
    /// Adds a clause that follows by unit propagation, and returns its name. Its first two literals must be fit to
    /// watch. A unit clause becomes a fact, so it needs level 0.
    /// </summary>
    public int Derive(ReadOnlySpan<Lit> clause, ClauseHeader header)
    {
        Proof?.Add(clause);
        if (Outbox is not null && clause.Length is > 1 and <= WidestShared && header.Glue <= HighestSharedGlue)
        {
            Proof?.Add(clause);
            Outbox.Add(clause, header.Glue);
        }

        return Attach(clause, header);
    }

    /// <summary>Removes a clause that is no reason, at once.</summary>
    public void Remove(int clause)
    {
        Ticks += watches.Remove(Arena[clause][0], clause) + watches.Remove(Arena[clause][1], clause);
        Forget(clause);
    }

    /// <summary>Marks a clause as removed but leaves its watches, so <see cref="Collect"/> must follow.</summary>
    public void Forget(int clause)
    {
        ref var header = ref Arena.HeaderOf(clause);
        header.Marks |= ClauseMarks.Removed;
        if (header.Is(ClauseMarks.Learned))
        {
            Retract(Arena[clause]);
        }
    }

    /// <summary>
    /// Deletes a learned clause from the proof. Unit and binary clauses stay, since others may build on them.
    /// </summary>
    public void Retract(ReadOnlySpan<Lit> clause)
    {
        if (clause.Length > 2)
        {
            Proof?.Delete(clause);
        }
    }

    /// <summary>Propagates at level 0, and writes each new fact to the proof so that it outlives its reason.</summary>
    public void PropagateFacts()
    {
        if (!Propagator.Propagate())
        {
            Refute();
            return;
        }

        for (; loggedFacts < Trail.Count; loggedFacts++)
        {
            var fact = Trail.Literals[loggedFacts];
            if (Trail.Assignments[fact.Variable].Reason == ClauseArena.None)
            {
                Outbox?.Add([fact], 0);
            }
            else
            {
                Proof?.Add(fact);
            }
        }
    }

    /// <summary>
    /// Closes the gaps among the derived clauses, which renames them. For level 0, with all facts propagated.
    /// </summary>
    public void Collect()
    {
        Ticks += watches.RemoveFrom(LoadedEnd);
        var end = Arena.End;
        Arena.End = LoadedEnd;
        for (int clause = LoadedEnd, next; clause < end; clause = next)
        {
            next = Arena.After(clause);
            if (Arena.HeaderOf(clause) is var header && !header.Is(ClauseMarks.Removed))
            {
                Adopt(Arena[clause], header);
            }
        }
    }

    /// <summary>The facts, the binary clauses and the clauses that are not learned.</summary>
    public ClauseSet IrredundantClauses(CancellationToken cancellation)
    {
        var builder = new ClauseSetBuilder();
        foreach (var fact in Trail.Facts)
        {
            builder.Add(fact);
        }

        watches.CopyBinaryClausesTo(builder);
        for (var clause = 0; clause < Arena.End; clause = Arena.After(clause))
        {
            if (!Arena.HeaderOf(clause).Is(ClauseMarks.Learned | ClauseMarks.Removed))
            {
                builder.Add(Arena[clause]);
            }
        }

        return builder.Over(formula.Names, cancellation);
    }

    public void Serialize(StateStream state)
    {
        (Ticks, LoadedEnd) = (state.Exchange(Ticks), state.Exchange(LoadedEnd));
        state.Serialize(ref loaded);
        state.Serialize(ref loggedFacts);
        Trail.Serialize(state);
        Arena.Serialize(state);
        watches.Serialize(state);
    }

    private int Attach(ReadOnlySpan<Lit> clause, ClauseHeader header)
    {
        if (clause is [var unit])
        {
            Trail.Assign(unit, ClauseArena.None);
            return ClauseArena.None;
        }

        var name = clause.Length == 2 ? ClauseArena.Binary : Arena.Add(clause, header);
        watches.Add(clause[0], clause[1], name);
        return name;
    }

    private void Refute()
    {
        IsRefuted = true;
        Proof?.Add();
    }
}
