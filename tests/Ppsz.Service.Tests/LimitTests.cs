namespace Ppsz.Service.Tests;

public sealed class LimitTests(TestCluster cluster, SharedApi api) : IClassFixture<SharedApi>
{
    [Fact]
    public async Task Each_limit_on_size_gives_a_refusal_that_names_it()
    {
        await using var service = await cluster.StartAsync(
            "Ppsz__Limits__MaxFormulaBytes=2000000", "Ppsz__Limits__MaxVariables=100000",
            "Ppsz__Limits__MaxJobMemoryBytes=5000000",
            "Ppsz__Limits__MaxProofBytes=100", "Ppsz__Limits__MaxBatchFiles=1");
        var http = service.Http;
        (await http.SubmitAsync(new string('c', 2_000_001)))
            .IsOverLimit(HttpStatusCode.RequestEntityTooLarge, "MaxFormulaBytes", "2000000");
        (await http.SubmitAsync(new string('c', 4_000_000), "", "Expect: 100-continue"))
            .IsOverLimit(HttpStatusCode.RequestEntityTooLarge, "MaxFormulaBytes");
        foreach (var dimacs in new[] { "p cnf 100001 1\n1 0\n", "-100001 0\n", "{\"clauses\": [[100001]]}" })
        {
            (await http.SubmitAsync(dimacs)).IsOverLimit(HttpStatusCode.BadRequest, "MaxVariables", "limit");
        }

        (await http.SubmitAsync(Samples.Tiny, "timeLimit=3601"))
            .IsOverLimit(HttpStatusCode.BadRequest, "MaxJobSeconds");
        (await http.SendAsync("sets", Api.Form([.. Enumerable.Repeat(("a", "1 0"), 200)])))
            .IsOverLimit(HttpStatusCode.BadRequest, "MaxBatchFiles");
        Assert.Null((await http.SubmitAsync("x1 0\n")).Is(HttpStatusCode.BadRequest)["setting"]);
        (await http.SubmitAsync(Samples.Text(Samples.Satisfiable(20_000))))
            .IsOverLimit(HttpStatusCode.RequestEntityTooLarge, "MaxJobMemoryBytes");
        (await http.SendAsync("jobs/batch", Api.Form(("a", "1 0"), ("b", "1 0"))))
            .IsOverLimit(HttpStatusCode.RequestEntityTooLarge, "MaxBatchFiles");

        var job = await http.SolveAsync(Samples.Text(Samples.Unsatisfiable(120)), "proof=true");
        Assert.Equal(("unsatisfiable", "false"), (job.Verdict, job["proof.available"]));
        Assert.Contains("MaxProofBytes", job["proof.reason"]);
        (await http.ReadAsync($"jobs/{job.Id}/proof")).IsProblem(HttpStatusCode.NotFound, "The verdict stands");
    }

    [Fact]
    public async Task Each_learner_beyond_two_counts_towards_the_memory_limit()
    {
        await using var service = await cluster.StartAsync(
            "Ppsz__Role=api", "Ppsz__Limits__MaxJobMemoryBytes=40000000");
        var http = service.Http;
        Assert.Equal("4", (await http.SubmitAsync(Samples.Tiny, "learners=4"))["options.learners"]);
        (await http.SubmitAsync(Samples.Tiny, "learners=5"))
            .IsProblem(HttpStatusCode.RequestEntityTooLarge, "fewer learners");
        (await http.SubmitAsync(Samples.Text(Samples.Satisfiable(4000)), "learners=4"))
            .IsProblem(HttpStatusCode.RequestEntityTooLarge, "fewer learners");
        (await http.SubmitAsync(Samples.Tiny, "learners=4&algorithm=general"))
            .IsProblem(HttpStatusCode.BadRequest, "without assist");
    }

    [Fact]
    public async Task Each_limit_on_number_holds_for_one_owner_at_a_time()
    {
        var database = await cluster.NewDatabaseAsync();
        await using var service = await database.StartAsync(
            "Ppsz__Role=api", "Ppsz__ApiKeys__ada=a", "Ppsz__ApiKeys__bob=b",
            "Ppsz__Limits__MaxUnfinishedJobs=2", "Ppsz__Limits__MaxOpenStreams=1",
            "Ppsz__Limits__MaxSubmissionsPerMinute=8");
        var http = service.Http;
        http.DefaultRequestHeaders.Add("X-Api-Key", "a");

        var hold = await Hold.CommitsAsync(database, "INSERT ON ppsz.jobs");
        var racers = await hold.RaceAsync(Enumerable.Repeat(() => http.SubmitAsync(Samples.Tiny), 6));
        var accepted = racers.Where(racer => racer.Status == HttpStatusCode.Accepted).ToList();
        Assert.Equal(2, accepted.Count);
        Assert.All(
            racers.Except(accepted), racer => racer.IsOverLimit(HttpStatusCode.TooManyRequests, "MaxUnfinishedJobs"));

        await using (var stream = await http.WatchAsync(accepted[0].Id))
        {
            (await http.ReadAsync($"jobs/{accepted[1].Id}/events"))
                .IsOverLimit(HttpStatusCode.TooManyRequests, "MaxOpenStreams");
            await http.SendAsync($"jobs/{accepted[0].Id}/cancel");
            await stream.LastAsync();
        }

        await Eventually.ReadAsync(
            () => http.ReadAsync($"jobs/{accepted[0].Id}/events"), again => again.Status == HttpStatusCode.OK);
        await http.StartJobAsync(Samples.Tiny);
        var hasty = await Eventually.ReadAsync(
            () => http.SubmitAsync(Samples.Tiny), refusal => refusal.Text.Contains("MaxSubmissionsPerMinute"));
        Assert.NotNull(hasty.Is(HttpStatusCode.TooManyRequests).Response.Headers.RetryAfter);
        await http.StartJobAsync(Samples.Tiny, "", "Authorization: Bearer b");
    }

    [Fact]
    public async Task Under_a_memory_cap_huge_and_highly_compressed_uploads_are_refused_and_the_service_lives()
    {
        await using var service = await cluster.StartAsync("DOTNET_GCHeapHardLimit=0xC000000");
        var http = service.Http;
        var blanks = Samples.Gzip(Samples.Tiny, new string(' ', 1 << 20), times: 300);
        var clauses = Samples.Gzip("", string.Concat(Enumerable.Repeat("1 2 3 0\n", 1 << 17)), times: 250);
        (await http.SendAsync("jobs", new ByteArrayContent(blanks)))
            .IsProblem(HttpStatusCode.RequestEntityTooLarge, "after decompression");
        (await http.SendAsync("jobs", new ByteArrayContent(clauses)))
            .IsProblem(HttpStatusCode.RequestEntityTooLarge, "memory");
        (await http.SendAsync("jobs", new ByteArrayContent(new byte[300 << 20]), "Expect: 100-continue"))
            .IsProblem(HttpStatusCode.RequestEntityTooLarge, "limit");
        Assert.Equal(Samples.TinyModel, (await http.SolveAsync(Samples.Tiny))["result.model"]);
    }

    [Fact]
    public async Task A_job_that_outgrows_its_worker_fails_with_the_cause_and_the_worker_goes_on()
    {
        var database = await api.EmptiedAsync();
        await using var worker = await database.StartAsync("Ppsz__Role=worker", "DOTNET_GCHeapHardLimit=0x8000000");
        var job = await api.Http.SolveAsync(Samples.Text(Samples.Unsatisfiable(500_000)));
        Assert.Equal("failed", job.State);
        Assert.Contains("memory", job["error"]);
        Assert.Equal(Samples.TinyModel, (await api.Http.SolveAsync(Samples.Tiny))["result.model"]);
    }

    [Fact]
    public async Task Retention_deletes_old_finished_jobs_only_when_it_is_on()
    {
        var database = await api.EmptiedAsync();
        var old = await api.Http.StartJobAsync(Samples.Tiny);
        var recent = await api.Http.StartJobAsync(Samples.Tiny);
        var waiting = await api.Http.StartJobAsync(Samples.Tiny);
        await api.Http.SendAsync($"jobs/{old}/cancel");
        await api.Http.SendAsync($"jobs/{recent}/cancel");
        await database.QueryAsync<object>($"""
            UPDATE ppsz.jobs SET created_at = now() - interval '9 years', finished_at = finished_at - interval '8 years'
            WHERE id <> '{recent}'
            """);
        await api.Http.ReadAsync($"jobs/{waiting}?wait=3");
        (await api.Http.ReadAsync($"jobs/{old}")).Is(HttpStatusCode.OK);

        await using var tidy = await database.StartAsync("Ppsz__Role=api", "Ppsz__RetentionDays=30");
        await database.UntilAsync("SELECT count(*) < 3 FROM ppsz.jobs");
        Assert.Equal(
            $"{recent} {waiting}",
            await database.QueryAsync<string>("SELECT string_agg(id::text, ' ' ORDER BY number) FROM ppsz.jobs"));
    }
}
