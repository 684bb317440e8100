using Ppsz.Cli.Files;
using Ppsz.Cli.Flags;
using Ppsz.Cli.Printing;
using Ppsz.Cli.Running;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Search;

namespace Ppsz.Cli.Remote;

/// <summary>Solves a formula on a service.</summary>
internal sealed class RemoteSolve(ServiceClient service, SolveOptions options, Supervisor supervisor)
{
    private const int LongestName = 200;

    private const string CancelUnwatched = "cancelUnwatched";

    // Longer than the pause between two tries at reaching the service.
    private const string UnwatchedSeconds = "15";

    private readonly ServiceRetries calls = new(service, supervisor);

    /// <summary>
    /// Whether to print the job's address, for a user who has not chosen the service in this command.
    /// </summary>
    public bool Announces { get; init; }

    public bool FetchesNames { get; init; }

    /// <summary>Whether the service is to cancel the job when this process is gone, however it ends.</summary>
    public bool DiesWithCaller { get; init; }

    /// <summary>Whether the formula is also read here, and refused if the reader has to mend it.</summary>
    public bool IsStrict { get; init; }

    /// <summary>Whether an incremental formula may get one answer, as <see cref="Cubes"/>.</summary>
    public bool JoinsCubes { get; init; }

    public static string DefaultName(string? path) => string.Concat(
        Path.GetFileName(InputFile.NameOf(path)).Where(letter => !char.IsControl(letter)).Take(LongestName));

    /// <summary>The answers to queries go to <paramref name="printer"/> once the job has ended.</summary>
    public SolveResult Run(string? path, GivenOptions given, string? proofPath, ResultPrinter printer)
    {
        Upload? upload = null;
        try
        {
            Job accepted;
            try
            {
                upload = supervisor.Await(stop => new Upload(path, given, stop));
                accepted = Submit(upload, path, given);
            }
            catch (OperationCanceledException)
            {
                return AdviceText.InFlags(SolveResult.Unknown(StopReason.Cancelled, 0, options));
            }

            return Collect(accepted, upload, given.Read(), proofPath, printer);
        }
        catch (Exception refusal) when (refusal is RefusedFormulaException or DimacsException)
        {
            throw new UsageException($"{InputFile.NameOf(path)}: {refusal.Message}");
        }
        finally
        {
            upload?.Dispose();
        }
    }

    /// <summary>After Ctrl-C, a request under way gets a moment to return, so that its job can be cancelled.</summary>
    private Job Submit(Upload upload, string? path, GivenOptions given)
    {
        if (IsStrict)
        {
            DropInFlags.RefuseMended(supervisor.Await(stop => upload.Read(given.Read().Lenient is true, stop)));
        }

        var fields = new Dictionary<string, string>(given.Values);
        fields.TryAdd("name", DefaultName(path));
        supervisor.Status = "sending";
        try
        {
            return Send(DiesWithCaller ? new(fields) { [CancelUnwatched] = UnwatchedSeconds } : fields);
        }
        catch (OptionException refusal) when (refusal.Option == CancelUnwatched)
        {
            // A service of release 1.0 does not have the parameter.
            return Send(fields);
        }

        Job Send(Dictionary<string, string> form) =>
            calls.Persist(_ => service.SubmitAsync(upload.Open(), form), service.JobsAddress);
    }

    private SolveResult Collect(
        Job accepted, Upload upload, SolveOptions asked, string? proofPath, ResultPrinter printer)
    {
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

        if (JoinsCubes && result.Queries is { } answers
            && Cubes.In(upload.Read(isLenient: true, CancellationToken.None).Formula) is { } cubes)
        {
            printer.Cubes = cubes;
            answers.ToList().ForEach(cubes.Take);
        }

        // After Ctrl-C nothing more is fetched.
        var isCancelled = result.Reason == StopReason.Cancelled;
        if (result.Queries is [_, ..] && printer.StreamsAnswers && !isCancelled)
        {
            PrintAnswers(job, printer.PrintAnswerLine);
        }

        var names = FetchesNames && !isCancelled
            ? calls.Persist(stop => service.NamesAsync(job.Id, stop), $"{service.JobsAddress}/{job.Id}/names")
            : null;

        // A service of release 1.0 does not repeat the assumptions.
        var assumptions = asked.Assume is [_, ..] ? asked.Assume : null;
        return AdviceText.InFlags(result) with { Names = names, Assumptions = assumptions };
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
            return ServiceRetries.Cancel(stop => service.CancelAsync(id, stop), address);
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

    /// <summary>The verdict stands even if the proof does not arrive.</summary>
    private void Download(Job job, string path)
    {
        string? obstacle;
        try
        {
            using var file = ProofFile.Open(path, supervisor);
            if (job.Proof is { Available: true })
            {
                supervisor.Status = "fetching the proof";
                calls.Persist(stop => FetchAsync(file, stop), $"{service.JobsAddress}/{job.Id}/proof");
                return;
            }

            obstacle = job.Proof?.Reason;
        }
        catch (OperationCanceledException)
        {
            obstacle = "The command was stopped.";
        }

        if (job.Result?.Verdict == Verdict.Unsatisfiable)
        {
            Terminal.Warning($"There is no proof. {obstacle}");
        }

        async Task<ProofFile> FetchAsync(ProofFile file, CancellationToken stop)
        {
            await service.DownloadProofAsync(job.Id, file, stop);
            file.Complete();
            return file;
        }
    }
}
