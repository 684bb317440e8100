using Ppsz.Core;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Search;
using Ppsz.Service.Memory;

namespace Ppsz.Service.Tests;

public sealed class MemoryTests(TestCluster cluster, SharedApi api) : IClassFixture<SharedApi>
{
    private const string Heap = "DOTNET_GCHeapHardLimit=0xA000000";

    [Fact]
    public async Task A_search_that_grows_past_the_limit_ends_unknown_where_the_library_says()
    {
        const long Limit = 1_500_000;
        await using var service = await cluster.StartAsync($"Ppsz__Limits__MaxJobMemoryBytes={Limit}");
        var job = await service.Http.SolveAsync(Samples.Pigeons, "algorithm=portfolio&tickLimit=2000000000");
        Assert.Equal(("completed", "unknown", "memoryLimit"), (job.State, job.Verdict, job["result.reason"]));

        using var text = await service.Http.GetStreamAsync($"/api/v1/jobs/{job.Id}/formula");
        var options = new SolveOptions { Algorithm = "portfolio" };
        var expected = Solver.Solve(DimacsReader.Read(text).Formula, options, new() { MaxMemoryBytes = Limit });
        Assert.Equal(expected.Ticks, job.Ticks);
    }

    [Fact]
    public async Task Searches_that_do_not_fit_together_take_turns_though_a_slot_is_free()
    {
        var database = await api.EmptiedAsync();
        await using var worker = await database.StartAsync(
            "Ppsz__Role=worker", "Ppsz__Workers__Count=2", "Ppsz__Workers__TurnSeconds=0.2", Heap);

        // Each is estimated at two thirds of the room.
        var first = await api.Http.StartJobAsync(Samples.Pigeons, "learners=6");
        var second = await api.Http.StartJobAsync(Samples.Pigeons, "learners=6");
        await database.UntilAsync("SELECT bool_and(attempt > 2 AND (progress->>'ticks')::bigint > 0) FROM ppsz.shards");
        Assert.Equal(Samples.TinyModel, (await api.Http.SolveAsync(Samples.Tiny))["result.model"]);
        foreach (var id in new[] { first, second })
        {
            Assert.Equal("cancelled", (await api.Http.SendAsync($"jobs/{id}/cancel")).State);
        }
    }

    [Fact]
    public async Task A_job_that_is_too_large_for_the_heap_takes_no_neighbour_with_it()
    {
        var database = await api.EmptiedAsync();
        await using var worker = await database.StartAsync("Ppsz__Role=worker", "Ppsz__Workers__Count=3", Heap);
        var neighbour = await api.Http.StartJobAsync(Samples.Endless);
        await api.Http.UntilAsync(neighbour, job => job.Ticks > 0);

        // With a false record of its size it is let in beside the neighbour, as a search whose estimate is too low is.
        worker.Signal("STOP");
        var large = await api.Http.StartJobAsync(Samples.Text(Samples.Unsatisfiable(500_000)));
        await database.QueryAsync<object>($$"""
            UPDATE ppsz.jobs SET formula = (formula::jsonb || '{"variables":1,"clauses":1,"literals":1}')::json
            WHERE id = '{{large}}'
            """);
        worker.Signal("CONT");

        Assert.Contains("memory", (await api.Http.FinishedAsync(large))["error"]);
        Assert.Contains("goes back to the queue: The process ran out of memory.", worker.Log);
        var ticks = (await api.Http.ReadAsync($"jobs/{neighbour}")).Ticks;
        var after = await api.Http.UntilAsync(neighbour, job => job.Ticks > ticks || job.State != "running");
        Assert.Equal("running", after.State);
    }

    [Fact]
    public async Task Uploads_that_fill_the_heap_beside_a_job_are_told_to_come_back_and_the_job_goes_on()
    {
        await using var service = await cluster.StartAsync(Heap);
        var http = service.Http;
        var id = await http.StartJobAsync(Samples.Pigeons, "learners=9");
        await http.UntilAsync(id, job => job.Ticks > 0);
        var clauses = Samples.Gzip("", string.Concat(Enumerable.Repeat("1 2 3 0\n", 1 << 17)), times: 120);
        var refusal = await http.SendAsync("sets", new ByteArrayContent(clauses));
        Assert.NotNull(refusal.IsProblem(HttpStatusCode.ServiceUnavailable, "memory").Response.Headers.RetryAfter);

        var ticks = (await http.ReadAsync($"jobs/{id}")).Ticks;
        Assert.Equal("running", (await http.UntilAsync(id, job => job.Ticks > ticks || job.State != "running")).State);
    }

    [Fact]
    public void A_search_is_not_to_blame_for_a_full_heap_beside_an_upload_or_just_after_one()
    {
        var room = new MemoryRoom(1L << 30);
        using (var search = room.TryTake(room.Bytes)!)
        {
            room.ShelterFromUploads();
            Assert.True(search.IsWholeRoom);
            using (var upload = room.TryTakeForUpload()!)
            {
                Assert.Equal((false, false), (search.IsWholeRoom, upload.IsAlone));
            }

            Assert.False(search.IsWholeRoom);
            room.ShelterFromUploads();
        }

        using var again = room.TryTake(room.Bytes)!;
        Assert.Null(room.TryTakeForUpload());
        Assert.True(again.IsWholeRoom);
    }

    [Fact]
    public void A_search_that_outgrows_its_place_makes_way_unless_it_is_alone()
    {
        var room = new MemoryRoom(1L << 30);
        using var growing = room.TryTake(room.Bytes / 2)!;
        using (var other = room.TryTake(room.Bytes / 4)!)
        {
            Assert.Null(room.TryTake(room.Bytes / 2));
            Assert.True(growing.TryGrowTo(room.Bytes * 2 / 3));
            Assert.False(growing.TryGrowTo(room.Bytes * 4 / 5));
            Assert.True(other.TryGrowTo(0));
        }

        Assert.True(growing.TryGrowTo(2 * room.Bytes));
        Assert.Equal(room.Bytes, growing.Bytes);
    }
}
