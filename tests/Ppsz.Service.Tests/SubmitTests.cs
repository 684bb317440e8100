using System.Security.Cryptography;
using System.Text.Json;

namespace Ppsz.Service.Tests;

[Collection(nameof(SharedService))]
public sealed class SubmitTests(SharedService service)
{
    private HttpClient Http => service.Http;

    [Fact]
    public async Task A_job_is_accepted_with_its_address_and_then_answered()
    {
        var accepted = (await Http.SubmitAsync(Samples.Tiny)).Is(HttpStatusCode.Accepted);
        Assert.Equal($"/api/v1/jobs/{accepted.Id}", accepted.Response.Headers.Location?.ToString());
        Assert.Equal(("queued", "general"), (accepted.State, accepted["options.algorithm"]));
        Assert.Equal(
            ("3", "3", "2"), (accepted["formula.variables"], accepted["formula.clauses"], accepted["formula.width"]));

        var job = await Http.ReadAsync($"jobs/{accepted.Id}?wait=100");
        Assert.Equal(("completed", "satisfiable", Samples.TinyModel), (job.State, job.Verdict, job["result.model"]));
        Assert.Equal(accepted["createdAt"], job["createdAt"]);
        await service.Process.LogsAsync($"job {job.Id}");
    }

    [Theory]
    [InlineData(Samples.Tiny, "text/plain")]
    [InlineData(Samples.Tiny, "application/json")]
    [InlineData(Samples.Tiny, "multipart/form-data")]
    [InlineData("""{"clauses": [[1], [-1, 2], [-2, -3]]}""", "application/json")]
    [InlineData("\uFEFF {\"clauses\": [[1], [-1, 2], [-2, -3]], \"dimacs\": null}", "application/x-www-form-urlencoded")]
    [InlineData("""{"dimacs": "p cnf 3 3\n1 0\n-1 2 0\n-2 -3 0\n"}""", "application/json")]
    [InlineData("""{"assume": [1, -3], "clauses": [[-1, 2], [2, 3]], "proof": false, "timeLimit": 50.5}""", "application/json")]
    public async Task The_body_is_read_by_its_content(string body, string type)
    {
        var job = await Http.SendAsync("jobs?wait=100", Api.Body(body, type));
        Assert.Equal(Samples.TinyModel, job.Is(HttpStatusCode.OK)["result.model"]);
    }

    [Theory]
    [InlineData("p cnf 0 0\n", "satisfiable", "[]")]
    [InlineData("p cnf 4 1\n2 0\n", "satisfiable", "[-1,2,-3,-4]")]
    [InlineData("""{"clauses": []}""", "satisfiable", "[]")]
    [InlineData("""{"clauses": [[1], []]}""", "unsatisfiable", null)]
    public async Task Degenerate_formulas_are_answered(string body, string verdict, string? model)
    {
        var job = await Http.SolveAsync(body);
        Assert.Equal((verdict, model), (job.Verdict, job["result.model"]));
    }

    [Fact]
    public async Task Json_in_utf16_is_read_with_its_options()
    {
        var job = (await Http.SendAsync("jobs?wait=100", Fixture("utf16.json"))).Is(HttpStatusCode.OK);
        Assert.Equal(("[1,2]", "5"), (job["result.model"], job["options.timeLimit"]));
    }

    [Fact]
    public async Task A_small_archive_of_a_text_just_over_a_mebibyte_is_read()
    {
        var job = (await Http.SendAsync("jobs?wait=100", Fixture("far-match.xz"))).Is(HttpStatusCode.OK);
        Assert.Equal("[1,2,-3]", job["result.model"]);
    }

    [Fact]
    public async Task A_form_brings_a_name_and_options()
    {
        using var form = Api.Form(("C:\\formulas\\<b>ünï.cnf", Samples.Tiny));
        form.Add(new StringContent("100"), "wait");
        form.Add(new StringContent("7"), "priority");
        form.Add(new StringContent(""), "proof");
        var job = (await Http.SendAsync("jobs", form)).Is(HttpStatusCode.OK);
        Assert.Equal(("<b>ünï.cnf", "7", null), (job["name"], job["priority"], job["options.proof"]));
    }

    [Theory]
    [InlineData("{\"format\": \"dimacs\"}\n")]
    [InlineData("{draft}\n\u00a0")]
    public async Task Dimacs_under_a_title_in_braces_is_stored_as_it_is_and_solved(string title)
    {
        var text = title + Samples.Tiny;
        var hash = Convert.ToHexStringLower(SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(text)));
        foreach (var body in new[] { Api.Body(text), Api.Form(("a.cnf", text)) })
        {
            var job = (await Http.SendAsync("jobs?wait=100", body)).Is(HttpStatusCode.OK);
            Assert.Equal((Samples.TinyModel, hash), (job["result.model"], job["formula.sha256"]));
        }
    }

    [Fact]
    public async Task An_upload_of_several_chunks_comes_back_byte_for_byte()
    {
        var noise = new byte[7 << 20];
        new Random(1).NextBytes(noise);
        var upload = Samples.Gzip($"c {Convert.ToBase64String(noise)}\n{Samples.Tiny}");
        var job = (await Http.SendAsync("jobs?wait=100", new ByteArrayContent(upload))).Is(HttpStatusCode.OK);
        Assert.Equal(Samples.TinyModel, job["result.model"]);
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(upload)), job["formula.sha256"]);
        Assert.Equal(upload, await Http.GetByteArrayAsync($"/api/v1/jobs/{job.Id}/formula"));
    }

    [Fact]
    public async Task A_mended_formula_has_warnings_and_lenient_reaches_the_worker()
    {
        const string CutShort = "p cnf 3 5\n1 0\n-1 2 0\n-2 -3 0\n";
        (await Http.SubmitAsync(CutShort)).IsProblem(HttpStatusCode.BadRequest, "lenient");
        var job = await Http.SolveAsync(CutShort, "lenient=true");
        Assert.Equal(Samples.TinyModel, job["result.model"]);
        Assert.Contains("5", job["warnings.0"]);
    }

    [Fact]
    public async Task A_bad_formula_is_refused_with_its_place_and_makes_no_job()
    {
        var problem = (await Http.SubmitAsync("p cnf 2 2\n1 2 0\n1 ?? 0\n", "name=bad"))
            .IsProblem(HttpStatusCode.BadRequest, "line 3");
        Assert.Equal(("3", "3"), (problem["line"], problem["column"]));
        Assert.Contains("??", problem["cause"]);
        Assert.Equal(0, await service.Database.QueryAsync<long>("SELECT count(*) FROM ppsz.jobs WHERE name = 'bad'"));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("{}", "no formula")]
    [InlineData("""{"clauses": [[1]""", "not valid JSON")]
    [InlineData("""{"clauses": [[1]]} x""", "not valid JSON")]
    [InlineData("""{"clauses": [1, 2]}""", "Clause 1 is not a list")]
    [InlineData("""{"clauses": [[1], [2, 0]]}""", "Clause 2")]
    [InlineData("""{"clauses": [[1.5]]}""", "1.5")]
    [InlineData("""{"clauses": [["1"]]}""", "string")]
    [InlineData("""{"clauses": [[2000000000]]}""", "limit")]
    [InlineData("""{"clauses": [[1]], "dimacs": "1 0"}""", "two formulas")]
    [InlineData("""{"dimacs": 5}""", "must be a string")]
    [InlineData("""{"dimacs": "\ud800"}""", "Unicode")]
    [InlineData("""{"clauses": [[1]], "colour": "red"}""", "Unknown option 'colour'")]
    [InlineData("""{"clauses": [[1]], "name": {"a": 1}}""", "name")]
    [InlineData("""{"clauses": [[1]], "name": "a\u0000b"}""", "control character")]
    public async Task A_bad_body_is_refused_with_its_cause(string body, string words) =>
        (await Http.SubmitAsync(body)).IsProblem(HttpStatusCode.BadRequest, words);

    [Theory]
    [InlineData("timelimit=5", "timelimit")]
    [InlineData("algorithm=magic", "algorithm")]
    [InlineData("timeLimit=1,5", "timeLimit")]
    [InlineData("timeLimit=3601", "timeLimit")]
    [InlineData("wait=-1", "wait")]
    [InlineData("wait=NaN", "wait")]
    [InlineData("priority=101", "priority")]
    [InlineData("assume=4", "assume")]
    [InlineData("tau=2&tau=3", "tau")]
    public async Task A_bad_option_is_refused_by_name(string query, string option) =>
        Assert.Equal(
            option,
            (await Http.SubmitAsync(Samples.Tiny, query)).IsProblem(HttpStatusCode.BadRequest, option)["option"]);

    [Theory]
    [InlineData("""{"clauses": [[1]], "HUGE": 1}""")]
    [InlineData("""{"clauses": [[1]], "HUGE": {}}""")]
    [InlineData("""{"clauses": [[1]], "HUGE": ["a"]}""")]
    [InlineData("""{"clauses": [[1]], "algorithm": "HUGE"}""")]
    [InlineData("""{"clauses": [[1]], "wait": "HUGE"}""")]
    [InlineData("""{"clauses": [[1]], "proof": tHUGE}""")]
    [InlineData("""{"clauses": [["HUGE"]]}""")]
    [InlineData("p cnf 1 1\nHUGE 0\n")]
    [InlineData("--x\r\nHUGE\r\n\r\n\r\n--x--\r\n")]
    [InlineData("--x\r\nContent-Disposition: HUGE;;\r\n\r\n\r\n--x--\r\n")]
    [InlineData("--x\r\nContent-Disposition: form-data; name=HUGE\r\n\r\n1\r\n--x--\r\n")]
    public async Task An_error_quotes_only_a_little_of_the_body(string body)
    {
        var type = body.StartsWith('-') ? "multipart/form-data; boundary=x" : "text/plain";
        var problem = await Http.SendAsync("jobs", Api.Body(body.Replace("HUGE", new string('z', 10_000)), type));
        Assert.InRange(problem.IsProblem(HttpStatusCode.BadRequest, "zzz").Text.Length, 1, 1000);
    }

    [Theory]
    [InlineData("jobs?state=")]
    [InlineData("jobs?cursor=")]
    [InlineData("bounds?")]
    public async Task An_error_quotes_only_a_little_of_the_query(string start)
    {
        var problem = await Http.ReadAsync(start + new string('z', 5000));
        Assert.InRange(problem.IsProblem(HttpStatusCode.BadRequest, "zzz").Text.Length, 1, 1000);
    }

    [Fact]
    public async Task The_log_quotes_only_a_little_of_the_path()
    {
        (await Http.ReadAsync($"jobs/{new string('y', 5000)}")).Is(HttpStatusCode.NotFound);
        await service.Process.LogsAsync("yyy...yyy");
    }

    [Fact]
    public async Task The_log_has_a_job_id_without_the_white_space_around_it()
    {
        var id = Guid.NewGuid();
        (await Http.ReadAsync($"jobs/%0A{new string(' ', 2000)}{id}")).Is(HttpStatusCode.NotFound);
        await service.Process.LogsAsync($"ms, job {id}");
    }

    [Fact]
    public async Task A_broken_form_and_a_form_of_two_files_are_refused()
    {
        (await Http.SendAsync("jobs", Api.Body("--x\r\nnonsense", "multipart/form-data; boundary=x")))
            .IsProblem(HttpStatusCode.BadRequest, "malformed");
        (await Http.SendAsync("jobs", Api.Form(("a", Samples.Tiny), ("b", Samples.Tiny))))
            .IsProblem(HttpStatusCode.BadRequest, "batch");
    }

    [Fact]
    public async Task Retries_under_one_key_make_one_job_even_when_they_race()
    {
        const string Key = "Idempotency-Key: order-66";
        var hold = await Hold.CommitsAsync(service.Database, "INSERT ON ppsz.jobs");
        var tries = await hold.RaceAsync(
            Enumerable.Repeat(() => Http.StartJobAsync(Samples.Tiny, "name=once", Key), 8));
        Assert.Single(tries.Distinct());
        Assert.Equal(1, await service.Database.QueryAsync<long>("SELECT count(*) FROM ppsz.jobs WHERE name = 'once'"));
        (await Http.SubmitAsync("1 0\n", "name=once", Key)).IsProblem(HttpStatusCode.UnprocessableEntity, tries[0]);
        (await Http.SubmitAsync(Samples.Tiny, "name=once&proof=true", Key))
            .IsProblem(HttpStatusCode.UnprocessableEntity, tries[0]);
    }

    [Fact]
    public async Task A_batch_has_an_outcome_for_each_file_and_can_be_retried()
    {
        Task<Answer> Send() => Http.SendAsync(
            "jobs/batch?wait=100", Api.Form(("a.cnf", Samples.Tiny), ("b.cnf", "1 x 0\n"), ("c.cnf", "1 0\n-1 0\n")),
            "Idempotency-Key: three");
        var batch = (await Send()).Is(HttpStatusCode.OK);
        Assert.Equal(
            ("a.cnf", "200", Samples.TinyModel),
            (batch["items.0.name"], batch["items.0.status"], batch["items.0.job.result.model"]));
        Assert.Equal(
            ("b.cnf", "400", null), (batch["items.1.name"], batch["items.1.problem.status"], batch["items.1.job"]));
        Assert.Equal("unsatisfiable", batch["items.2.job.result.verdict"]);
        Assert.Equal(batch["items.2.job.id"], (await Send())["items.2.job.id"]);
    }

    [Fact]
    public async Task Every_listed_algorithm_solves_a_job()
    {
        var algorithms = (await Http.ReadAsync("algorithms")).Json.AsArray();
        Assert.Equal(
            "general",
            algorithms.Single(
                algorithm => algorithm!["default"]!.GetValueKind() == JsonValueKind.True)!["name"]!.ToString());
        foreach (var name in algorithms.Select(algorithm => algorithm!["name"]))
        {
            Assert.Equal(Samples.TinyModel, (await Http.SolveAsync(Samples.Tiny, $"algorithm={name}"))["result.model"]);
        }
    }

    private static ByteArrayContent Fixture(string name) =>
        new(File.ReadAllBytes(Checkout.PathOf($"tests/Ppsz.Core.Tests/Input/Fixtures/{name}")));
}
