using Ppsz.Core.Formulas;

namespace Ppsz.Core.Tests.Input;

/// <summary>Seeded damage for fuzz tests.</summary>
internal static class Mutations
{
    private static readonly byte[][] Snippets =
    [
        [.. " 0"u8], [.. "\n"u8], [.. "\r"u8], [.. "-"u8], [.. "\nc "u8], [.. "\nd "u8], [.. "\n%"u8],
        [.. "\np cnf 4 2\n"u8], [.. "2147483648"u8], [.. "−"u8], [0], [0xFF, 0xFF, 0xFF, 0xFF],
        [.. Enumerable.Repeat((byte)'9', 70)],
    ];

    public static byte[] Of(byte[] original, int seed)
    {
        var random = SplitMix.For(seed, 0);
        var bytes = original;
        for (var changes = 1 + random.Below(3); changes > 0; changes--)
        {
            var from = random.Below(bytes.Length + 1);
            var to = Math.Min(bytes.Length, from + 1 + random.Below(4));
            bytes = random.Below(5) switch
            {
                0 => bytes[..from],
                1 => [.. bytes[..from], .. bytes[to..]],
                2 => [.. bytes[..to], .. bytes[from..]],
                3 => [.. bytes[..from], .. bytes[from..to].Select(_ => (byte)random.Next()), .. bytes[to..]],
                _ => [.. bytes[..from], .. Snippets[random.Below(Snippets.Length)], .. bytes[from..]],
            };
        }

        return bytes;
    }
}
