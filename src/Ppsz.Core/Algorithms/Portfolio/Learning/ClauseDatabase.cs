using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Simplification;

namespace Ppsz.Core.Algorithms.Portfolio.Learning;

/// <summary>
/// A learner's clauses, with the trail and the watches that go with them, and the only part of it that writes the proof.
/// Every clause here stands in the proof, and the facts, the binary clauses and those not marked as learned together have
/// just the models of the formula.
/// </summary>
internal sealed class ClauseDatabase
{
    private readonly ClauseSet formula;
    private readonly PooledLists<Watch> watches;
    private readonly List<Lit> open = [];
    private int laidOut;
    private int loaded;
    private int loggedFacts;

    public ClauseDatabase(ClauseSet formula, bool wantsProof)
    {
        this.formula = formula;
        Proof = wantsProof ? new ProofLog(formula.Names) : null;
        Trail = new Trail(formula.VariableCount);
        Arena = new ClauseArena(checked(formula.LiteralCount + (ClauseArena.HeaderWords * formula.ClauseCount) + 64));
        watches = new PooledLists<Watch>(2 * formula.VariableCount, checked((2 * formula.LiteralCount) + 64));
        Propagator = new Propagator(Trail, Arena, watches);
    }

    public ProofLog? Proof { get; }

    public Trail Trail { get; }

    public ClauseArena Arena { get; }

    public Propagator Propagator { get; }

    /// <summary>Where clauses worth sharing go, if there is anyone to share them with.</summary>
    public ClauseMail? Outbox { get; init; }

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
        if (laidOut < watches.Rooms.Length)
        {
            watches.LayOut(laidOut, formula.ClausesWith(new Lit(laidOut++)).Length);
            return;
        }

        Adopt(formula[loaded++], default);
        LoadedEnd = Arena.End;
    }

    /// <summary>Takes in a clause that stands in the proof already, less its false literals. For level 0 only.</summary>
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
    /// Adds a clause that follows by unit propagation, and returns its name. Its first two literals must be fit to watch.
    /// A unit clause becomes a fact, so it needs level 0.
    /// </summary>
    public int Derive(ReadOnlySpan<Lit> clause, ClauseHeader header)
    {
        Proof?.Add(clause);
        if (clause.Length == 2 || (clause.Length > 2 && header.Glue <= Tune.A && clause.Length <= Tune.B))
        {
            Share(clause, header.Glue);
        }

        return Attach(clause, header);
    }

    /// <summary>Removes a clause that is no reason, at once.</summary>
    public void Remove(int clause)
    {
        foreach (var watched in Arena[clause][..2])
        {
            var list = watches[watched.Code];
            var place = 0;
            while (list[place].Clause != clause)
            {
                place++;
            }

            list[(place + 1)..].CopyTo(list[place..]);
            watches.Rooms[watched.Code].Count--;
            Ticks += list.Length;
        }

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

    /// <summary>Deletes a learned clause from the proof. Unit and binary clauses stay, since others may build on them.</summary>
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

    /// <summary>Closes the gaps among the derived clauses, which renames them. For level 0, with all facts propagated.</summary>
    public void Collect()
    {
        for (var code = 0; code < watches.Rooms.Length; code++)
        {
            var list = watches[code];
            var kept = 0;
            foreach (var watch in list)
            {
                list[kept] = watch;
                kept += watch.Clause < LoadedEnd ? 1 : 0;
            }

            watches.Rooms[code].Count = kept;
            Ticks += 4 + list.Length;
        }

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
    public ClauseSet Essence(CancellationToken cancellation)
    {
        var builder = new ClauseSetBuilder();
        foreach (var fact in Trail.Facts)
        {
            builder.Add(fact);
        }

        for (var code = 0; code < watches.Rooms.Length; code++)
        {
            foreach (var watch in watches[code])
            {
                if (watch.Clause == ClauseArena.Binary && code < watch.Blocker.Code)
                {
                    builder.Add(new Lit(code), watch.Blocker);
                }
            }
        }

        for (var clause = 0; clause < Arena.End; clause = Arena.After(clause))
        {
            if (!Arena.HeaderOf(clause).Is(ClauseMarks.Learned | ClauseMarks.Removed))
            {
                builder.Add(Arena[clause]);
            }
        }

        return builder.Build(formula.Names, cancellation);
    }

    public void Keep(StateStream state)
    {
        (Ticks, LoadedEnd) = (state.Exchange(Ticks), state.Exchange(LoadedEnd));
        state.Keep(ref laidOut);
        state.Keep(ref loaded);
        state.Keep(ref loggedFacts);
        Trail.Keep(state);
        Arena.Keep(state);
        for (var code = 0; code < laidOut; code++)
        {
            var count = state.Exchange(watches.Rooms[code].Count);
            if (state.IsLoading)
            {
                watches.LayOut(code, count + (count / 2));
                watches.Rooms[code].Count = count;
            }

            state.Keep(watches[code]);
        }
    }

    private int Attach(ReadOnlySpan<Lit> clause, ClauseHeader header)
    {
        if (clause is [var unit])
        {
            Trail.Assign(unit, ClauseArena.None);
            return ClauseArena.None;
        }

        var name = clause.Length == 2 ? ClauseArena.Binary : Arena.Add(clause, header);
        watches.Add(clause[0].Code, new Watch(clause[1], name));
        watches.Add(clause[1].Code, new Watch(clause[0], name));
        return name;
    }

    private void Share(ReadOnlySpan<Lit> clause, int glue)
    {
        if (Outbox is not null)
        {
            Proof?.Add(clause);
            Outbox.Add(clause, glue);
        }
    }

    private void Refute()
    {
        IsRefuted = true;
        Proof?.Add();
    }
}
