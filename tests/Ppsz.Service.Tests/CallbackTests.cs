using System.Security.Cryptography;
using System.Text;

namespace Ppsz.Service.Tests;

public sealed class CallbackTests(TestCluster cluster)
{
    private const string Secret = "a secret that only the tests use";

    [Fact]
    public async Task The_finished_job_is_posted_signed_and_again_after_a_redirect_that_is_not_followed()
    {
        var tries = 0;
        await using var receiver = await Receiver.StartAsync(http =>
        {
            if (Interlocked.Increment(ref tries) == 1)
            {
                http.Response.Redirect("/elsewhere");
            }

            return Task.CompletedTask;
        });
        var database = await cluster.NewDatabaseAsync();
        await using var node = await database.StartAsync(Allowing(receiver));
        var job = await node.Http.SolveAsync(Samples.Tiny, $"callback={receiver.Origin}/hook?token=private");

        Delivery[] deliveries = [await receiver.NextAsync(), await receiver.NextAsync()];
        foreach (var (path, headers, body) in deliveries)
        {
            Assert.Equal("/hook?token=private", path);
            Assert.Equal($"PpszService/{GetType().Assembly.GetName().Version?.ToString(3)}", headers["User-Agent"]);
            Assert.True(System.Text.Json.Nodes.JsonNode.DeepEquals(job.Json, (job with { Text = body }).Json), body);
            var signature = HMACSHA256.HashData(
                Encoding.UTF8.GetBytes(Secret), Encoding.UTF8.GetBytes($"{headers["X-Ppsz-Timestamp"]}.{body}"));
            Assert.Equal($"sha256={Convert.ToHexStringLower(signature)}", headers["X-Ppsz-Signature"]);
        }

        Assert.Single(deliveries.DistinctBy(delivery => delivery.Headers["X-Ppsz-Delivery"]));
        await database.UntilAsync("SELECT bool_and(statename = 'Succeeded') FROM hangfire.job");
        await node.LogsAsync("The receiver answered 302");
        Assert.DoesNotContain("private", node.Log);
    }

    [Fact]
    public async Task A_job_too_large_for_a_proxy_is_posted_without_its_large_parts_and_names_them()
    {
        await using var receiver = await Receiver.StartAsync(_ => Task.CompletedTask);
        await using var node = await cluster.StartAsync(Allowing(receiver));
        var assumptions = string.Join(',', Enumerable.Range(1, 200_000));
        (string Input, string? Omitted)[] cases =
        [
            ("p cnf 100000 1\n1 0\n", null),
            ("p cnf 200000 1\n1 0\n", """["result.model"]"""),
            ($$"""{"clauses": [[200000]], "assume": [{{assumptions}}]}""",
                """["options.assume","result.assumptions","result.model"]"""),
            ("p inccnf\n100000 0\na 1 0\na 2 0\n", """["result.model","result.queries"]"""),
        ];
        foreach (var (input, omitted) in cases)
        {
            var job = await node.Http.SolveAsync(input, $"callback={receiver.Origin}");
            var posted = job with { Text = (await receiver.NextAsync()).Body };
            Assert.InRange(posted.Text.Length, 0, 1 << 20);
            Assert.Equal((job.Id, "satisfiable", omitted), (posted.Id, posted.Verdict, posted["omitted"]));
            Assert.Equal(omitted is null ? job["result.model"] : null, posted["result.model"]);
        }
    }

    [Fact]
    public async Task Searches_go_on_while_a_receiver_hangs()
    {
        var release = new TaskCompletionSource();
        await using var receiver = await Receiver.StartAsync(_ => release.Task);
        await using var node = await cluster.StartAsync(Allowing(receiver));
        await node.Http.SendAsync(
            $"jobs/{await node.Http.StartJobAsync(Samples.Endless, $"callback={receiver.Origin}")}/cancel");
        Assert.Contains("\"cancelled\"", (await receiver.NextAsync()).Body);

        // The only worker would be free again only after the post had timed out.
        await node.Http.SolveAsync(Samples.Tiny);
        Assert.DoesNotContain("was not posted", node.Log);
        release.SetResult();
    }

    [Fact]
    public async Task A_callback_waits_for_a_process_that_sends_and_goes_only_where_that_one_allows()
    {
        await using var kept = await Receiver.StartAsync(_ => Task.CompletedTask);
        await using var dropped = await Receiver.StartAsync(_ => Task.CompletedTask);
        var database = await cluster.NewDatabaseAsync();
        string id;
        await using (var api = await database.StartAsync(
            [.. Allowing(kept), $"Ppsz__Callbacks__AllowedOrigins__1={dropped.Origin}", "Ppsz__Role=api"]))
        {
            await api.Http.StartJobAsync(Samples.Tiny, $"callback={dropped.Origin}");
            id = (await api.Http.SendAsync($"sets?callback={kept.Origin}", Api.Body(Samples.Tiny))).Id;
        }

        await using var plain = await database.StartAsync();
        await database.UntilAsync("SELECT bool_and(finished_at IS NOT NULL) FROM ppsz.jobs");
        (await plain.Http.SubmitAsync(Samples.Tiny, $"callback={kept.Origin}"))
            .IsProblem(HttpStatusCode.BadRequest, "callback is off");

        await using var sender = await database.StartAsync(Allowing(kept));
        Assert.Contains(id, (await kept.NextAsync()).Body);
        await sender.LogsAsync("no longer allowed");
        string[] others =
        [
            dropped.Origin, kept.Origin.Replace("http:", "https:"), kept.Origin.Replace("//", "//user@"),
            $"{kept.Origin}@{dropped.Origin["http://".Length..]}", "/hook", $"{kept.Origin}/%0A",
        ];
        foreach (var url in others)
        {
            (await sender.Http.SubmitAsync(Samples.Tiny, $"callback={url}"))
                .IsProblem(HttpStatusCode.BadRequest, "callback");
        }
    }

    [Theory]
    [InlineData("http://127.0.0.1/hook", Secret, "AllowedOrigins")]
    [InlineData("http://127.0.0.1", "", "Secret")]
    public async Task A_bad_setting_stops_the_start(string origin, string secret, string setting)
    {
        var refusal = await Assert.ThrowsAsync<InvalidOperationException>(() => cluster.StartAsync(
            $"Ppsz__Callbacks__AllowedOrigins__0={origin}", $"Ppsz__Callbacks__Secret={secret}"));
        Assert.Contains($"Ppsz__Callbacks__{setting} is wrong", refusal.Message);
    }

    private static string[] Allowing(Receiver receiver) =>
        [$"Ppsz__Callbacks__AllowedOrigins__0={receiver.Origin}", $"Ppsz__Callbacks__Secret={Secret}"];
}
