using Ppsz.Core.Cdcl;

namespace Ppsz.Core.Structure;

/// <summary>
/// Adds equations, and remembers which two each sum was made of. That is the certificate of all that elimination
/// finds. The formula's own constraints have the first numbers.
/// </summary>
internal sealed class XorSums(XorFinder finder, Effort effort)
{
    private const int MostSums = 1 << 23;
    private const long MostEntries = 1 << 24;

    private readonly List<(int First, int Second)> parts = [];
    private int[] merged = [];

    public List<Xor> Given => finder.Found;

    public int Count => Given.Count + parts.Count;

    /// <summary>The ticks at which to stop adding.</summary>
    public long Limit { get; set; }

    public bool IsExhausted => parts.Count > MostSums || effort.Ticks > Limit;

    /// <summary>How many given constraints have taken part in the sums that were checked.</summary>
    public int UsedCount { get; private set; }

    /// <summary>Exhausts the sums if the equations of an elimination have too many variables in all.</summary>
    public void NoteEntries(long entries) => Limit = entries > MostEntries ? 0 : Limit;

    public (int First, int Second) PartsOf(int number) => parts[number - Given.Count];

    /// <summary>The number of the sum, for a caller that adds the variables itself.</summary>
    public int Add(int first, int second)
    {
        parts.Add((first, second));
        return Count - 1;
    }

    public Xor Add(Xor first, Xor second) =>
        new(Add(first.Number, second.Number), InJustOne(first.Variables, second.Variables), first.IsOdd ^ second.IsOdd)
        {
            IsObvious = first.IsObvious && second.IsObvious,
        };

    public int[] InJustOne(int[] first, int[] second)
    {
        Arrays.Reserve(ref merged, first.Length + second.Length);
        effort.Ticks += 20 + (2L * (first.Length + second.Length));
        var (i, j, count) = (0, 0, 0);
        while (i < first.Length && j < second.Length)
        {
            var (a, b) = (first[i], second[j]);
            merged[count] = Math.Min(a, b);
            (i, j, count) = (i + (a <= b ? 1 : 0), j + (b <= a ? 1 : 0), count + (a != b ? 1 : 0));
        }

        return [.. merged.AsSpan(0, count), .. first.AsSpan(i), .. second.AsSpan(j)];
    }

    /// <summary>
    /// Checks claims without trusting the elimination: it adds up the given constraints behind each, and tests those
    /// against the clauses. Each bit of a word serves one claim.
    /// </summary>
    /// <exception cref="InvalidOperationException">A claim is wrong.</exception>
    public IEnumerable<Pause> Check(IEnumerable<Xor> claims)
    {
        var (usedBy, isTested) = (new ulong[Count], new bool[Given.Count]);
        var totals = new ulong[finder.Values.Length + 1];
        UsedCount = 0;
        foreach (var batch in claims.Chunk(64))
        {
            foreach (var (bit, claim) in batch.Index())
            {
                usedBy[claim.Number] ^= 1UL << bit;
                Toggle(claim, 1UL << bit);
            }

            for (var number = Count - 1; number >= 0; usedBy[number--] = 0)
            {
                if (usedBy[number] != 0 && number >= Given.Count)
                {
                    usedBy[PartsOf(number).First] ^= usedBy[number];
                    usedBy[PartsOf(number).Second] ^= usedBy[number];
                }
                else if (usedBy[number] != 0)
                {
                    Require(isTested[number] || finder.IsImplied(Given[number]));
                    (UsedCount, isTested[number]) = (UsedCount + (isTested[number] ? 0 : 1), true);
                    Toggle(Given[number], usedBy[number]);
                }

                if (effort.Spend(2))
                {
                    yield return default;
                }
            }

            effort.Ticks += totals.Length / 8;
            Require(!totals.AsSpan().ContainsAnyExcept(0UL));
        }

        void Toggle(Xor xor, ulong bits)
        {
            effort.Ticks += 2L * xor.Length;
            totals[^1] ^= xor.IsOdd ? bits : 0;
            foreach (var variable in xor.Variables)
            {
                totals[variable] ^= bits;
            }
        }
    }

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new InvalidOperationException("A sum of XOR constraints failed its check, so there is no answer.");
        }
    }
}
