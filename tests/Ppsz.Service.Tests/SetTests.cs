using System.IO.Compression;
using System.Text;
using Ppsz.Service.Sets;
using Ppsz.Service.Storage;
using static Ppsz.Service.Tests.Support.Archives;

namespace Ppsz.Service.Tests;

[Collection(nameof(SharedService))]
public sealed class SetTests(SharedService service, TestCluster cluster)
{
    private const string Contradiction = "p cnf 1 2\n1 0\n-1 0\n";

    private static readonly byte[] Tiny = Bytes(Samples.Tiny);

    private HttpClient Http => service.Http;

    [Fact]
    public async Task Each_file_gets_a_job_for_each_algorithm_and_a_bad_one_holds_up_no_other()
    {
        var form = Api.Form(
            ("a.cnf", Samples.Tiny), ("bad.cnf", "p cnf 1 1\nx1 0\n"), ("a.cnf", Contradiction),
            ("c.cnf", Samples.Endless));
        var set =
            await Http.SendAsync("sets?algorithms=general,portfolio&timeLimit=900&tickLimit=100000&wait=100", form);
        set.Is(HttpStatusCode.OK);
        Assert.Equal($"/api/v1/sets/{set.Id}", $"{set.Response.Headers.Location}");
        Assert.Equal(("completed", "3", "6"), (set.State, set["files"], set["progress.finished"]));
        Assert.Equal("bad.cnf", set.Each("name", "refused"));
        Assert.StartsWith("line 2", set["refused.0.detail"]);
        Assert.Equal(("2 2", "1 1"), (set.Each("solved", "algorithms"), set.Each("unsatisfiable", "algorithms")));

        var rows = await Http.ReadAsync($"sets/{set.Id}/results");
        Assert.Equal("0 0 1 1 2 2", rows.Each("file"));
        Assert.Equal("general portfolio general portfolio general portfolio", rows.Each("algorithm"));
        Assert.Equal("satisfiable satisfiable unsatisfiable unsatisfiable unknown unknown", rows.Each("verdict"));
        var seconds = rows.Json["items"]!.AsArray().Select(row => (double)row!["seconds"]!).ToList();
        Assert.Equal((seconds[0] + seconds[2] + 1800) / 3, (double)set.Json["algorithms"]![0]!["par2"]!, 0.001);

        var job = await Http.ReadAsync($"jobs/{rows["items.5.jobId"]}");
        Assert.Equal((set.Id, rows["items.5.ticks"]), (job["set"], job["result.ticks"]));
        Assert.Equal("c.cnf c.cnf", (await Http.ReadAsync($"jobs?set={set.Id}&verdict=unknown")).Each("name"));
        (await Http.SendAsync($"sets/{set.Id}/cancel")).IsProblem(HttpStatusCode.Conflict, "completed");
    }

    [Theory]
    [InlineData("tar")]
    [InlineData("tgz")]
    [InlineData("zip")]
    public async Task An_archive_gives_its_files_and_its_paths_are_only_names(string kind)
    {
        (string, byte[]?)[] files =
        [
            ("./in/", null), ("./in/a.cnf.gz", Gzip(Tiny)), ("../../b\t.cnf", Bytes(Contradiction)), ("link", null),
            ("__MACOSX/x", Tiny), ("in/._a.cnf.gz", Tiny),
        ];
        var body = kind == "zip" ? Zip(CompressionLevel.Fastest, files) : kind == "tar" ? Tar(files) : Gzip(Tar(files));
        var set = (await Http.SendAsync("sets?wait=100", new ByteArrayContent(body))).Is(HttpStatusCode.OK);
        var rows = await Http.ReadAsync($"sets/{set.Id}/results");
        Assert.Equal(("in/a.cnf.gz ../../b.cnf", "link"), (rows.Each("name"), set.Each("name", "refused")));
        Assert.Equal("satisfiable unsatisfiable", rows.Each("verdict"));
        Assert.Equal(Gzip(Tiny), await Http.GetByteArrayAsync($"/api/v1/jobs/{rows["items.0.jobId"]}/formula"));
        var formula = await Http.ReadAsync($"jobs/{rows["items.1.jobId"]}/formula");
        Assert.Equal("b.cnf", formula.Response.Content.Headers.ContentDisposition?.FileNameStar);
    }

    [Fact]
    public async Task A_damaged_archive_never_passes_for_a_whole_one()
    {
        // Without a header, any whole number of its lines is a formula.
        var tar = Tar(("a.cnf", Tiny), ("b.cnf", Bytes(string.Concat(Enumerable.Repeat("1 0\n", 1024)))));
        var tgz = Gzip(tar);
        tgz[^5] ^= 1;
        foreach (var body in new[] { tar[..^2048], tar[..^1024], tgz, [.. tar, .. tar] })
        {
            (await Http.SendAsync("sets", new ByteArrayContent(body))).IsProblem(HttpStatusCode.BadRequest, "damaged");
        }

        var zip = Zip(CompressionLevel.NoCompression, ("a.cnf", Bytes("1 0\n")), ("b.cnf", Tiny));
        zip[zip.AsSpan().IndexOf("1 0\n"u8)] = (byte)'2';
        var form = Api.Form(("c.cnf", Samples.Tiny));
        form.Add(new ByteArrayContent(zip), "file", "one-bad.zip");
        form.Add(new ByteArrayContent(zip[..^9]), "file", "short.zip");
        var set = (await Http.SendAsync("sets", form)).Is(HttpStatusCode.Accepted);
        Assert.Equal(("2", "a.cnf short.zip"), (set["files"], set.Each("name", "refused")));
    }

    [Fact]
    public async Task No_name_in_the_csv_becomes_a_formula_or_another_cell()
    {
        string[] names = ["=1+1", " +a", "-b", "@c", "d,\"e\"", "f;=2"];
        var body = new ByteArrayContent(Tar([.. names.Select(name => (name, (byte[]?)Tiny))]));
        var set = await Http.SendAsync("sets?name=week.tar.gz", body);
        var csv = await Http.ReadAsync($"sets/{set.Id}/results", "Accept: text/csv");
        var lines = csv.Text.Split("\r\n");
        Assert.StartsWith("name,algorithm,", lines[0]);
        Assert.Equal(
            ["'=1+1", "' +a", "'-b", "'@c", "\"d,\"\"e\"\"\"", "\"f;'=2\"", ""],
            lines[1..].Select(line => line.Split(",general,")[0]));
        Assert.Equal("week.csv", csv.Response.Content.Headers.ContentDisposition?.FileNameStar);
    }

    [Theory]
    [InlineData("algorithms=general,nope", "not 'nope'")]
    [InlineData("algorithms=general&algorithm=general", "beside")]
    [InlineData("algorithms=portfolio,general&learners=3", "does not apply")]
    [InlineData("analysis=count", "Unknown option")]
    [InlineData("assume=9", "a.cnf: assume has 9")]
    public async Task A_bad_option_makes_no_set(string query, string cause) =>
        (await Http.SendAsync($"sets?{query}", Api.Form(("a.cnf", Samples.Tiny))))
            .IsProblem(HttpStatusCode.BadRequest, cause);

    [Fact]
    public async Task A_retry_gets_the_same_set_and_another_request_is_refused()
    {
        var hold = await Hold.CommitsAsync(service.Database, "INSERT ON ppsz.sets");
        var tries = await hold.RaceAsync(Enumerable.Repeat(() => SendAsync("general", Samples.Tiny), 4));
        Assert.Single(tries.Select(set => set.Is(HttpStatusCode.Accepted).Id).Distinct());
        (await SendAsync("general", Contradiction)).IsProblem(HttpStatusCode.UnprocessableEntity, tries[0].Id);
        (await SendAsync("general,portfolio", Samples.Tiny)).IsProblem(HttpStatusCode.UnprocessableEntity, tries[0].Id);

        Task<Answer> SendAsync(string algorithms, string dimacs) =>
            Http.SendAsync($"sets?algorithms={algorithms}", Api.Form(("a.cnf", dimacs)), "Idempotency-Key: a set");
    }

    [Fact]
    public async Task Only_its_owner_lists_cancels_and_deletes_a_set_and_nothing_is_left()
    {
        const string Ada = "X-Api-Key: ada", Bob = "X-Api-Key: bob";
        var database = await cluster.NewDatabaseAsync();
        await using var node = await database.StartAsync("Ppsz__ApiKeys__ada=ada", "Ppsz__ApiKeys__bob=bob");
        var http = node.Http;
        var older = await http.SendAsync("sets?wait=100", Api.Body(Samples.Tiny), Ada);
        var id = (await http.SendAsync("sets?algorithms=general,portfolio&wait=0.1", Api.Body(Samples.Endless), Ada))
            .Is(HttpStatusCode.Accepted).Id;

        var page = await http.ReadAsync("sets?limit=1", Ada);
        Assert.Equal(id, page.Each("id"));
        Assert.Equal(older.Id, (await http.ReadAsync($"sets?cursor={page["nextCursor"]}", Ada)).Each("id"));
        (await http.ReadAsync("sets")).Is(HttpStatusCode.Unauthorized);
        Assert.Equal("", (await http.ReadAsync("sets", Bob)).Each("id"));
        Assert.Equal("", (await http.ReadAsync($"jobs?set={id}", Bob)).Each("id"));
        var job = (await http.ReadAsync("jobs", Ada))["items.0.id"];
        foreach (var call in (string[])[$"GET sets/{id}?wait=3600", $"GET sets/{id}/results", $"POST sets/{id}/cancel",
            $"DELETE sets/{id}", $"POST jobs/{job}/rerun"])
        {
            (await http.CallAsync(new(call.Split(' ')[0]), call.Split(' ')[1], null, Bob)).Is(HttpStatusCode.NotFound);
        }

        var waiting = http.ReadAsync($"sets/{id}?wait=3600", Ada);
        var cancelled = await http.SendAsync($"sets/{id}/cancel", null, Ada);
        Assert.Equal(("cancelled", "2"), (cancelled.State, cancelled["progress.cancelled"]));
        Assert.Equal("cancelled", (await waiting).State);
        (await http.SendAsync($"sets/{id}/cancel", null, Ada)).Is(HttpStatusCode.OK);
        foreach (var each in new[] { id, older.Id })
        {
            (await http.CallAsync(HttpMethod.Delete, $"sets/{each}", null, Ada)).Is(HttpStatusCode.NoContent);
        }

        Assert.Equal(0, await RowsAsync(database));
    }

    [Fact]
    public async Task A_page_of_sets_takes_as_many_queries_as_one_set_and_has_the_score_of_each()
    {
        var database = await cluster.NewDatabaseAsync();
        await using var node = await database.StartAsync();
        for (var limit = 101; limit <= 104; limit++)
        {
            var files = Api.Form(("a", Samples.Tiny), ("b", Contradiction), ("c", Samples.Endless));
            (await node.Http.SendAsync($"sets?timeLimit={limit}&tickLimit=100000&wait=100", files))
                .Is(HttpStatusCode.OK);
        }

        // The list is quick because it sums up copies of the rows. No job counts for more than twice the limit.
        await database.UntilAsync("SELECT bool_and(has_outcome) FROM ppsz.jobs");
        await database.QueryAsync<object>("UPDATE ppsz.outcomes SET seconds = CASE name WHEN 'a' THEN 2 ELSE 1000 END");
        var owner = (await database.QueryAsync<string>("SELECT owner FROM ppsz.sets"))!;
        var store = new Database(database.ConnectionString);
        await using var connections = store.Source;
        var owned = new OwnerSets(http: null!, owner, new SetStore(store), commands: null!, feed: null!);

        var page = await owned.ListAsync(long.MaxValue, 4);
        Assert.Equal([139.333, 138, 136.667, 135.333], page.Items.Select(set => set.Algorithms.Single().Par2));
        Assert.All(page.Items, set => Assert.Equal((3, 2), (set.Files, set.Algorithms[0].Solved)));
        Assert.InRange(await QueriesAsync(4), 1, await QueriesAsync(1));

        Task<int> QueriesAsync(int size) => RoundTrips.OfAsync(() => owned.ListAsync(long.MaxValue, size));
    }

    [Fact]
    public async Task A_set_over_a_limit_stores_nothing()
    {
        var database = await cluster.NewDatabaseAsync();
        await using var node = await database.StartAsync(
            "Ppsz__Role=api", "Ppsz__Limits__MaxBatchFiles=3", "Ppsz__Limits__MaxSetBytes=300000",
            "Ppsz__Limits__MaxFormulaBytes=200000", "Ppsz__Limits__MaxUnfinishedJobs=4");
        var large = Bytes(new StringBuilder().Insert(0, "1 0\n", 40_000).ToString());
        await RefusesAsync(Tar(("a", Tiny), ("b", Tiny), ("c", Tiny), ("d", Tiny)), "MaxBatchFiles");
        await RefusesAsync(Tar(("a", Gzip(large)), ("b", Gzip(large))), "MaxSetBytes");
        await RefusesAsync(Zip(CompressionLevel.Optimal, ("a", large), ("b", large)), "MaxSetBytes");
        await RefusesAsync(Gzip(Tar(("a", Tiny), ("._passed-over", new byte[3 << 20]))), "MaxSetBytes");
        await RefusesAsync(Tar(("a", Tiny), ("b", Tiny), ("c", Tiny)), "MaxUnfinishedJobs");
        Assert.Equal(0, await RowsAsync(database));

        var set = await SendAsync(Gzip(Tar(("a", [.. large, .. large]), ("b", Tiny))));
        Assert.Equal(
            ("queued", "413", "MaxFormulaBytes"), (set.State, set["refused.0.status"], set["refused.0.setting"]));
        var before = await RowsAsync(database);
        (await SendAsync(Tar(("a", Tiny), ("b", Tiny))))
            .IsOverLimit(HttpStatusCode.TooManyRequests, "MaxUnfinishedJobs");
        Assert.Equal(before, await RowsAsync(database));

        Task<Answer> SendAsync(byte[] body) =>
            node.Http.SendAsync("sets?algorithms=general,portfolio", new ByteArrayContent(body));

        async Task RefusesAsync(byte[] body, string setting) =>
            (await SendAsync(body)).IsOverLimit(HttpStatusCode.RequestEntityTooLarge, setting);
    }

    [Fact]
    public async Task A_shared_formula_outlives_the_expiry_of_a_job_and_goes_with_the_last_as_the_set_does()
    {
        var database = await cluster.NewDatabaseAsync();
        await using var node = await database.StartAsync("Ppsz__RetentionDays=1");
        var set = await node.Http.SendAsync("sets?algorithms=general,portfolio&wait=100", Api.Body(Samples.Tiny));
        var rows = await node.Http.ReadAsync($"sets/{set.Id}/results");
        Assert.Equal(1, await database.QueryAsync<long>("SELECT count(*) FROM ppsz.chunks WHERE shard IS NULL"));

        const string Age = "UPDATE ppsz.jobs SET finished_at = now() - interval '2 days'";
        await database.QueryAsync<object>($"{Age} WHERE id = '{rows["items.0.jobId"]}'");
        await database.UntilAsync("SELECT count(*) = 1 FROM ppsz.jobs");
        Assert.Equal(Samples.Tiny, (await node.Http.ReadAsync($"jobs/{rows["items.1.jobId"]}/formula")).Text);

        await database.QueryAsync<object>(Age);
        await Eventually.ReadAsync(() => RowsAsync(database), count => count == 0);
    }

    private static Task<long> RowsAsync(TestDatabase database) => database.QueryAsync<long>(
        "SELECT (SELECT count(*) FROM ppsz.sets) + (SELECT count(*) FROM ppsz.jobs) + (SELECT count(*) FROM ppsz.chunks)");
}
