using Ppsz.Core.Formulas;
using Ppsz.Core.Kinds;
using Ppsz.Core.Search;

namespace Ppsz.Core;

/// <summary>Solves a formula in one call, or starts a search that the caller drives.</summary>
public static class Solver
{
    /// <summary>Solves or analyzes a formula in one call, within the options' limits.</summary>
    /// <exception cref="OptionException">
    /// An option is wrong, or asks for shards, which need <see cref="Start"/>.
    /// </exception>
    public static SolveResult Solve(
        Formula formula,
        SolveOptions? options = null,
        SearchSetup? setup = null,
        CancellationToken cancellation = default)
    {
        options = Check(options ?? new SolveOptions(), formula);
        if (options.Shards > 1)
        {
            throw new OptionException(
                "shards", "shards spreads a job over a service's workers. On one machine, use threads.");
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (options.TimeLimit is { } seconds && seconds * 1000 < int.MaxValue)
        {
            stop.CancelAfter(TimeSpan.FromSeconds(seconds));
        }

        try
        {
            using var proof = setup?.Proof is { } output ? new ProofConverter(options, output) : null;
            var result = Search(setup is null ? null : setup with { Proof = proof?.Drat });
            return proof?.Conclude(result, formula, stop.Token) ?? result;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return SolveResult.Unknown(Reason(), 0, options);
        }

        SolveResult Search(SearchSetup? converting)
        {
            using var search = Start(formula, options, converting, stop.Token);
            search.Advance(long.MaxValue, stop.Token);
            return search.Result ?? search.Stopped(Reason());
        }

        string Reason() => cancellation.IsCancellationRequested ? StopReason.Cancelled : StopReason.TimeLimit;
    }

    /// <summary>
    /// Checks the options, against the formula too if there is one, and fills in the algorithm, the heuristic and
    /// <see cref="SolveOptions.Assist"/>. Checking the outcome again changes nothing.
    /// </summary>
    /// <exception cref="OptionException">
    /// An option has a bad value or does not apply, or the formula is too large for the analysis.
    /// </exception>
    public static SolveOptions Check(SolveOptions options, Formula? formula = null)
    {
        if (formula is not null
            && options.Assume?.FirstOrDefault(literal => !formula.HasVariableOf(literal)) is { } stray and not 0)
        {
            throw new OptionException(
                "assume", $"assume has {stray}, but the formula has {formula.VariableCount} variables.");
        }

        return JobKindTable.Of(options, formula).Check(options, formula);
    }

    /// <summary>Makes a search that has done no work yet.</summary>
    /// <exception cref="OptionException">An option has a bad value or does not apply to the algorithm.</exception>
    /// <exception cref="OperationCanceledException">Cancelled while the formula was being indexed.</exception>
    public static ResumableSearch Start(
        Formula formula, SolveOptions options, SearchSetup? setup = null, CancellationToken cancellation = default)
    {
        options = Check(options, formula);
        setup ??= new SearchSetup();
        ArgumentOutOfRangeException.ThrowIfLessThan(setup.Threads, 1);
        ArgumentOutOfRangeException.ThrowIfNegative(setup.Shard);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(setup.Shard, options.Shards ?? 1);
        return JobKindTable.Of(options, formula).Start(formula, options, setup, cancellation);
    }

    /// <summary>
    /// Continues from what <see cref="ResumableSearch.Save"/> returned. The limits and threads may differ.
    /// </summary>
    /// <exception cref="CheckpointException">The checkpoint is of no use; <see cref="Start"/> again.</exception>
    /// <exception cref="OperationCanceledException">Cancelled while the state was being rebuilt.</exception>
    public static ResumableSearch Restore(
        Formula formula,
        SolveOptions options,
        byte[] checkpoint,
        SearchSetup? setup = null,
        CancellationToken cancellation = default) =>
        RestoreFrom(formula, options, new MemoryStream(checkpoint, writable: false), setup, cancellation);

    /// <summary>The same for what <see cref="ResumableSearch.SaveTo"/> wrote.</summary>
    /// <exception cref="CheckpointException">The checkpoint is of no use; <see cref="Start"/> again.</exception>
    /// <exception cref="OperationCanceledException">Cancelled while the state was being rebuilt.</exception>
    public static ResumableSearch RestoreFrom(
        Formula formula,
        SolveOptions options,
        Stream checkpoint,
        SearchSetup? setup = null,
        CancellationToken cancellation = default)
    {
        var search = Start(formula, options, setup, cancellation);
        try
        {
            search.Load(checkpoint, cancellation);
            return search;
        }
        catch
        {
            search.Dispose();
            throw;
        }
    }
}
