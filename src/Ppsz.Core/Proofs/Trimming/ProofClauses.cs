using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ppsz.Core.Proofs.Checking;

namespace Ppsz.Core.Proofs;

/// <summary>Which watch lists a clause belongs in. A watch in any other list is stale.</summary>
internal enum Standing
{
    /// <summary>Live, and needed by a later step.</summary>
    Core,

    /// <summary>Live, and not known to be needed.</summary>
    Spare,

    Dead,
}

/// <summary>What is known of a clause besides its literals.</summary>
internal struct ClauseFacts
{
    /// <summary>Where its literals start in <see cref="ProofClauses.Words"/>.</summary>
    public int Start;

    /// <summary>The literal that came first in the proof. Propagation reorders them.</summary>
    public int Pivot;

    /// <summary>
    /// If the trimmer made it, the clause from which it follows by dropping repeats and false literals.
    /// </summary>
    public int Source;

    /// <summary>The last clause whose hints name it, or 0 if it is not needed.</summary>
    public int LastUse;

    /// <summary>How often it has been added and not deleted.</summary>
    public int Copies;

    public uint Hash;

    public int NextInBucket;

    /// <summary>Its LRAT hints as clause numbers, once it has been verified.</summary>
    public int[]? Hints;
}

/// <summary>
/// All clauses of a formula and its proof, deleted ones too, numbered from 1 in their order. The live ones can be found
/// by their literals.
/// </summary>
internal sealed class ProofClauses
{
    // Two words come before a clause's literals: its number, then its size above two bits for its standing.
    public const int StandingBits = 2;
    private const int HeaderWords = 2;

    private readonly List<ClauseFacts> facts = [];
    private int[] words = new int[1 << 10];
    private int used;
    private int[] buckets = new int[1 << 8];
    private int indexed;

    /// <summary>Keeps the first numbers for the clauses of the formula.</summary>
    public ProofClauses(int inputs) => CollectionsMarshal.SetCount(facts, inputs + 1);

    public int Last => facts.Count - 1;

    public int[] Words => words;

    public long Bytes => (4L * (used + buckets.Length)) + ((long)facts.Count * Unsafe.SizeOf<ClauseFacts>());

    public ref ClauseFacts this[int number] => ref CollectionsMarshal.AsSpan(facts)[number];

    public Span<int> LiteralsAt(int start) => words.AsSpan(start, words[start - 1] >> StandingBits);

    public Span<int> LiteralsOf(int number) => LiteralsAt(this[number].Start);

    public int NumberAt(int start) => words[start - 2];

    public Standing StandingOf(int number) =>
        this[number].Start is > 0 and var start ? (Standing)(words[start - 1] & 3) : Standing.Dead;

    public void SetStanding(int number, Standing standing)
    {
        ref var header = ref words[this[number].Start - 1];
        header = (header & ~3) | (int)standing;
    }

    /// <summary>Stores a clause, as dead, under the next number.</summary>
    public int Append(ReadOnlySpan<int> literals, int source = 0)
    {
        facts.Add(new ClauseFacts { Source = source });
        Store(Last, literals);
        return Last;
    }

    /// <summary>Stores a clause, as dead, under a number that was kept for it.</summary>
    public void Store(int number, ReadOnlySpan<int> literals)
    {
        var end = (long)used + HeaderWords + literals.Length;
        if (end > words.Length)
        {
            var room = (int)Math.Min(2 * end, Array.MaxLength);
            Array.Resize(ref words, end <= room ? room : throw new InsufficientMemoryException());
        }

        (words[used], words[used + 1]) = (number, (literals.Length << StandingBits) | (int)Standing.Dead);
        literals.CopyTo(words.AsSpan(used + HeaderWords));
        (this[number].Start, this[number].Pivot) = (used + HeaderWords, literals.IsEmpty ? 0 : literals[0]);
        used = (int)end;
    }

    /// <summary>Lets <see cref="Find"/> find the clause, with one copy.</summary>
    public void Index(int number)
    {
        if (++indexed > buckets.Length)
        {
            Rehash();
        }

        (this[number].Hash, this[number].Copies) = (HashOf(LiteralsOf(number)), 1);
        Link(number);
    }

    public void Unindex(int number)
    {
        ref var link = ref BucketOf(this[number].Hash);
        while (link != number)
        {
            link = ref this[link].NextInBucket;
        }

        link = this[number].NextInBucket;
        indexed--;
    }

    /// <summary>The number of the indexed clause that equals the one encoded last, or 0.</summary>
    public int Find(LiteralCodes codes)
    {
        var hash = HashOf(codes.Clause);
        var number = BucketOf(hash);
        while (number != 0 && !(this[number].Hash == hash && codes.IsClause(LiteralsOf(number))))
        {
            number = this[number].NextInBucket;
        }

        return number;
    }

    // A sum, because a deletion may name the literals in any order.
    private static uint HashOf(ReadOnlySpan<int> literals)
    {
        var sum = 0UL;
        foreach (var literal in literals)
        {
            var mixed = (ulong)literal * 0x9E3779B97F4A7C15;
            sum += (mixed ^ (mixed >> 29)) * 0xBF58476D1CE4E5B9;
        }

        return (uint)(sum >> 32);
    }

    private ref int BucketOf(uint hash) => ref buckets[hash & (buckets.Length - 1)];

    private void Link(int number)
    {
        ref var first = ref BucketOf(this[number].Hash);
        (this[number].NextInBucket, first) = (first, number);
    }

    private void Rehash()
    {
        var old = buckets;
        buckets = new int[2 * old.Length];
        foreach (var first in old)
        {
            for (int number = first, next; number != 0; number = next)
            {
                next = this[number].NextInBucket;
                Link(number);
            }
        }
    }
}
