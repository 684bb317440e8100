using Ppsz.Core;
using Ppsz.Core.Algorithms;
using Ppsz.Core.Search;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Tests;

/// <summary>
/// A checkpoint is read in two layers, the stored chunk and the envelope. Damage to either must be named, never used.
/// </summary>
public sealed class CheckpointMutationTests
{
    public static TheoryData<string> Algorithms => [.. AlgorithmTable.All.Select(algorithm => algorithm.Name)];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Every_mutation_gives_a_clear_error(string algorithm)
    {
        var (formula, options) = (Samples.Unsatisfiable(150), new SolveOptions { Algorithm = algorithm });
        using var search = Solver.Start(formula, options);
        search.Advance(20_000);
        var checkpoint = search.Save()!;
        var chunk = ChunkRow.Pack(Guid.Empty, Blob.Empty(), checkpoint);

        var random = new Random(1);
        for (var round = 0; round < 100; round++)
        {
            AssertRefused(Mutate(checkpoint, random));
            var stored = new ChunkRow { Length = chunk.Length, Brotli = Mutate(chunk.Brotli, random) };
            if (Record.Exception(stored.Unpack) is { } error)
            {
                Assert.Contains("damaged", Assert.IsType<InvalidDataException>(error).Message);
            }
            else
            {
                AssertRefused(stored.Unpack());
            }
        }

        void AssertRefused(byte[] bytes)
        {
            if (!bytes.SequenceEqual(checkpoint))
            {
                Assert.Contains(
                    "damaged",
                    Assert.Throws<CheckpointException>(() => Solver.Restore(formula, options, bytes)).Message);
            }
        }
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        var (place, noise) = (random.Next(bytes.Length), new byte[random.Next(1, 9)]);
        random.NextBytes(noise);
        return random.Next(5) switch
        {
            0 => bytes[..place],
            1 => [.. bytes[..place], .. noise, .. bytes[place..]],
            2 => [.. bytes[..place], .. bytes[(place + 1)..]],
            3 => [.. bytes[..place], .. noise, .. bytes.Skip(place + noise.Length)],
            _ => [.. bytes[..place], (byte)(bytes[place] ^ (1 << random.Next(8))), .. bytes[(place + 1)..]],
        };
    }
}
