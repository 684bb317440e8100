using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Proofs.Checking;

namespace Ppsz.Service.Tests;

/// <summary>
/// Opens a database that a release really filled. Its fixtures are the output of <c>pg_dump --inserts --no-owner</c>
/// without comments and psql's commands, and what that release answered for each job, by the job's name. The
/// first job of a set also has the answers for that set.
/// </summary>
public sealed class ReleasedDatabaseTests(TestCluster cluster)
{
    [Theory]
    [InlineData("1.0.0")]
    [InlineData("with-sets")]
    public async Task Every_job_opens_whole_and_the_unfinished_ones_finish(string release)
    {
        var fixture = Checkout.PathOf($"tests/Ppsz.Service.Tests/Fixtures/release-{release}");
        var database = await cluster.NewEmptyDatabaseAsync();
        using var dump = new StreamReader(
            new GZipStream(File.OpenRead($"{fixture}.sql.gz"), CompressionMode.Decompress));
        await database.QueryAsync<object>(await dump.ReadToEndAsync());
        var stored = JsonNode.Parse(await File.ReadAllTextAsync($"{fixture}.json"))!.AsObject();

        await using var api = await database.StartAsync("Ppsz__Role=api");
        var http = api.Http;
        Assert.Equal(stored.Count, (await http.ReadAsync("jobs")).Json["items"]!.AsArray().Count);
        foreach (var (name, then) in stored)
        {
            AssertKept(then!["job"], (await http.ReadAsync($"jobs/{IdOf(name)}")).Json);
            Assert.Equal($"{then["job"]!["formula"]!["sha256"]}", Hash(await DownloadAsync(name, "formula")));
            Assert.Equal(IdOf(name), (await http.ReadAsync($"jobs?name={name.ToLowerInvariant()}")).Each("id"));
            if (then["proofSha256"] is { } proof)
            {
                Assert.Equal($"{proof}", Hash(await DownloadAsync(name, "proof")));
            }
        }

        foreach (var then in stored.Select(job => job.Value!).Where(then => then["set"] is not null))
        {
            await AssertSetKeptAsync(then);
            await database.UntilAsync("SELECT bool_and(has_outcome) FROM ppsz.jobs WHERE set_id IS NOT NULL");
            await AssertSetKeptAsync(then);
        }

        await using var worker = await database.StartAsync("Ppsz__Role=worker");
        (await http.SendAsync($"jobs/{IdOf("paused")}/resume")).Is(HttpStatusCode.OK);
        (await http.SendAsync($"jobs/{IdOf("limited")}/resume?tickLimit=1000000000")).Is(HttpStatusCode.OK);
        foreach (var name in new[] { "queued", "paused", "limited" })
        {
            Assert.Equal("unsatisfiable", (await http.FinishedAsync(IdOf(name))).Verdict);
            var formula = DimacsReader.Read(new MemoryStream(await DownloadAsync(name, "formula"))).Formula;
            var check = ProofChecker.Check(formula, new MemoryStream(await DownloadAsync(name, "proof")));
            Assert.True(check.IsVerified, check.Failure);
        }

        async Task AssertSetKeptAsync(JsonNode then)
        {
            AssertKept(then["set"], (await http.ReadAsync($"sets/{then["set"]!["id"]}")).Json);
            AssertKept(then["table"], (await http.ReadAsync($"sets/{then["set"]!["id"]}/results")).Json);
        }

        string IdOf(string name) => $"{stored[name]!["job"]!["id"]}";

        Task<byte[]> DownloadAsync(string name, string part) =>
            http.GetByteArrayAsync($"/api/v1/jobs/{IdOf(name)}/{part}");
    }

    private static string Hash(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    /// <summary>A later release may add fields, but every old one keeps its value.</summary>
    private static void AssertKept(JsonNode? then, JsonNode? now)
    {
        switch (then)
        {
            case JsonObject fields:
                fields.ToList().ForEach(field => AssertKept(field.Value, now?[field.Key]));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, now?.AsArray().Count);
                items.Zip(now!.AsArray()).ToList().ForEach(pair => AssertKept(pair.First, pair.Second));
                break;
            default:
                Assert.True(JsonNode.DeepEquals(then, now), $"{then?.GetPath()} was {then}, and is {now}");
                break;
        }
    }
}
