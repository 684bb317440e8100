using System.Security.Cryptography;
using Ppsz.Core;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Tests;

/// <summary>Jobs that release 1.0.0, with engine version 1, left unfinished. The JSON is as it wrote it.</summary>
public sealed class UpgradeTests(SharedApi api) : IClassFixture<SharedApi>
{
    [Fact]
    public async Task A_stored_job_stays_pure()
    {
        var database = await api.EmptiedAsync();
        var id = await api.Http.StartJobAsync(Samples.Pigeons);
        await database.QueryAsync<object>("""
            UPDATE ppsz.jobs
            SET options = '{"algorithm":"general","heuristic":"probe","timeLimit":3600,"tickLimit":50000000}'
            """);

        await using var worker = await database.StartAsync("Ppsz__Role=worker");
        await api.Http.FinishedAsync(id);
        var job = await api.Http.SendAsync($"jobs/{id}/resume?tickLimit=100000000&wait=100");
        Assert.Equal(
            ("tickLimit", null, null), (job["result.reason"], job["options.assist"], job["progress.learning"]));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task Its_search_starts_again_and_nothing_of_the_old_one_reaches_the_verdict_or_the_proof(int shards)
    {
        var sample = new Sample(Samples.Unsatisfiable(170), $"algorithm=general&proof=true&shards={shards}");
        var database = await api.EmptiedAsync();
        var id = await api.Http.StartJobAsync(sample.Dimacs, sample.Query);
        var checkpoint = await StoreAsync(OldCheckpoint(sample));
        var proof = await StoreAsync("no lemma\n"u8.ToArray());

        // Shard 0 was in the middle of its search, and the others had closed their shares.
        await database.QueryAsync<object>($$"""
            UPDATE ppsz.shards SET engine_version = '1', progress = '{"ticks":5000,"explored":0.5}',
                report = '{"ticks":5000,"closed":false,"division":0}',
                saved = '{"checkpoint":{{checkpoint}},"proof":{{proof}},"proofDropped":false}';
            UPDATE ppsz.shards SET state = 'Stopped', report = '{"ticks":9000,"closed":true,"division":7}',
                saved = '{"proof":{{proof}},"proofDropped":false}'
            WHERE index > 0
            """);

        await using var worker = await database.StartAsync("Ppsz__Role=worker");
        await sample.AssertSolvedAsync(api.Http, id);
        await worker.LogsAsync("The checkpoint is from another engine version, or is damaged.");

        async Task<string> StoreAsync(byte[] bytes)
        {
            var blob = Blob.Empty();
            var chunk = ChunkRow.Pack(Guid.Parse(id), blob, bytes);
            await database.QueryAsync<object>($"""
                INSERT INTO ppsz.chunks (job_id, blob_id, position, shard, length, brotli)
                VALUES ('{id}', '{blob.Id}', 0, 0, {chunk.Length}, '\x{Convert.ToHexString(chunk.Brotli)}')
                """);
            return PpszDb.ToJson(blob.Plus(chunk));
        }
    }

    /// <summary>A checkpoint that fits the job in all but the version in its mark.</summary>
    private static byte[] OldCheckpoint(Sample sample)
    {
        using var search = Solver.Start(sample.Formula, sample.Options);
        search.Advance(5000);
        var saved = search.Save()!;
        byte[] body = [.. "PPSZ checkpoint 1"u8, .. saved[Array.IndexOf(saved, (byte)'\n')..^SHA256.HashSizeInBytes]];
        return [.. body, .. SHA256.HashData(body)];
    }
}
