using System.Runtime.InteropServices;

namespace Ppsz.Core.Proofs;

/// <summary>
/// Verifies one clause against the live ones, gives it its LRAT hints, and makes the clauses in them needed. Each hint
/// is unit once the hints before it have been applied, and the last is false.
/// </summary>
/// <remarks>
/// Between calls, the trail holds just the root-level literals, and the reason of each is a unit clause.
/// </remarks>
internal sealed class HintFinder(ProofClauses clauses, CoreFirstPropagator propagator, int literalCount)
{
    private readonly List<int> hints = [];
    private readonly List<int> chain = [];
    private readonly List<int> resolvent = [];

    // By literal: the last refutation in which it was assumed false, or found false in a hint.
    private readonly long[] marks = new long[literalCount];
    private long mark;

    // By literal: the needed clauses that hold it. Most proofs have no RAT lemma, so the first one makes the lists.
    private List<int>?[]? neededWith;

    public long Ticks { get; private set; }

    public long Bytes { get; private set; } = 8L * literalCount;

    /// <summary>Returns false if the clause does not follow. It must be dead, and so must all after it.</summary>
    public bool Justify(int number)
    {
        hints.Clear();
        if (clauses[number].Source != 0)
        {
            Strengthen(number);
        }
        else if (!Refute(clauses.LiteralsOf(number), number) && !RefuteResolvents(number))
        {
            return false;
        }

        clauses[number].Hints = [.. hints];
        Bytes += 24 + (4L * hints.Count);
        return true;
    }

    private void Strengthen(int number)
    {
        var source = clauses[number].Source;
        mark++;
        foreach (var literal in clauses.LiteralsOf(number))
        {
            marks[literal] = mark;
        }

        foreach (var literal in clauses.LiteralsOf(source))
        {
            if (marks[literal] != mark)
            {
                hints.Add(clauses.NumberAt(propagator.ReasonOf(literal ^ 1)));
            }
        }

        hints.Add(source);
        Need(number);
    }

    /// <summary>
    /// The RAT rule. Only needed clauses are resolved with, because the LRAT proof has deleted the others by then.
    /// Refuting one resolvent can make another clause needed, which then joins the list.
    /// </summary>
    private bool RefuteResolvents(int number)
    {
        var negatedPivot = clauses[number].Pivot ^ 1;
        if (propagator.IsTrue(negatedPivot))
        {
            // The resolvent with that unit clause is the lemma itself, which has just failed.
            return false;
        }

        var candidates = NeededWith(negatedPivot, number);
        SortedDictionary<int, int[]> groups = [];
        for (var at = 0; at < candidates.Count; at++)
        {
            hints.Clear();
            resolvent.Clear();
            resolvent.AddRange(clauses.LiteralsOf(candidates[at]));
            resolvent.Remove(negatedPivot);
            resolvent.AddRange(clauses.LiteralsOf(number));
            if (!Refute(CollectionsMarshal.AsSpan(resolvent), number))
            {
                return false;
            }

            groups.Add(candidates[at], [-candidates[at], .. hints]);
        }

        hints.Clear();
        hints.AddRange(groups.Values.SelectMany(group => group));
        return true;
    }

    /// <summary>The RUP rule. It adds no hints for a tautology.</summary>
    private bool Refute(ReadOnlySpan<int> literals, int user)
    {
        var (root, conflict) = (propagator.Trail.Length, 0);
        Ticks += literals.Length;
        mark++;
        foreach (var literal in literals)
        {
            if (marks[literal ^ 1] == mark)
            {
                propagator.Undo(root);
                return true;
            }

            marks[literal] = mark;
            if (propagator.IsTrue(literal))
            {
                conflict = propagator.ReasonOf(literal);
            }
            else if (!propagator.IsTrue(literal ^ 1))
            {
                propagator.Assign(literal ^ 1, reason: 0);
            }
        }

        conflict = conflict == 0 ? propagator.Propagate() : conflict;
        if (conflict != 0)
        {
            Explain(conflict, root);
        }

        propagator.Undo(root);
        Need(user);
        return conflict != 0;
    }

    /// <summary>Adds the root-level units behind a conflict, then the other reasons in trail order, then it.</summary>
    private void Explain(int conflict, int root)
    {
        chain.Clear();
        Resolve(conflict, forced: 0);
        var trail = propagator.Trail;
        for (var at = trail.Length - 1; at >= root && propagator.ReasonOf(trail[at]) is not 0 and var reason; at--)
        {
            if (marks[trail[at] ^ 1] == mark)
            {
                Resolve(reason, trail[at]);
            }
        }

        chain.Reverse();
        hints.AddRange(chain);
    }

    private void Resolve(int start, int forced)
    {
        Ticks++;
        chain.Add(clauses.NumberAt(start));
        foreach (var literal in clauses.LiteralsAt(start))
        {
            if (literal != forced && marks[literal] != mark)
            {
                marks[literal] = mark;
                var reason = propagator.ReasonOf(literal ^ 1);
                if (clauses.LiteralsAt(reason).Length == 1)
                {
                    hints.Add(clauses.NumberAt(reason));
                }
            }
        }
    }

    private void Need(int user)
    {
        foreach (var hint in hints)
        {
            if (clauses[hint].LastUse == 0)
            {
                clauses[hint].LastUse = user;
                List(hint);
                if (clauses.StandingOf(hint) == Standing.Spare)
                {
                    propagator.Attach(hint, Standing.Core);
                }
            }
        }
    }

    private List<int> NeededWith(int literal, int before)
    {
        if (neededWith is null)
        {
            neededWith = new List<int>?[literalCount];
            Ticks += before;
            for (var number = 1; number < before; number++)
            {
                if (clauses[number].LastUse != 0)
                {
                    List(number);
                }
            }
        }

        var list = neededWith[literal] ??= [];
        list.RemoveAll(number => number >= before);
        return list;
    }

    private void List(int number)
    {
        if (neededWith is not null)
        {
            foreach (var literal in clauses.LiteralsOf(number))
            {
                (neededWith[literal] ??= []).Add(number);
                Bytes += 8;
            }
        }
    }
}
