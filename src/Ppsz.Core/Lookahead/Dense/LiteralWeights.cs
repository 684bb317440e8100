using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Ppsz.Core.Lookahead;

/// <summary>
/// Estimates, for the sixteen words of a <see cref="Batch"/> at once, how likely each literal is to end up false: its
/// weight. A literal's push is the sum, over its clauses, of the product of the other literals' weights, so it says how
/// much the literal is needed. Each of a few rounds makes a literal's weight follow the push of its negation.
/// </summary>
/// <remarks>
/// A false literal counts 1 and a true one 0, so all words sweep the same clauses whatever their assignments. Each word
/// has a float to itself and nothing is summed across them, so the result is the same at any vector width.
/// </remarks>
internal sealed unsafe class LiteralWeights(int rowCount, GuessModel model)
{
    // Within these limits no product of weights overflows or rounds to 0, so a push of 0 means that the literal is in
    // no unsatisfied clause.
    private const float Least = 1f / 256;
    private const float Most = 16;

    private readonly AlignedArray<LiteralEntry> entries = new(rowCount);
    private readonly AlignedArray<Floats> frees = new(rowCount / 2);
    private Floats freeLiterals;
    private int count;

    /// <summary>By literal. The push of a literal that has a value means nothing.</summary>
    public ReadOnlySpan<LiteralEntry> Entries => entries.First(count);

    /// <summary>By variable, all bits set in the words in which it has no value.</summary>
    public ReadOnlySpan<Floats> Free => frees.First(count / 2);

    /// <summary>Sets each literal's weight, and its push by all clauses. Returns the number of rounds.</summary>
    public int Estimate(Residual residual, ReadOnlySpan<Vector512<uint>> rows)
    {
        count = residual.RowCount;
        fixed (LiteralEntry* entry = entries.First(count))
        fixed (Floats* free = frees.First(count / 2))
        {
            Start(rows, entry, free);

            // More rounds pay where most clauses are short.
            var rounds = 2 * residual.ShortSize > residual.Size ? 4 : 2;
            for (var round = 0; round < rounds; round++)
            {
                StartPushes(residual, entry);
                PushSweeps.Binary(residual.ClausesOf(2), (byte*)entry);
                PushSweeps.Ternary(residual.ClausesOf(3), (byte*)entry);
                Reweigh(entry, free);
            }

            return rounds;
        }
    }

    /// <summary>
    /// After <see cref="Estimate"/> and the probes, gives each literal a score, chiefly the weight of the clauses that
    /// get shorter, but not unit, when it is made true. A hundred or so scores add up to 16 bits. It overwrites
    /// <see cref="Entries"/>.
    /// </summary>
    public void WeighShortening(Residual residual, ReadOnlySpan<Vector512<uint>> rows, Span<Vector512<ushort>> scores)
    {
        fixed (LiteralEntry* entry = entries.First(count))
        fixed (Floats* free = frees.First(count / 2))
        {
            StartPushes(residual, entry);
            for (var literal = 0; literal < count; literal++)
            {
                entry[literal].Weight &= free[literal >> 1];
            }

            PushSweeps.Ternary(residual.ClausesOf(3), (byte*)entry);
            var scale =
                Vector512.Create(ushort.MaxValue * Math.Clamp(count / 128f, 1, 4) / (1 + model.Reach)) / freeLiterals;
            var perPush = scale / MeanPush(entry, free);
            var (reach, relief, toll) =
                (perPush * (model.Reach / model.Mean), perPush * model.Relief, scale * model.Toll);
            var most = Vector512.Create((float)ushort.MaxValue);
            for (var literal = 0; literal < count; literal++)
            {
                var score = (entry[literal ^ 1].Push * (perPush + (reach * entry[literal].Weight)))
                    - (relief * entry[literal].Push) - toll;

                // What is true at the leaf itself is in every lane and tells none apart.
                var counts = Vector512.AndNot(free[literal >> 1].AsInt32(), rows[literal].AsInt32() >> 31);
                var half = Vector512.ConvertToInt32Native(Vector512.ClampNative(score, Floats.One, most)) & counts;
                scores[literal] = (half | (half << 16)).AsUInt16();
            }
        }
    }

    private void Start(ReadOnlySpan<Vector512<uint>> rows, LiteralEntry* entry, Floats* free)
    {
        var (mean, two, total) = (Vector512.Create(model.Mean), Vector512.Create(2f), Vector512.Create(1e-3f));
        for (var literal = 0; literal < count; literal += 2)
        {
            Floats isTrue = rows[literal].AsSingle(), isFalse = rows[literal + 1].AsSingle();
            var isFree = free[literal / 2] = ~(isTrue | isFalse);
            entry[literal].Weight = (isFalse & Floats.One) | (isFree & mean);
            entry[literal + 1].Weight = (isTrue & Floats.One) | (isFree & mean);
            total += isFree & two;
        }

        freeLiterals = total;
    }

    /// <summary>Sets the pushes to those of the clauses with four literals or more.</summary>
    private void StartPushes(Residual residual, LiteralEntry* entries)
    {
        for (LiteralEntry* entry = entries, end = entries + count; entry < end; entry++)
        {
            entry->Push = Floats.Zero;
        }

        if (residual.ShortSize < residual.Size)
        {
            PushSweeps.Wider(residual, (byte*)entries);
            for (LiteralEntry* entry = entries, end = entries + count; entry < end; entry++)
            {
                entry->Push /= Vector512.MaxNative(entry->Weight, Vector512.Create(Least));
            }
        }
    }

    private Floats MeanPush(LiteralEntry* entry, Floats* free)
    {
        var total = Floats.Zero;
        for (var end = entry + count; entry < end; entry += 2, free++)
        {
            total += (entry[0].Push + entry[1].Push) & *free;
        }

        return (total / freeLiterals) + Vector512.Create(1e-20f);
    }

    private void Reweigh(LiteralEntry* entry, Floats* free)
    {
        var (least, most, inertia) = (Vector512.Create(Least), Vector512.Create(Most), Vector512.Create(model.Inertia));
        var scale = Vector512.Create(model.Mean * (1 - model.Inertia)) / MeanPush(entry, free);
        var floor = Vector512.Create(model.Mean * model.Floor);
        for (var end = entry + count; entry < end; entry += 2, free++)
        {
            var positive =
                Vector512.ClampNative((entry[1].Push * scale) + floor + (entry[0].Weight * inertia), least, most);
            var negative =
                Vector512.ClampNative((entry[0].Push * scale) + floor + (entry[1].Weight * inertia), least, most);
            entry[0].Weight = Vector512.ConditionalSelect(*free, positive, entry[0].Weight);
            entry[1].Weight = Vector512.ConditionalSelect(*free, negative, entry[1].Weight);
        }
    }
}
