namespace Ppsz.Service.Tests;

/// <summary>How jobs are found, named and streamed.</summary>
[Collection(nameof(SharedService))]
public sealed class ViewTests(SharedService service)
{
    private HttpClient Http => service.Http;

    [Fact]
    public async Task A_search_by_name_has_no_wildcards_and_combines_with_the_verdict()
    {
        foreach (var (name, assume) in new[] { ("Find%1", 1), ("find_2", 3), (@"find\3'", 1), ("findx4", 3) })
        {
            await Http.SolveAsync(Samples.Tiny, $"name={Uri.EscapeDataString(name)}&assume={assume}");
        }

        Assert.Equal("Find%1", await NamesAsync("name=fIND%25"));
        Assert.Equal("find_2", await NamesAsync("name=find_"));
        Assert.Equal(@"find\3'", await NamesAsync("name=ind%5C"));
        Assert.Equal("findx4 find_2", await NamesAsync("name=find&verdict=unsatisfiable"));
        (await Http.ReadAsync("jobs?verdict=sat")).IsProblem(HttpStatusCode.BadRequest, "one of satisfiable");
        (await Http.ReadAsync("jobs?set=1")).IsProblem(HttpStatusCode.BadRequest, "id of a set");
        (await Http.ReadAsync("jobs?name=%00")).IsProblem(HttpStatusCode.BadRequest, "control character");

        async Task<string> NamesAsync(string query) => (await Http.ReadAsync($"jobs?{query}")).Each("name");
    }

    /// <summary>The tests' database has the locale C, which knows the cases of no letter beyond ASCII.</summary>
    [Theory]
    [InlineData("ÄRGER 1", "ärger 1")]
    [InlineData("A\u0308rger 2", "äRGER 2")]
    [InlineData("ΟΔΟΣ", "οδος")]
    [InlineData("задача (1).cnf", "ЗАДАЧА (1).")]
    [InlineData("[a]*|^$😀", "[A]*|^$😀")]
    public async Task A_search_finds_a_name_in_any_case(string name, string text)
    {
        var id = await Http.StartJobAsync(Samples.Tiny, $"name={Uri.EscapeDataString(name)}");
        Assert.Equal(id, (await Http.ReadAsync($"jobs?name={Uri.EscapeDataString(text)}")).Each("id"));
    }

    [Fact]
    public async Task A_search_finds_a_job_by_its_id_and_by_what_the_page_calls_it()
    {
        await Http.SolveAsync(Samples.Tiny);
        var id = await Http.StartJobAsync(Samples.Tiny);
        foreach (var text in new[] { id, id.ToUpperInvariant(), id[..18], id[^8..], $"Job {id[^8..]}", $" {id} " })
        {
            Assert.Equal(id, (await Http.ReadAsync($"jobs?name={Uri.EscapeDataString(text)}")).Each("id"));
        }

        Assert.DoesNotContain(id, (await Http.ReadAsync($"jobs?name={id[..2]}")).Each("id"));
    }

    [Theory]
    [InlineData("hole.cnf.gz", "hole")]
    [InlineData("v1.2 größe", "v1.2 größe")]
    [InlineData("../.a\"b\u202E.CNF", "a_b_")]
    public async Task Downloads_are_named_after_the_formula(string name, string stem)
    {
        var id = (await Http.SolveAsync(Samples.Tiny, $"assume=3&proof&name={Uri.EscapeDataString(name)}")).Id;
        foreach (var (route, extension) in new[] { ("proof", "drat"), ("result", "result.json") })
        {
            var headers = (await Http.ReadAsync($"jobs/{id}/{route}")).Response.Content.Headers;
            Assert.Equal($"{stem}.{extension}", headers.ContentDisposition?.FileNameStar);
        }
    }

    [Theory]
    [InlineData("", "assume", "options.assume result.assumptions result.failedAssumptions")]
    [InlineData("analysis=count", "project", "options.project")]
    [InlineData("analysis=trace", "order", "options.order")]
    [InlineData("analysis=critical-tree&variable=1", "solution", "options.solution")]
    public async Task Progress_events_leave_out_long_lists_and_the_last_event_has_them(
        string query, string option, string omitted)
    {
        var all = Enumerable.Range(1, 1000).ToList();
        var clauses = option == "assume"
            ? $"[{string.Join(',', all.Select(variable => -variable))}]"
            : string.Join(',', all.Select(variable => $"[{variable}]"));
        var list = $"[{string.Join(',', all)}]";
        var id = (await Http.SolveAsync($$"""{"clauses": [{{clauses}}], "{{option}}": {{list}}}""", query)).Id;

        await using var events = await Http.WatchAsync(id);
        await events.MoveNextAsync();
        var progress = events.Current.Job;
        Assert.Equal(omitted, string.Join(' ', progress.Json["omitted"]!.AsArray()));
        Assert.DoesNotContain("999,1000", progress.Text);
        Assert.Equal(list, (await events.LastAsync()).Job[$"options.{option}"]);
    }
}
