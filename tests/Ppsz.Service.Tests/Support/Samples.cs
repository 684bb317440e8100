using System.IO.Compression;
using System.Text;
using System.Text.Json;
using Ppsz.Core;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;
using Ppsz.Core.Proofs.Checking;
using Ppsz.Core.Search;

namespace Ppsz.Service.Tests.Support;

/// <summary>A formula and options, with the result that the library gives for them when nothing disturbs it.</summary>
internal sealed record Sample(Formula Formula, string Query)
{
    public string Dimacs => Samples.Text(Formula);

    public SolveOptions Options => Query.Split('&', StringSplitOptions.RemoveEmptyEntries)
        .Select(option => option.Split('='))
        .Aggregate(new SolveOptions(), (options, option) => options.With(option[0], option[1]));

    public SolveResult Undisturbed => field ??= Solve();

    /// <summary>
    /// Asserts that the job ended as the library does, and that its proof is valid if it should have one.
    /// </summary>
    public async Task AssertSolvedAsync(HttpClient http, string id)
    {
        var job = await http.FinishedAsync(id);
        Assert.True(job.State == "completed", job.ToString());
        Assert.Equal(JsonSerializer.Serialize(Undisturbed, PpszJson.Default.SolveResult), job["result"]);
        if (Options.Proof is true)
        {
            var proof = await http.GetByteArrayAsync($"/api/v1/jobs/{id}/proof");
            Assert.Equal($"{proof.Length}", job["proof.bytes"]);
            var check = ProofChecker.Check(Formula, new MemoryStream(proof));
            Assert.True(check.IsVerified, check.Failure);
        }
    }

    private SolveResult Solve()
    {
        var shards = Enumerable.Range(0, Options.Shards ?? 1)
            .Select(shard => Solver.Start(Formula, Options, new() { Shard = shard })).ToList();
        SolveResult? result;
        while ((result = ShardMerge.Merge(shards.ConvertAll(shard => shard.ShardReport))) is null)
        {
            shards.ForEach(shard => shard.Advance(1));
        }

        shards.ForEach(shard => shard.Dispose());
        return result;
    }
}

internal static class Samples
{
    /// <summary>Its only model is <see cref="TinyModel"/>.</summary>
    public const string Tiny = "p cnf 3 3\n1 0\n-1 2 0\n-2 -3 0\n";

    public const string TinyModel = "[1,2,-3]";

    private static readonly Lazy<Sample> LastingSample = new(FindLasting);

    /// <summary>No algorithm answers this within any test's time.</summary>
    public static string Endless { get; } = Text(RandomFormulas.Uniform(1500, 6900, 3, seed: 1));

    /// <summary>Fifteen pigeons in fourteen holes: structured, and as far out of reach.</summary>
    public static string Pigeons =>
        File.ReadAllText(Checkout.PathOf("tests/Ppsz.Core.Tests/Algorithms/Fixtures/pigeons.cnf"));

    /// <summary>
    /// Unsatisfiable, with a proof, and good for a few seconds on this machine, so that there is time to disturb it.
    /// The lead has a small share, which keeps the proof short.
    /// </summary>
    public static Sample Lasting => LastingSample.Value;

    public static Formula Unsatisfiable(int variables) =>
        RandomFormulas.Uniform(variables, variables * 9 / 2 + 40, 3, seed: 2);

    public static Formula Satisfiable(int variables) => RandomFormulas.Uniform(variables, variables * 4, 3, seed: 3);

    public static string Text(Formula formula)
    {
        using var text = new MemoryStream();
        DimacsWriter.Write(formula, text);
        return Encoding.ASCII.GetString(text.ToArray());
    }

    /// <summary>Compresses a start and then <paramref name="times"/> copies of <paramref name="repeated"/>.</summary>
    public static byte[] Gzip(string start, string repeated = "", int times = 0)
    {
        var packed = new MemoryStream();
        using (var text = new StreamWriter(new GZipStream(packed, CompressionLevel.Fastest)))
        {
            text.Write(start);
            for (var copy = 0; copy < times; copy++)
            {
                text.Write(repeated);
            }
        }

        return packed.ToArray();
    }

    private static Sample FindLasting()
    {
        // Ticks say how long a search takes whatever else the machine is doing, and the lead's share stretches them.
        const double Ticks = 1.5e9;
        var formula = Unsatisfiable(230);
        var sample = new Sample(formula, $"proof=true&leadShare={Solver.Solve(formula).Ticks / Ticks:0.######}");
        Assert.Equal(Verdict.Unsatisfiable, sample.Undisturbed.Verdict);
        Assert.InRange(sample.Undisturbed.Ticks, Ticks / 2, Ticks * 2);
        return sample;
    }
}
