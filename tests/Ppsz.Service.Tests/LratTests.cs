namespace Ppsz.Service.Tests;

/// <summary>What may befall the turn that makes LRAT.</summary>
public sealed class LratTests(TestCluster cluster, SharedApi api) : IClassFixture<SharedApi>
{
    private static readonly Sample Small = new(Samples.Unsatisfiable(150), "proof=true&proofFormat=lrat");

    [Theory]
    [InlineData("MaxProofBytes", 60_000)]
    [InlineData("MaxJobMemoryBytes", 1_500_000)]
    public async Task The_verdict_stands_if_a_limit_prevents_lrat(string limit, int bytes)
    {
        await using var service = await cluster.StartAsync($"Ppsz__Limits__{limit}={bytes}");
        var formula = Samples.Unsatisfiable(limit == "MaxProofBytes" ? 150 : 260);
        var job = await service.Http.SolveAsync(Samples.Text(formula), "proofFormat=lrat&algorithm=general");
        Assert.Equal(("unsatisfiable", "false"), (job.Verdict, job["proof.available"]));
        Assert.Matches($"LRAT.*{limit}", job["proof.reason"]);
    }

    [Theory]
    [InlineData("kill", null)]
    [InlineData("pause", null)]
    [InlineData("cancel", "Only an unsatisfiable")]
    [InlineData("time", "time limit")]
    [InlineData("crashes", "lost its worker")]
    public async Task A_conversion_whose_worker_is_killed_goes_on_as_the_job_says(string trouble, string? reason)
    {
        var database = await api.EmptiedAsync();
        var id = await api.Http.StartJobAsync(Small.Dimacs, Small.Query);
        await KillInConversionAsync(database);
        Task<Answer>? steering = null;
        if (trouble == "time")
        {
            await database.QueryAsync<object>("UPDATE ppsz.shards SET worked_seconds = 1e6");
        }
        else if (trouble == "crashes")
        {
            await database.QueryAsync<object>("UPDATE ppsz.shards SET crashes = 1000");
        }
        else if (trouble is "pause" or "cancel")
        {
            // A pause answers only when the shard is back from its worker.
            steering = api.Http.SendAsync($"jobs/{id}/{trouble}");
            await api.Http.UntilAsync(id, job => job.State != "running");
        }

        // A lease that was short enough to wait for could also run out under a live worker on a busy machine.
        await database.QueryAsync<object>("UPDATE ppsz.shards SET lease_until = now()");
        if (steering is not null)
        {
            (await steering).Is(HttpStatusCode.OK);
            await api.Http.SendAsync($"jobs/{id}/resume");
        }

        await database.UntilAsync("SELECT state <> 'Running' FROM ppsz.shards");
        var needsWorker = await database.QueryAsync<bool>("SELECT state = 'Waiting' FROM ppsz.shards");
        await using var second = needsWorker ? await database.StartAsync("Ppsz__Role=worker") : null;
        var job = await api.Http.FinishedAsync(id);
        if (reason is null)
        {
            await Small.AssertSolvedAsync(api.Http, id);
        }
        else
        {
            Assert.Equal(trouble == "cancel" ? "unknown" : "unsatisfiable", job.Verdict);
            Assert.Contains(reason, job["proof.reason"]);
        }

        // The upload and the LRAT proof, if any, are all that stays.
        var blobs = await database.QueryAsync<long>("SELECT count(DISTINCT blob_id) FROM ppsz.chunks");
        Assert.Equal(job["proof.available"] == "true" ? 2 : 1, blobs);
    }

    /// <summary>A trigger feigns an outage for any chunk after the verdict, so the worker waits there.</summary>
    private static async Task KillInConversionAsync(TestDatabase database)
    {
        await database.QueryAsync<object>("""
            CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                IF EXISTS (SELECT FROM ppsz.shards WHERE report->'result' IS NOT NULL) THEN
                    RAISE EXCEPTION 'held' USING ERRCODE = 'admin_shutdown';
                END IF;
                RETURN NEW;
            END $$;
            CREATE TRIGGER hold BEFORE INSERT ON ppsz.chunks FOR EACH ROW EXECUTE FUNCTION hold()
            """);
        await using var worker = await database.StartAsync("Ppsz__Role=worker");
        await database.UntilAsync("SELECT state = 'Running' AND report->'result' IS NOT NULL FROM ppsz.shards");
        await worker.StopAsync("KILL");
        await database.QueryAsync<object>("DROP FUNCTION hold CASCADE");
    }
}
