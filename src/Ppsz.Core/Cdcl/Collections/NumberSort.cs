using System.Numerics;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Sorts numbers that are not negative, as every conflict needs twice. Compiled ahead of time, the framework's sort
/// calls a comparer for each pair, which took a seventh of the whole search.
/// </summary>
internal sealed class NumberSort<T>
    where T : unmanaged, IBinaryInteger<T>
{
    private const int MostInserted = 32;
    private const int DigitBits = 8;

    private T[] spare = [];

    public void Sort(Span<T> numbers)
    {
        if (numbers.Length <= MostInserted)
        {
            SortByInsertion(numbers);
        }
        else
        {
            SortByDigits(numbers);
        }
    }

    private static void SortByInsertion(Span<T> numbers)
    {
        for (var next = 1; next < numbers.Length; next++)
        {
            var (number, place) = (numbers[next], next);
            for (; place > 0 && numbers[place - 1] > number; place--)
            {
                numbers[place] = numbers[place - 1];
            }

            numbers[place] = number;
        }
    }

    /// <summary>Radix sort from the lowest digit, skipping the digits in which all numbers agree.</summary>
    private void SortByDigits(Span<T> numbers)
    {
        var differing = T.Zero;
        foreach (var number in numbers)
        {
            differing |= number ^ numbers[0];
        }

        Arrays.Reserve(ref spare, numbers.Length);
        var from = numbers;
        var to = spare.AsSpan(0, numbers.Length);
        for (var shift = 0; differing != T.Zero; shift += DigitBits, differing >>>= DigitBits)
        {
            if (byte.CreateTruncating(differing) != 0)
            {
                Distribute(from, to, shift);
                var sorted = to;
                to = from;
                from = sorted;
            }
        }

        from.CopyTo(numbers);
    }

    private static void Distribute(Span<T> from, Span<T> to, int shift)
    {
        Span<int> starts = stackalloc int[1 << DigitBits];
        foreach (var number in from)
        {
            starts[byte.CreateTruncating(number >>> shift)]++;
        }

        for (int digit = 0, start = 0; digit < starts.Length; digit++)
        {
            (starts[digit], start) = (start, start + starts[digit]);
        }

        foreach (var number in from)
        {
            to[starts[byte.CreateTruncating(number >>> shift)]++] = number;
        }
    }
}
