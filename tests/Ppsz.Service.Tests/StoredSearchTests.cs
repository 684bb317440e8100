using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using Ppsz.Core.Generators;
using Ppsz.Core.Search;
using Ppsz.Service.Memory;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;
using Ppsz.Service.Workers;

namespace Ppsz.Service.Tests;

public sealed class StoredSearchTests(TestCluster cluster)
{
    private static readonly PpszSettings Settings = new()
    {
        Workers = { Threads = 1 },
        Limits = { MaxJobMemoryBytes = 1L << 30, MaxProofBytes = 1L << 30, MaxListingBytes = 1L << 30 },
    };

    [Fact]
    public async Task A_count_that_is_cut_in_the_middle_of_a_step_keeps_the_model_behind_its_verdict()
    {
        using var node = await Node.CreateAsync(cluster);
        var formula = Samples.Text(RandomFormulas.Uniform(200, 500, 3, seed: 1));
        using var stored = Open(node, await ClaimAsync(node, formula, new() { Analysis = "count" }));
        using var search = stored.Load(default);
        while (search.ShardReport.Interim is null)
        {
            search.Advance(1);
        }

        while (!search.IsMidStep)
        {
            using var abort = new CancellationTokenSource(TimeSpan.FromMilliseconds(1));
            search.Advance(long.MaxValue, abort.Token);
        }

        Assert.NotNull(stored.Write(search).Model);
    }

    [Fact]
    public async Task A_checkpoint_that_breaks_off_after_some_chunks_starts_the_search_and_its_proof_again()
    {
        using var node = await Node.CreateAsync(cluster);
        var formula = Samples.Text(RandomFormulas.Uniform(40_000, 180_000, 3, seed: 1));
        var claim = await ClaimAsync(node, formula, new() { Algorithm = "portfolio", Proof = true });
        var first = TakeTurn();
        Assert.True(first.Checkpoint!.Chunks > 1);

        claim.Shard.Saved = first;
        await node.QueryAsync<object>(
            $"DELETE FROM ppsz.chunks WHERE blob_id = '{first.Checkpoint.Id}' AND position > 0");
        var second = TakeTurn();
        Assert.Equal((first.Checkpoint.Bytes, first.Proof!.Bytes), (second.Checkpoint!.Bytes, second.Proof!.Bytes));
        Assert.NotEqual(first.Proof.Id, second.Proof.Id);

        SavedWork TakeTurn()
        {
            using var stored = Open(node, claim);
            using var search = stored.Load(default);
            Assert.Equal(0, search.Ticks);
            search.Advance(20_000_000);
            return stored.Write(search);
        }
    }

    private static async Task<Claim> ClaimAsync(Node node, string formula, SolveOptions options)
    {
        var bytes = Encoding.ASCII.GetBytes(formula);
        var job = new JobRow
        {
            Owner = "",
            Formula = new(40_000, 1, 1, 1, ""),
            Upload = Blob.OfLength(bytes.Length),
            Warnings = [],
            Options = options,
        };
        await node.Jobs.AddAsync([new([job], () => new MemoryStream(bytes))], int.MaxValue, set: null, default);
        return (await node.Get<Scheduler>().ClaimAsync())!;
    }

    private static StoredSearch Open(Node node, Claim claim) => new(
        new Lease(node.Get<Database>(), node.Jobs, claim, TimeSpan.FromHours(1)), new BlobStore(node.Get<Database>()),
        new RetryPolicy(default), Settings, node.Get<MemoryRoom>(), NullLogger.Instance);
}
