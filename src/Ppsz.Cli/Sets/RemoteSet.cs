using Ppsz.Cli.Flags;
using Ppsz.Cli.Printing;
using Ppsz.Cli.Remote;
using Ppsz.Cli.Running;

namespace Ppsz.Cli.Sets;

/// <summary>Solves a folder as a set on a service. Ctrl-C cancels the set.</summary>
internal sealed class RemoteSet(ServiceClient service, Supervisor supervisor)
{
    /// <summary>A service of release 1.0 cancels a set's jobs one by one.</summary>
    private static readonly TimeSpan CancelTime = TimeSpan.FromMinutes(2);

    private readonly ServiceRetries calls = new(service, supervisor);
    private readonly List<RefusedFile> refused = [];

    public SetTable Run(Folder folder, GivenOptions given)
    {
        var set = Submit(folder, given);
        var address = $"{service.SetsAddress}/{set.Id}";
        Terminal.Note($"set {address}");
        refused.AddRange(set.Refused);
        refused.ForEach(file => file.Warn());
        SetResults results;
        try
        {
            while (set.FinishedAt is null)
            {
                supervisor.Status = $"{set.Algorithms.Sum(score => score.Finished)} of "
                    + $"{set.Algorithms.Sum(score => score.Jobs)} jobs have finished";
                set = calls.Persist(stop => service.PollSetAsync(set.Id, stop), address);
            }

            results = calls.Persist(stop => service.ResultsAsync(set.Id, stop), address);
        }
        catch (OperationCanceledException)
        {
            (set, results) = ServiceRetries.Cancel(
                async stop => (await service.CancelSetAsync(set.Id, stop), await service.ResultsAsync(set.Id, stop)),
                address,
                CancelTime);
        }

        foreach (var row in results.Items.Where(row => row.Error is not null))
        {
            Terminal.Note($"{row.Name}, {row.Algorithm}: {row.Error}");
        }

        return new SetTable(set.Algorithms, refused, results.Items);
    }

    private JobSet Submit(Folder folder, GivenOptions given)
    {
        var files = supervisor.Await(_ => folder.Files(refused.Add).FindAll(IsReadable));
        if (files.Count == 0)
        {
            refused.ForEach(file => file.Warn());
            throw new UsageException($"The folder {folder.Name} has no formula that can be solved.");
        }

        var fields = new Dictionary<string, string>(given.Values);
        fields.TryAdd("name", RemoteSolve.DefaultName(folder.Name));
        supervisor.Status = "sending";
        return calls.Persist(_ => service.SubmitSetAsync(files, fields), service.SetsAddress);
    }

    /// <summary>A file that fails while it is being sent would break off the whole request.</summary>
    private bool IsReadable((string Name, string Path) file)
    {
        try
        {
            Folder.Open(file.Path).Dispose();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            refused.Add(new RefusedFile(file.Name, error.Message));
            return false;
        }
    }
}
