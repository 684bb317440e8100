using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <summary>Solves a formula with a proof in memory, and then finds the clauses that the proof needs.</summary>
/// <param name="formula">What to solve.</param>
/// <param name="mostBytes">A longer proof is dropped, and all clauses then count as needed.</param>
/// <param name="meter">Gets the work.</param>
/// <param name="starting">Stops the indexing of the clauses.</param>
internal sealed class ProofCore(Formula formula, long mostBytes, Meter meter, CancellationToken starting)
{
    private (PortfolioRun Search, MemoryStream NewLines)? run = Start(formula, new MemoryStream(), starting);
    private byte[] proof = [];
    private int length;
    private bool isDropped;

    // The checker cannot be saved, so loading repeats its work up to these ticks.
    [NotSaved]
    private ProofTrimmer? trimmer;

    private long trimmed;

    /// <summary>The clauses that the refutation needs, counted from 0, once <see cref="Trim"/> has got there.</summary>
    [field: NotSaved]
    public int[]? Needed { get; private set; }

    /// <summary>As <see cref="PortfolioRun.TrySolve"/>.</summary>
    public bool TrySolve(out bool[]? model, CancellationToken cancellation)
    {
        var (search, lines) = run!.Value;
        var isSolved = search.TrySolve(meter, out model, cancellation);
        Keep(lines.GetBuffer().AsSpan(0, (int)lines.Length));
        lines.SetLength(0);
        run = isSolved ? null : run;
        return isSolved;
    }

    /// <summary>After a refutation, works for some milliseconds towards <see cref="Needed"/>.</summary>
    public void Trim()
    {
        var before = trimmer?.Ticks ?? 0;
        TrimUpTo(trimmed += Meter.Allowance);
        meter.Ticks += trimmer?.Ticks - before ?? 0;
    }

    public void Serialize(StateStream state)
    {
        run = state.Exchange(run is not null) ? run : null;
        run?.Search.Serialize(state);
        state.Serialize(ref length);
        state.SerializeStart(ref proof, length);
        state.Serialize(ref isDropped);
        state.Serialize(ref trimmed);
        for (var until = Meter.Allowance; state.IsLoading && until <= trimmed; until += Meter.Allowance)
        {
            state.Cancellation.ThrowIfCancellationRequested();
            TrimUpTo(until);
        }
    }

    private static (PortfolioRun, MemoryStream) Start(Formula formula, MemoryStream lines, CancellationToken token) =>
        (new(formula, lines, token), lines);

    private void Keep(ReadOnlySpan<byte> lines)
    {
        isDropped |= (long)length + lines.Length > mostBytes;
        if (isDropped)
        {
            (proof, length) = ([], 0);
            return;
        }

        if (length + lines.Length > proof.Length)
        {
            Array.Resize(ref proof, (int)Math.Min(mostBytes, 2L * (length + lines.Length)));
        }

        lines.CopyTo(proof.AsSpan(length));
        length += lines.Length;
    }

    private void TrimUpTo(long ticks)
    {
        if (isDropped)
        {
            Needed = [.. Enumerable.Range(0, formula.ClauseCount)];
            return;
        }

        trimmer ??= new ProofTrimmer(formula, new MemoryStream(proof, 0, length));
        if (trimmer.Advance(ticks))
        {
            Needed = trimmer.Failure is { } failure
                ? throw new InvalidOperationException($"The proof fails its check, so there is no answer. {failure}")
                : trimmer.NeededClauses;
        }
        else if (trimmer.Bytes > (2 * mostBytes) + (60L * formula.LiteralCount))
        {
            // The checker's clauses and hints have outgrown the text that they come from.
            (trimmer, Needed) = (null, [.. Enumerable.Range(0, formula.ClauseCount)]);
        }
    }
}
