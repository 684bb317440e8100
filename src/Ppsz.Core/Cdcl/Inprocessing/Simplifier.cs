using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Cdcl.Inprocessing;

/// <summary>
/// Shrinks a formula to one that has a model exactly if the input has, and all of whose clauses the input implies. Its
/// course depends only on the input and the bounds, so <c>Advance(saved)</c> on a new one restores it at saved ticks.
/// </summary>
/// <param name="input">The formula to shrink.</param>
/// <param name="proof">
/// A log over the input's names. The clauses of <see cref="Result"/> stand in it at the end.
/// </param>
/// <param name="width">
/// No resolvent is wider than this, unless the formula loses clauses by it or the variable is the output of a gate.
/// </param>
/// <param name="growth">How many clauses the elimination of one variable may add in the last rounds; below 256.</param>
internal sealed class Simplifier(ClauseSet input, ProofLog? proof, int width = int.MaxValue, int growth = 16)
{
    // The same step takes longer on a formula that does not fit the caches.
    private readonly int weight = 2 + Math.Min(4, input.LiteralCount >> 20);

    private IEnumerator<Pause>? work;
    private WorkingFormula? formula;
    private (int[] Names, Lit[] Literals, int[] Starts)? remains;
    private ClauseSet? result;
    private Reconstruction? reconstruction;

    public long Ticks { get; private set; }

    /// <summary>Whether the formula is refuted or <see cref="Result"/> is ready.</summary>
    public bool IsDone => IsRefuted || result is not null;

    /// <summary>Whether the input has no model. The proof then ends in the empty clause.</summary>
    public bool IsRefuted { get; private set; }

    /// <summary>The simplified formula, which has no unit clauses and perhaps no clauses at all.</summary>
    public ClauseSet Result => result ?? throw new InvalidOperationException("There is no simplified formula.");

    public Reconstruction Reconstruction =>
        reconstruction ?? throw new InvalidOperationException("Nothing has been simplified.");

    /// <summary>Works until <paramref name="ticks"/> more are done, or all is.</summary>
    /// <param name="ticks">How much to do.</param>
    /// <param name="cancellation">
    /// Watched only while the result is indexed, the one piece that is not small. The same call then finishes the work.
    /// </param>
    public void Advance(long ticks, CancellationToken cancellation = default)
    {
        for (var start = Ticks; !IsDone && Ticks - start < ticks;)
        {
            if (remains is var (names, literals, starts))
            {
                result = new ClauseSet(names, literals, starts, cancellation);
                Ticks += 1 + (4L * weight * literals.Length);
            }
            else
            {
                Rewrite(ticks - (Ticks - start));
            }
        }
    }

    /// <summary>Turns a model of <see cref="Result"/> into one of the input.</summary>
    public bool[] Extend(ReadOnlySpan<bool> values) => Reconstruction.Extend(values);

    private void Rewrite(long ticks)
    {
        formula ??= new WorkingFormula(input, proof);
        work ??= Work(formula).GetEnumerator();
        formula.PauseAt = formula.Ticks + 1 + ((ticks - 1) / weight);
        var goesOn = work.MoveNext() && !formula.IsRefuted;
        (Ticks, IsRefuted, reconstruction) = (weight * formula.Ticks, formula.IsRefuted, formula.Reconstruction);
        if (!goesOn)
        {
            work.Dispose();
            (work, formula) = (null, null);
        }
    }

    private IEnumerable<Pause> Work(WorkingFormula working)
    {
        foreach (var pause in working.Load(input))
        {
            yield return pause;
        }

        foreach (var pause in new Rounds(working, width, growth).Run().Concat(Renumber(working)))
        {
            yield return pause;
        }

        working.EndPiece();
    }

    private IEnumerable<Pause> Renumber(WorkingFormula working)
    {
        var numbers = new int[working.VariableCount];
        var kept = working.Reconstruction.Kept;
        for (var variable = 0; variable < numbers.Length; variable++)
        {
            if (working.CountOf(Lit.Of(variable, true)) + working.CountOf(Lit.Of(variable, false)) > 0)
            {
                numbers[variable] = kept.Count;
                kept.Add(variable);
            }

            if (working.EndPiece())
            {
                yield return default;
            }
        }

        if (working.Changes == 0 && kept.Count == input.VariableCount)
        {
            result = input;
            yield break;
        }

        var literals = new Lit[working.LiteralCount];
        var starts = new int[working.ClauseCount + 1];
        for (int clause = 0, count = 0, end = 0; end < literals.Length; clause = working.Store.After(clause))
        {
            if (!working.Store.IsRemoved(clause))
            {
                foreach (var literal in working.Store[clause])
                {
                    literals[end++] = Lit.Of(numbers[literal.Variable], literal.Value);
                }

                starts[++count] = end;
                working.Ticks += 2 * working.Store.SizeOf(clause);
            }

            if (working.EndPiece())
            {
                yield return default;
            }
        }

        remains = ([.. kept.Select(variable => input.Names[variable])], literals, starts);
    }
}
