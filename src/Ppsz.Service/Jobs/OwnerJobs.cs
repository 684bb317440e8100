using Ppsz.Service.Http;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Jobs;

/// <summary>
/// The jobs as one request may see them: only its owner's, and another's exactly as if it did not exist.
/// </summary>
internal sealed class OwnerJobs(
    HttpContext http, string owner, JobStore jobs, JobFeed feed, JobViews views, Watchers watchers)
{
    public string Owner => owner;

    public static RefusalException NoSuchJob(Guid id) => RefusalException.NotFound($"There is no job {id}.");

    public static ValueTask<OwnerJobs?> BindAsync(HttpContext http) => OwnerScope.BindAsync<OwnerJobs>(http);

    public async Task<JobRow> FindAsync(Guid id) => Watch(Mine(await jobs.FindAsync(id), id));

    /// <summary>Counts the job as watched for as long as this request lasts.</summary>
    public JobRow Watch(JobRow job)
    {
        watchers.Add(job, http.Response);
        return job;
    }

    public Task<List<JobRow>> ListAsync(JobFilter filter, long before, int count) =>
        jobs.ListAsync(owner, filter, before, count);

    public async Task<JobRow> ChangeAsync(Guid id, Action<JobRow> change) =>
        Watch(Mine(await jobs.ChangeAsync(id, job => change(Mine(job, id))), id));

    public async Task DeleteAsync(Guid id)
    {
        if (!await jobs.DeleteAsync(id, job => job.Owner == owner))
        {
            throw NoSuchJob(id);
        }
    }

    public async Task<JobRow> WaitAsync(JobRow job, Func<JobRow, bool> condition, TimeSpan time) =>
        Mine(await feed.WaitAsync(job, condition, time, http.RequestAborted), job.Id);

    /// <summary>The whole job, once it has finished or <paramref name="wait"/> has passed.</summary>
    public async Task<Job> ShowAsync(JobRow job, TimeSpan wait = default) =>
        await views.WholeAsync(await WaitAsync(job, latest => latest.IsFinished, wait), http.RequestAborted);

    private JobRow Mine(JobRow? job, Guid id) => job is not null && job.Owner == owner ? job : throw NoSuchJob(id);
}
