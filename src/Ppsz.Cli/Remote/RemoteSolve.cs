using Ppsz.Cli.Flags;
using Ppsz.Cli.Running;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Search;

namespace Ppsz.Cli.Remote;

/// <summary>Solves a formula on a service.</summary>
internal sealed class RemoteSolve(ServiceClient service, SolveOptions options, Supervisor supervisor)
{
    private const int LongestName = 200;

    private readonly Persistence calls = new(service, supervisor);

    /// <summary>
    /// Whether to print the job's address, for a user who has not chosen the service in this command.
    /// </summary>
    public bool Announces { get; init; }

    public bool FetchesNames { get; init; }

    /// <summary>Gets the lines of the answers to an incremental formula's queries, once the job has ended.</summary>
    public Action<string>? OnAnswerLine { get; init; }

    public SolveResult Run(string? path, GivenOptions given, string? proofPath)
    {
        if (Submit(path, given) is not { } accepted)
        {
            return AdviceText.InFlags(SolveResult.Unknown(StopReason.Cancelled, 0, options));
        }

        if (Announces)
        {
            Terminal.Note($"job {service.JobsAddress}/{accepted.Id}");
        }

        foreach (var warning in accepted.Warnings ?? [])
        {
            Terminal.Warning(warning);
        }

        var job = Follow(accepted.Id);
        var result = job.Result ?? throw new UsageException($"Job {job.Id} failed: {job.Error}");
        if (proofPath is not null)
        {
            Download(job, proofPath);
        }

        // After Ctrl-C nothing more is fetched.
        var isCancelled = result.Reason == StopReason.Cancelled;
        if (result.Queries is [_, ..] && OnAnswerLine is { } print && !isCancelled)
        {
            PrintAnswers(job, print);
        }

        var names = FetchesNames && !isCancelled
            ? calls.Persist(stop => service.NamesAsync(job.Id, stop), $"{service.JobsAddress}/{job.Id}/names")
            : null;

        // A service of release 1.0 does not repeat the assumptions.
        var assumptions = given.Read().Assume is [_, ..] assumed ? assumed : null;
        return AdviceText.InFlags(result) with { Names = names, Assumptions = assumptions };
    }

    public static string DefaultName(string? path) => string.Concat(
        Path.GetFileName(InputFile.NameOf(path)).Where(letter => !char.IsControl(letter)).Take(LongestName));

    /// <summary>
    /// Null if interrupted. A request that is under way gets a moment to return, so that its job can be cancelled.
    /// </summary>
    private Job? Submit(string? path, GivenOptions given)
    {
        try
        {
            using var upload = supervisor.Await(stop => new Upload(path, given, stop));
            var fields = new Dictionary<string, string>(given.Values);
            fields.TryAdd("name", DefaultName(path));
            supervisor.Status = "sending";
            return calls.Persist(_ => service.SubmitAsync(upload.Open(), fields), service.JobsAddress);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
        catch (Exception refusal) when (refusal is RefusedFormulaException or DimacsException)
        {
            throw new UsageException($"{InputFile.NameOf(path)}: {refusal.Message}");
        }
    }

    private Job Follow(Guid id)
    {
        var address = $"{service.JobsAddress}/{id}";
        try
        {
            return calls.Persist(stop => service.WatchAsync(id, Show, stop), address);
        }
        catch (OperationCanceledException)
        {
            return Persistence.Cancel(stop => service.CancelAsync(id, stop), address);
        }
    }

    private void Show(Job job)
    {
        calls.HasAnswered();
        if (job is { State: "running", Progress: { } progress })
        {
            supervisor.Show(progress);
        }
        else
        {
            supervisor.Status = job.State;
        }
    }

    /// <summary>A second try passes over the lines that the first has printed.</summary>
    private void PrintAnswers(Job job, Action<string> print)
    {
        var printed = 0L;
        calls.Persist(
            async stop =>
            {
                var seen = 0L;
                await foreach (var line in service.AnswersAsync(job.Id, stop))
                {
                    if (++seen > printed)
                    {
                        print(line);
                        printed = seen;
                    }
                }

                return printed;
            },
            $"{service.JobsAddress}/{job.Id}/answers");
    }

    private void Download(Job job, string path)
    {
        using var file = new ProofFile(path);
        if (job.Proof is { Available: true })
        {
            supervisor.Status = "fetching the proof";
            calls.Persist(FetchAsync, $"{service.JobsAddress}/{job.Id}/proof").Complete();
        }
        else if (job.Result?.Verdict == Verdict.Unsatisfiable)
        {
            Terminal.Warning($"There is no proof. {job.Proof?.Reason}");
        }

        async Task<ProofFile> FetchAsync(CancellationToken stop)
        {
            await service.DownloadProofAsync(job.Id, file, stop);
            return file;
        }
    }
}
