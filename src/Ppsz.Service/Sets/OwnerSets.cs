using System.Diagnostics;
using Ppsz.Service.Http;
using Ppsz.Service.Jobs;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Sets;

/// <summary>
/// The sets as one request may see them: only its owner's, and another's exactly as if it did not exist.
/// </summary>
internal sealed class OwnerSets(HttpContext http, string owner, SetStore sets, SetCommands commands, JobFeed feed)
{
    public string Owner => owner;

    public static ValueTask<OwnerSets?> BindAsync(HttpContext http) => OwnerScope.BindAsync<OwnerSets>(http);

    /// <summary>A set always has a job, so one without any has just been deleted.</summary>
    public async Task<(SetRow Set, List<Member> Members)> FindAsync(Guid id) =>
        await sets.FindAsync(owner, id) is { } set && await sets.MembersAsync(id) is [_, ..] members
            ? (set, members)
            : throw NotFound(id);

    public async Task<SetPage> ListAsync(long before, int size)
    {
        var rows = await sets.ListAsync(owner, before, size + 1);
        var items = await ViewsAsync([.. rows.Take(size)]);
        return new SetPage(items, JobOptions.NextCursor(rows.ConvertAll(set => set.Number), size));
    }

    /// <summary>The set, once all its jobs have finished or <paramref name="wait"/> has passed.</summary>
    public async Task<JobSet> ShowAsync(Guid id, TimeSpan wait = default)
    {
        if (wait > TimeSpan.Zero && await sets.FindAsync(owner, id) is not null)
        {
            await WaitAsync(id, wait);
        }

        return await sets.FindAsync(owner, id) is { } set && await ViewsAsync([set]) is [var view]
            ? view
            : throw NotFound(id);
    }

    public async Task CancelAsync(Guid id)
    {
        var set = await sets.FindAsync(owner, id) ?? throw NotFound(id);
        if (await commands.CancelAsync(id) == 0 && (await ShowAsync(set.Id)).State != JobState.Cancelled)
        {
            throw RefusalException.Conflict("The set's state is completed, so it cannot be cancelled.");
        }
    }

    public async Task DeleteAsync(Guid id) =>
        await commands.DeleteAsync(await sets.FindAsync(owner, id) ?? throw NotFound(id));

    private static RefusalException NotFound(Guid id) => RefusalException.NotFound($"There is no set {id}.");

    /// <summary>Without those that have just been deleted.</summary>
    private async Task<List<JobSet>> ViewsAsync(List<SetRow> rows)
    {
        var groups = await sets.GroupsAsync([.. rows.Select(set => set.Id)]);
        return [.. rows.Where(set => groups.Contains(set.Id)).Select(set => SetViews.Of(set, groups[set.Id].ToList()))];
    }

    /// <summary>
    /// Watches one job at a time. A watch ends early with its job unfinished only on a shutdown or an abort.
    /// </summary>
    private async Task WaitAsync(Guid id, TimeSpan wait)
    {
        for (var clock = Stopwatch.StartNew(); await sets.LastUnfinishedAsync(id) is { } job;)
        {
            var latest = await feed.WaitAsync(job, row => IsOver(row, job), wait - clock.Elapsed, http.RequestAborted);
            if (latest is not null && !IsOver(latest, job))
            {
                return;
            }
        }

        static bool IsOver(JobRow row, JobRow before) => row.IsFinished || row.Limits != before.Limits;
    }
}
