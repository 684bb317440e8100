using Ppsz.Cli.Files;
using Ppsz.Cli.Printing;
using Ppsz.Core;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;
using Ppsz.Shared;

namespace Ppsz.Cli.Running;

/// <summary>Solves a formula in this process.</summary>
internal sealed class LocalSolve(SolveOptions options, SearchSetup setup, Supervisor supervisor)
{
    private static readonly TimeSpan StatusInterval = TimeSpan.FromMilliseconds(100);

    private long ticks;

    public Action? AfterStep { get; init; }

    /// <summary>Ends the search early once it returns true.</summary>
    public Func<bool>? HasEnough { get; init; }

    /// <summary><paramref name="load"/> gives the options anew, since a formula in JSON may bring some.</summary>
    public SolveResult Run(Func<CancellationToken, (Formula, SolveOptions)> load, string? proofPath)
    {
        try
        {
            // The proof's file is touched only once the formula has been read, and found to go with the options.
            (var formula, options) = supervisor.Await(load);
            supervisor.TimeLimit = options.TimeLimit;
            Solver.Check(options, formula);
            using var file = proofPath is null ? null : ProofFile.Open(proofPath, supervisor);
            using var proof = file is null ? null : new LocalProof(file, options);
            var result = supervisor.Await(stop => Search(formula, proof?.Drat, stop));
            if (result.Verdict == Verdict.Unsatisfiable)
            {
                proof?.Complete(formula, supervisor);
            }

            return AdviceText.InFlags(result);
        }
        catch (OperationCanceledException)
        {
            return AdviceText.InFlags(SolveResult.Unknown(supervisor.Reason, Volatile.Read(ref ticks), options));
        }
    }

    private SolveResult Search(Formula formula, Stream? proof, CancellationToken stop)
    {
        supervisor.Status = "searching";
        var heap = new HeapTrimmer();
        heap.TrimIfGrown();
        using var search = Solver.Start(formula, options, setup with { Proof = proof }, stop);
        var start = supervisor.Elapsed;
        for (var nextStatus = start + StatusInterval; !search.IsFinished && !stop.IsCancellationRequested;)
        {
            search.Advance(1, stop);
            AfterStep?.Invoke();
            heap.TrimIfGrown();
            Volatile.Write(ref ticks, search.Ticks);
            if (HasEnough?.Invoke() is true)
            {
                break;
            }

            if (supervisor.Elapsed >= nextStatus && !search.IsMidStep)
            {
                supervisor.Show(search.Progress.WithEstimate(supervisor.Elapsed - start));
                nextStatus = supervisor.Elapsed + StatusInterval;
            }
        }

        return search.Result ?? search.Stopped(supervisor.Reason);
    }
}
