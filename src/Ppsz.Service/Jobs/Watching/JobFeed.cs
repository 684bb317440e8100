using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Npgsql;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Jobs;

/// <summary>
/// Tells this process's watchers how their jobs stand. One connection listens for the ids of changed jobs, and each
/// change costs one query however many watch that job. A slow watcher skips to the latest state.
/// </summary>
internal sealed class JobFeed(Database database, JobStore jobs, IHostApplicationLifetime lifetime) : BackgroundService
{
    /// <summary>
    /// A job is read this often without any news, which keeps idle streams open and covers a lost notification.
    /// </summary>
    private static readonly TimeSpan Refresh = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(500);

    private readonly Dictionary<Guid, Topic> topics = [];

    /// <summary>Leaves most of the pool to requests and workers when hundreds of jobs are due at once.</summary>
    private readonly SemaphoreSlim reads = new(4);

    /// <summary>
    /// The job as it is now and after each change; null once it is deleted. It ends on cancellation and on shutdown.
    /// </summary>
    public async IAsyncEnumerable<JobRow?> WatchAsync(Guid id, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var latest = Channel.CreateBounded<JobRow?>(
            new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
        using var end = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        await using var onEnd = end.Token.Register(() => latest.Writer.TryComplete());
        var topic = Subscribe(id, latest.Writer);
        try
        {
            await foreach (var job in latest.Reader.ReadAllAsync(CancellationToken.None))
            {
                yield return job;
            }
        }
        finally
        {
            lock (topics)
            {
                topic.Watchers.Remove(latest.Writer);
                if (topic.Watchers.Count == 0)
                {
                    topics.Remove(id);
                    topic.Poke();
                }
            }
        }
    }

    /// <summary>
    /// The job as soon as it meets the condition, or as it is when the time is up; null if it is deleted first.
    /// </summary>
    public async Task<JobRow?> WaitAsync(
        JobRow job, Func<JobRow, bool> condition, TimeSpan time, CancellationToken cancellation)
    {
        JobRow? latest = job;
        if (time > TimeSpan.Zero && !condition(job))
        {
            using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            timeout.CancelAfter(time);
            await foreach (var state in WatchAsync(job.Id, timeout.Token))
            {
                if ((latest = state) is null || condition(latest))
                {
                    break;
                }
            }
        }

        return latest;
    }

    public override void Dispose()
    {
        base.Dispose();
        reads.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            try
            {
                await ListenAsync(stoppingToken);
            }
            catch (Exception error) when (error is NpgsqlException || Database.IsOutage(error))
            {
                // The pooled connections have died with this one, and no request should have to find that out.
                database.Source.Clear();
                await Task.Delay(Retry, stoppingToken);
            }
        }
    }

    private async Task ListenAsync(CancellationToken cancellation)
    {
        await using var connection = await database.Source.OpenConnectionAsync(cancellation);
        connection.Notification += (_, notice) =>
        {
            lock (topics)
            {
                topics.GetValueOrDefault(Guid.TryParse(notice.Payload, out var id) ? id : Guid.Empty)?.Poke();
            }
        };
        await using var listen = new NpgsqlCommand($"LISTEN {JobStore.Channel}", connection);
        await listen.ExecuteNonQueryAsync(cancellation);
        lock (topics)
        {
            topics.Values.ToList().ForEach(topic => topic.Poke());
        }

        while (true)
        {
            await connection.WaitAsync(cancellation);
        }
    }

    private Topic Subscribe(Guid id, ChannelWriter<JobRow?> watcher)
    {
        lock (topics)
        {
            var isNew = !topics.TryGetValue(id, out var topic);
            topics[id] = topic ??= new Topic();
            topic.Watchers.Add(watcher);
            topic.Poke();
            if (isNew)
            {
                _ = Task.Run(() => PublishAsync(id, topic));
            }

            return topic;
        }
    }

    private async Task PublishAsync(Guid id, Topic topic)
    {
        while (true)
        {
            // Taken before the read, so that nobody is given a state from before they began to watch.
            List<ChannelWriter<JobRow?>> watchers;
            Task news;
            lock (topics)
            {
                (watchers, news) = ([.. topic.Watchers], topic.NextPoke());
            }

            if (watchers.Count == 0)
            {
                return;
            }

            var pause = Refresh;
            await reads.WaitAsync();
            try
            {
                var job = await jobs.FindAsync(id);
                watchers.ForEach(watcher => watcher.TryWrite(job));
            }
            catch (Exception error) when (Database.IsOutage(error))
            {
                pause = Retry;
            }
            catch (Exception error)
            {
                watchers.ForEach(watcher => watcher.TryComplete(error));
            }
            finally
            {
                reads.Release();
            }

            await news.WaitAsync(pause).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>The watchers of one job. Used only under the feed's lock.</summary>
    private sealed class Topic
    {
        private TaskCompletionSource? poked;

        public HashSet<ChannelWriter<JobRow?>> Watchers { get; } = [];

        public Task NextPoke() => (poked = new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

        public void Poke() => poked?.TrySetResult();
    }
}
