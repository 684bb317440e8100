using System.Diagnostics;
using Ppsz.Cli.Flags;
using Ppsz.Cli.Printing;
using Ppsz.Cli.Running;
using Ppsz.Core;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;
using Ppsz.Shared;

namespace Ppsz.Cli.Sets;

/// <summary>Solves a folder in this process, one search at a time, so that none slows another.</summary>
/// <param name="given">The options of every search.</param>
/// <param name="reading">The reader's limits.</param>
/// <param name="whole">Hears Ctrl-C for the whole run.</param>
/// <param name="supervise">Starts the clock of one search.</param>
internal sealed class LocalSet(GivenOptions given, DimacsOptions reading, Supervisor whole, Func<Supervisor> supervise)
{
    /// <summary>PAR-2 needs a time limit. This is the service's.</summary>
    private const double DefaultTimeLimit = 3600;

    private const double ShortestTimeLimit = 0.001;

    private readonly List<SolveOptions> runs = AlgorithmList
        .Spread(given.Read(), given.Values.GetValueOrDefault("algorithms"))
        .ConvertAll(options => Solver.Check(options with { TimeLimit = options.TimeLimit ?? DefaultTimeLimit }));

    private readonly List<SetResult> rows = [];
    private readonly List<RefusedFile> refused = [];

    public int Threads { get; init; }

    public bool IsQuiet { get; init; }

    private bool IsInterrupted => whole.Reason == StopReason.Cancelled;

    /// <summary>After Ctrl-C, the table has the files that were reached.</summary>
    public SetTable Run(Folder folder)
    {
        foreach (var (name, path) in folder.Files(Refuse).TakeWhile(_ => !IsInterrupted))
        {
            Refusing(name, () => SolveFileOrArchive(name, path));
        }

        if (rows.Count == 0)
        {
            throw IsInterrupted
                ? new OperationCanceledException()
                : new UsageException($"The folder {folder.Name} has no formula that can be solved.");
        }

        return new(runs.ConvertAll(ScoreOf), refused, rows);
    }

    private AlgorithmScore ScoreOf(SolveOptions run)
    {
        var outcomes = rows.Where(row => row.Algorithm == run.Algorithm)
            .Select(row => OutcomeGroup.Of(row, run.TimeLimit!.Value));
        return AlgorithmScore.Of(run.Algorithm!, run.Assist is true, [.. outcomes], run.TimeLimit!.Value);
    }

    private void Refuse(RefusedFile file)
    {
        refused.Add(file);
        file.Warn();
    }

    private void Refusing(string name, Action solve)
    {
        try
        {
            solve();
        }
        catch (OperationCanceledException)
        {
            // Ctrl-C came while the file was being read.
        }
        catch (Exception error) when (error is DimacsException or OptionException or IOException
            or UnauthorizedAccessException or OutOfMemoryException)
        {
            Refuse(new RefusedFile(name, error.Message));
        }
    }

    private void SolveFileOrArchive(string name, string path)
    {
        using var file = Folder.Open(path);
        if (!whole.Await(stop => IsWholeArchive(file, stop)))
        {
            file.Position = 0;
            Solve(name, file);
            return;
        }

        var bundle = FormulaBundle.Unpack(file, reading.MaxBytes, onUnpacked: _ => { })!;
        foreach (var (inner, content) in bundle.TakeWhile(_ => !IsInterrupted))
        {
            Refusing(inner, () => Solve(inner, content));
        }
    }

    /// <summary>Goes through an archive once, since damage to any file of a tar may show only at its end.</summary>
    /// <exception cref="DimacsException">It is an archive, and damaged.</exception>
    private bool IsWholeArchive(Stream file, CancellationToken stop) =>
        FormulaBundle.Unpack(file, reading.MaxBytes, _ => stop.ThrowIfCancellationRequested())?.Count() is not null;

    private void Solve(string name, Stream content)
    {
        var clock = Stopwatch.StartNew();
        var read = whole.Await(
            stop => DimacsReader.Read(content, reading with { Lenient = runs[0].Lenient is true }, stop));
        var loading = clock.Elapsed.TotalSeconds;
        runs.ForEach(options => Solver.Check(options, read.Formula));
        foreach (var warning in read.Warnings)
        {
            Terminal.Warning($"{name}: {warning}");
        }

        var place = rows.Count / runs.Count;
        foreach (var options in runs)
        {
            rows.Add(Search(name, place, read.Formula, options, loading));
            if (!IsQuiet || rows[^1].Error is not null)
            {
                Terminal.Note($"{name}, {options.Algorithm}: {rows[^1].Error ?? TablePrinter.Outcome(rows[^1])}");
            }
        }
    }

    /// <summary>A file is read once, and that time counts for each algorithm, as it does on a service.</summary>
    private SetResult Search(string name, int place, Formula formula, SolveOptions options, double loading)
    {
        using var supervisor = supervise();
        var rest = options with { TimeLimit = Math.Max(ShortestTimeLimit, options.TimeLimit!.Value - loading) };
        SolveResult? result = null;
        try
        {
            result = IsInterrupted
                ? SolveResult.Unknown(StopReason.Cancelled, 0, options)
                : new LocalSolve(rest, new() { Threads = Threads }, supervisor)
                    .Run(_ => (formula, rest), proofPath: null);
        }
        catch (OutOfMemoryException)
        {
            // Only this search fails.
        }

        return new SetResult
        {
            File = place,
            Name = name,
            Algorithm = options.Algorithm!,
            State = result is null ? "failed" : result.Reason == StopReason.Cancelled ? "cancelled" : "completed",
            Verdict = result?.Verdict,
            Reason = result?.Reason,
            Seconds = Math.Round(loading + supervisor.Elapsed.TotalSeconds, 3),
            Ticks = result?.Ticks ?? 0,
            Variables = formula.VariableCount,
            Clauses = formula.ClauseCount,
            Error = result is null ? "Out of memory." : null,
            Assumptions = options.Assume is [_, ..] ? options.Assume : null,
        };
    }
}
