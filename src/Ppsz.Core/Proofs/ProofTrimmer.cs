using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs.Checking;

namespace Ppsz.Core.Proofs;

/// <summary>
/// Checks a DRAT proof backwards, to learn which clauses it needs and how each needed lemma follows. It reads the proof
/// up to the first conflict under unit propagation, then takes the steps back, and verifies only the lemmas that a
/// later one has used. It holds the whole proof in memory, and shares no code with the searches.
/// </summary>
/// <remarks>
/// Each literal that the root level fixes gets a unit clause of its own. So a lemma names one hint for it, not the
/// whole chain of its reasons, and the proof may delete those reasons.
/// </remarks>
internal sealed class ProofTrimmer
{
    private readonly Formula formula;
    private readonly LiteralCodes codes;
    private readonly ProofClauses clauses;
    private readonly CoreFirstPropagator propagator;
    private readonly IEnumerator<bool> work;

    // Each deleted clause, with the last number that had been given out by then.
    private readonly Stack<(int Number, int After)> deletions = new();
    private HintFinder? finder;
    private long readingTicks;
    private bool isRefuted;
    private bool isFinished;

    // An enumerator that has thrown just ends, which must not pass for a verified proof.
    private string? failure = "The check was broken off.";

    /// <param name="formula">The formula that the proof refutes.</param>
    /// <param name="drat">The proof, as text or binary. It is read during <see cref="Advance"/>, and left open.</param>
    public ProofTrimmer(Formula formula, Stream drat)
    {
        this.formula = formula;
        codes = new LiteralCodes(formula.VariableCount);
        clauses = new ProofClauses(formula.ClauseCount);
        propagator = new CoreFirstPropagator(clauses);
        work = Work(drat).GetEnumerator();
    }

    /// <summary>The work so far. A tick is about one visit to a clause.</summary>
    public long Ticks => readingTicks + propagator.Ticks + (finder?.Ticks ?? 0);

    /// <summary>About how much memory it uses.</summary>
    public long Bytes => clauses.Bytes + propagator.Bytes + (finder?.Bytes ?? 0) + (8L * deletions.Count);

    /// <summary>Once it has finished, why the proof does not refute the formula. Null if it does.</summary>
    public string? Failure => isFinished ? failure : null;

    /// <summary>
    /// Once the proof is verified, the formula's clauses that it needs, counted from 0, in ascending order.
    /// </summary>
    public int[] NeededClauses { get; private set; } = [];

    /// <summary>
    /// Works until <see cref="Ticks"/> has reached <paramref name="untilTicks"/>, and returns whether it has finished.
    /// Where it pauses changes nothing.
    /// </summary>
    public bool Advance(long untilTicks)
    {
        try
        {
            while (!isFinished && Ticks < untilTicks)
            {
                isFinished = !work.MoveNext();
            }
        }
        catch (MalformedProofException malformed)
        {
            (failure, isFinished) = (malformed.Message, true);
        }

        return isFinished;
    }

    /// <summary>Writes the needed part of a verified proof as LRAT. It ends with the empty clause.</summary>
    public void WriteLrat(Stream output, bool isBinary, CancellationToken cancellation = default)
    {
        if (!isFinished || Failure is not null)
        {
            throw new InvalidOperationException("The proof has not been verified.");
        }

        new LratWriter(clauses, codes, formula.ClauseCount, output, isBinary).Write(cancellation);
    }

    /// <summary>Yields wherever it may pause.</summary>
    private IEnumerable<bool> Work(Stream drat)
    {
        for (var input = 1; input <= formula.ClauseCount && !isRefuted; input++)
        {
            Add(formula[input - 1], input);
            yield return true;
        }

        var steps = new ProofReader(drat, ProofFormats.Drat, formula.ClauseCount);
        while (!isRefuted)
        {
            if (!steps.Next() || steps is { IsDeletion: false, Literals: [] })
            {
                failure = "The proof ends before it reaches a conflict.";
                yield break;
            }

            if (steps.IsDeletion)
            {
                Delete(CollectionsMarshal.AsSpan(steps.Literals));
            }
            else
            {
                Add(CollectionsMarshal.AsSpan(steps.Literals), input: 0);
            }

            yield return true;
        }

        // Deleted clauses are about to come back, which would make their stale watches count again.
        propagator.ClearWatches();
        for (var number = 1; number <= clauses.Last; number++)
        {
            if (clauses.StandingOf(number) == Standing.Spare)
            {
                propagator.Attach(number, Standing.Spare);
                yield return true;
            }
        }

        finder = new HintFinder(clauses, propagator, codes.Count);
        for (var number = clauses.Last; number > formula.ClauseCount; number--)
        {
            TakeBack(number);
            if ((number == clauses.Last || clauses[number].LastUse != 0) && !finder.Justify(number))
            {
                failure = CheckerClauses.Unjustified(LemmaOf(number));
                yield break;
            }

            yield return true;
        }

        NeededClauses = [.. Enumerable.Range(0, formula.ClauseCount).Where(index => clauses[index + 1].LastUse != 0)];
        failure = null;
    }

    /// <param name="literals">The clause.</param>
    /// <param name="input">Its number in the formula, or 0 for a lemma.</param>
    private void Add(ReadOnlySpan<int> literals, int input)
    {
        if (!Encode(literals))
        {
            return;
        }

        if (clauses.Find(codes) is not 0 and var twin)
        {
            clauses[twin].Copies++;
            return;
        }

        foreach (var literal in codes.Clause)
        {
            if (propagator.IsTrue(literal))
            {
                return;
            }
        }

        if (input != 0)
        {
            clauses.Store(input, codes.Clause);
        }

        // Some checkers count a repeated literal twice, so hints name a copy without repeats.
        var number = input != 0 && codes.Clause.Length == literals.Length
            ? input
            : clauses.Append(codes.Clause, source: input);
        clauses.Index(number);
        Activate(number);
    }

    private void Delete(ReadOnlySpan<int> literals)
    {
        // A unit clause stays, as its literal does. That is sound, since later lemmas are checked against it too.
        if (Encode(literals) && codes.Clause.Length > 1 && clauses.Find(codes) is not 0 and var number
            && --clauses[number].Copies == 0)
        {
            clauses.Unindex(number);
            clauses.SetStanding(number, Standing.Dead);
            deletions.Push((number, clauses.Last));
        }
    }

    private bool Encode(ReadOnlySpan<int> literals)
    {
        readingTicks += 2 + literals.Length;
        var saysSomething = codes.Encode(literals);
        propagator.Reserve(codes.Count);
        return saysSomething;
    }

    /// <summary>Makes a clause without a true literal live, and fixes what follows from it.</summary>
    private void Activate(int number)
    {
        var literals = clauses.LiteralsOf(number);
        var open = 0;
        for (var at = 0; at < literals.Length && open < 2; at++)
        {
            if (!propagator.IsTrue(literals[at] ^ 1))
            {
                (literals[open], literals[at]) = (literals[at], literals[open]);
                open++;
            }
        }

        propagator.Attach(number, Standing.Spare);
        var (start, root) = (clauses[number].Start, propagator.Trail.Length);
        if (open == 1)
        {
            propagator.Assign(literals[0], start);
        }

        var conflict = open == 0 ? start : propagator.Propagate();
        foreach (var literal in propagator.Trail[root..])
        {
            ref var reason = ref propagator.ReasonOf(literal);
            if (clauses.LiteralsAt(reason).Length > 1)
            {
                reason = clauses[clauses.Append([literal], source: clauses.NumberAt(reason))].Start;
            }
        }

        if (conflict != 0)
        {
            clauses.Append([], source: clauses.NumberAt(conflict));
            isRefuted = true;
        }
    }

    /// <summary>Returns to the moment before a clause was added.</summary>
    private void TakeBack(int number)
    {
        readingTicks++;
        while (deletions.TryPeek(out var deletion) && deletion.After >= number)
        {
            // Its first two literals were right to watch when it was deleted, and so they are at any earlier time.
            propagator.Attach(deletions.Pop().Number, Standing.Spare);
        }

        clauses.SetStanding(number, Standing.Dead);
        if (propagator.Trail is [.., var last] && propagator.ReasonOf(last) == clauses[number].Start)
        {
            propagator.Undo(propagator.Trail.Length - 1);
        }
    }

    private List<int> LemmaOf(int number) =>
    [
        .. clauses.LiteralsOf(number).ToArray().OrderBy(code => code != clauses[number].Pivot).Select(codes.LiteralOf),
    ];
}
