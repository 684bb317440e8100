using System.Transactions;
using Ppsz.Core.Search;
using Ppsz.Service.Memory;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Storage;
using Ppsz.Service.Workers;

namespace Ppsz.Service.Tests;

/// <summary>What must hold at moments that a signal to a real worker cannot be timed to hit.</summary>
public sealed class FencingTests(TestCluster cluster)
{
    private const string Everything = """
        SELECT concat((SELECT json_agg(jobs) FROM ppsz.jobs), (SELECT json_agg(shards) FROM ppsz.shards),
            (SELECT json_agg(chunks) FROM ppsz.chunks))
        """;

    [Fact]
    public async Task No_write_of_an_earlier_attempt_has_any_effect()
    {
        using var node = await Node.CreateAsync(cluster);
        var id = await node.AddAsync(Node.NewJob());
        await node.QueryAsync<object>("UPDATE ppsz.shards SET state = 'Running', attempt = 2");
        var (database, jobs, job) = (node.Get<Database>(), node.Jobs, (await node.Jobs.FindAsync(id))!);
        Lease Attempt(int number) => new(database, jobs, new(job, new() { Attempt = number }), TimeSpan.FromHours(1));

        var blob = Blob.Empty();
        Func<Lease, Task>[] writes =
        [
            lease => lease.BeatAsync(lease.Shard.Attempt, new SearchProgress { Ticks = 7 }),
            lease => lease.WriteAsync(ChunkRow.Pack(id, blob, "state"u8)),
            lease => lease.SaveAsync(new SavedWork { Checkpoint = blob }, workedSeconds: 1),
            lease => lease.EndAsync((locked, _) => locked.Fail("a fault")),
        ];
        foreach (var write in writes)
        {
            var before = await node.QueryAsync<string>(Everything);
            await Assert.ThrowsAsync<LeaseLostException>(() => write(Attempt(1)));
            Assert.Equal(before, await node.QueryAsync<string>(Everything));

            await write(Attempt(2));
            Assert.NotEqual(before, await node.QueryAsync<string>(Everything));
        }

        // The last write ended the lease, so now the second attempt is shut out as well.
        foreach (var write in writes)
        {
            await Assert.ThrowsAsync<LeaseLostException>(() => write(Attempt(2)));
        }
    }

    [Fact]
    public async Task A_callback_is_queued_if_and_only_if_its_job_is_finished()
    {
        using var node = await Node.CreateAsync(cluster);
        var id = await node.AddAsync(Node.NewJob(callback: "http://127.0.0.1/"));
        await node.QueryAsync<object>("""
            CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
            CREATE CONSTRAINT TRIGGER fail AFTER UPDATE ON ppsz.jobs INITIALLY DEFERRED
                FOR EACH ROW EXECUTE FUNCTION fail()
            """);
        await Assert.ThrowsAnyAsync<Exception>(() => node.Jobs.ChangeAsync(id, job => job.Cancel()));
        Assert.Equal(0, await node.QueryAsync<long>("SELECT count(*) FROM hangfire.job"));

        await node.QueryAsync<object>("DROP FUNCTION fail CASCADE");
        await node.Jobs.ChangeAsync(id, job => job.Cancel());
        Assert.Equal(1, await node.QueryAsync<long>("SELECT count(*) FROM hangfire.jobqueue"));
    }

    [Fact]
    public async Task A_job_whose_client_has_left_is_not_stored()
    {
        using var node = await Node.CreateAsync(cluster);
        await Assert.ThrowsAsync<OperationCanceledException>(() => node.AddAsync(Node.NewJob(), hasClientLeft: true));
        Assert.Equal(0, await node.QueryAsync<long>("SELECT count(*) FROM ppsz.jobs"));
    }

    [Fact]
    public async Task The_limit_on_unfinished_jobs_is_exact_whatever_their_states_and_numbers()
    {
        using var node = await Node.CreateAsync(cluster);
        Action<JobRow>[] fates =
            [_ => { }, job => job.Cancel(), job => job.Pause(), job => job.Start(Clock.Now), job => job.Cancel()];
        foreach (var fate in fates)
        {
            await node.Jobs.ChangeAsync(await node.AddAsync(Node.NewJob()), fate);
        }

        Assert.Equal((false, true), (await FitsAsync(3), await FitsAsync(4)));
        await node.QueryAsync<object>("UPDATE ppsz.jobs SET state = 'Paused' WHERE state = 'Queued'");
        Assert.Equal((false, true), (await FitsAsync(4), await FitsAsync(5)));

        Task<bool> FitsAsync(int limit) =>
            node.Jobs.AddAsync([new([Node.NewJob()], () => new MemoryStream())], limit, set: null, default);
    }

    [Fact]
    public async Task A_change_locks_no_other_job()
    {
        using var node = await Node.CreateAsync(cluster);
        var (changed, other) = (await node.AddAsync(Node.NewJob()), await node.AddAsync(Node.NewJob()));
        using var open = Database.Transact();
        await node.Jobs.ChangeAsync(changed, _ => { });
        using var apart =
            new TransactionScope(TransactionScopeOption.Suppress, TransactionScopeAsyncFlowOption.Enabled);
        foreach (var rows in new[] { "id FROM ppsz.jobs", "job_id FROM ppsz.shards" })
        {
            Assert.Equal(other, await node.QueryAsync<Guid>($"SELECT {rows} FOR UPDATE SKIP LOCKED"));
        }
    }

    [Fact]
    public async Task Young_shards_wait_once_it_is_the_turn_of_an_old_one_that_does_not_fit()
    {
        using var node = await Node.CreateAsync(cluster);
        var (scheduler, room) = (node.Get<Scheduler>(), node.Get<MemoryRoom>());
        var old = await node.AddAsync(Node.NewJob());
        await node.QueryAsync<object>(
            $$"""UPDATE ppsz.shards SET young = false, saved = '{"memoryBytes":{{room.Bytes}}}'""");
        var young = await node.AddAsync(Node.NewJob(shards: 2));
        using (room.TryTake(1))
        {
            var running = (await scheduler.ClaimAsync())!;
            Assert.Equal(young, running.Job.Id);
            for (var turn = 0; turn < 20; turn++)
            {
                scheduler.Account(running, TimeSpan.FromSeconds(1));
            }

            Assert.Null(await scheduler.ClaimAsync());
            Assert.Null(await scheduler.ClaimAsync());
        }

        Assert.Equal(old, (await scheduler.ClaimAsync())!.Job.Id);
        Assert.Equal(young, (await scheduler.ClaimAsync())!.Job.Id);
    }

    [Fact]
    public async Task A_shard_is_claimed_though_its_job_is_locked_and_the_job_then_runs()
    {
        using var node = await Node.CreateAsync(cluster);
        var id = await node.AddAsync(Node.NewJob());
        Task<Claim?> claiming;
        await using (await Hold.LocksAsync(node.Tables, "SELECT FROM ppsz.jobs FOR NO KEY UPDATE"))
        {
            claiming = node.Get<Scheduler>().ClaimAsync();
            await node.Tables.UntilAsync("SELECT attempt > 0 FROM ppsz.shards");
        }

        var job = (await claiming)!.Job;
        Assert.Equal((id, JobState.Running, true), (job.Id, job.State, job.StartedAt is not null));
    }

    [Fact]
    public async Task Of_two_claims_at_the_same_moment_only_one_gets_the_shard()
    {
        using var node = await Node.CreateAsync(cluster);
        var id = await node.AddAsync(Node.NewJob());
        var hold = await Hold.CommitsAsync(node.Tables, "UPDATE ON ppsz.shards");
        var claims = await hold.RaceAsync(Enumerable.Repeat(node.Get<Scheduler>().ClaimAsync, 2));
        Assert.Equal([id, null], claims.Select(claim => claim?.Job.Id));
        Assert.Equal(1, await node.QueryAsync<int>("SELECT attempt FROM ppsz.shards"));
    }

    [Fact]
    public async Task A_completion_that_is_just_behind_a_cancel_loses()
    {
        using var node = await Node.CreateAsync(cluster);
        var id = await node.AddAsync(Node.NewJob());
        var claim = await node.Get<Scheduler>().ClaimAsync();
        var lease = new Lease(node.Get<Database>(), node.Jobs, claim!, TimeSpan.FromHours(1));
        var hold = await Hold.CommitsAsync(node.Tables, "UPDATE ON ppsz.jobs");
        await Assert.ThrowsAsync<LeaseLostException>(() => hold.RaceAsync(
            () => node.Jobs.ChangeAsync(id, JobRules.Cancel),
            async () => await lease.EndAsync((job, shard) =>
            {
                shard.Report = new(10, Closed: true);
                job.EndTurn(shard);
            })));

        var job = (await node.Jobs.FindAsync(id))!;
        Assert.Equal((JobState.Cancelled, Verdict.Unknown), (job.State, job.Result!.Verdict));
    }

    [Fact]
    public async Task A_set_goes_with_its_last_two_jobs_though_they_go_at_the_same_moment()
    {
        using var node = await Node.CreateAsync(cluster);
        var set = new SetRow { Owner = "", Algorithms = [], Refused = [] };
        JobRow[] jobs = [Node.NewJob(set: set.Id), Node.NewJob(set: set.Id)];
        var uploads = Array.ConvertAll(jobs, job => new NewJobs([job], () => new MemoryStream()));
        await node.Jobs.AddAsync(uploads, jobs.Length, set, default);
        await node.QueryAsync<object>(
            """UPDATE ppsz.jobs SET set_file = 0, name = 'a', options = '{"algorithm":"general"}'""");
        var hold = await Hold.CommitsAsync(node.Tables, "DELETE ON ppsz.jobs");
        await hold.RaceAsync(
            () => node.Jobs.DeleteAsync(jobs[0].Id, _ => true), () => node.Jobs.DeleteAsync(jobs[1].Id, _ => true));
        Assert.Equal(0, await node.QueryAsync<long>("SELECT count(*) FROM ppsz.sets"));
    }

    [Fact]
    public async Task A_ring_reaches_one_listener_and_is_not_missed_by_one_that_was_still_looking()
    {
        var (notifications, minute) = (new WorkNotifications(), TimeSpan.FromMinutes(1));
        Assert.False(notifications.Wait(notifications.Sent, TimeSpan.Zero));
        Assert.False(notifications.Send());
        Assert.True(notifications.Wait(notifications.Sent - 1, minute));

        var listening = Task.Run(() => notifications.Wait(notifications.Sent, minute));
        await Eventually.ReadAsync(
            () => Task.FromResult(notifications.Send() || listening.IsCompleted), heard => heard);
        Assert.False(notifications.Send());
        Assert.True(await listening);
    }

    [Fact]
    public void Shares_that_two_engine_versions_closed_are_never_added_up()
    {
        var job = Node.NewJob(shards: 2);
        job.Open();
        var (old, current) = (job.Shards[0], job.Shards[1]);
        (old.Report, old.State, old.EngineVersion) = (new(10, Closed: true), ShardState.Stopped, "0");

        current.Report = new(10, Closed: true);
        job.EndTurn(current);
        Assert.Equal((false, ShardState.Waiting, new ShardReport(0)), (job.IsFinished, old.State, old.Report));

        old.Report = new(12, Closed: true);
        job.EndTurn(old);
        Assert.Equal((Verdict.Unsatisfiable, 22), (job.Result!.Verdict, job.Result.Ticks));
    }
}
