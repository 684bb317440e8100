using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Learned clauses on their way to a learner. Each stands in the proof in a copy that belongs to the receiver, so it
/// stays there whatever the sender forgets in the meantime.
/// </summary>
internal sealed class SharedClauses
{
    // For each clause, its literals' codes, their number and its glue.
    private readonly List<int> words = [];

    public bool IsEmpty => words.Count == 0;

    public void Add(ReadOnlySpan<Lit> clause, int glue)
    {
        words.AddRange(MemoryMarshal.Cast<Lit, int>(clause));
        words.Add(clause.Length);
        words.Add(glue);
    }

    /// <summary>Takes out a clause, which can be read until the next is added.</summary>
    public ReadOnlySpan<Lit> Take(out int glue)
    {
        var all = CollectionsMarshal.AsSpan(words);
        var start = all.Length - 2 - all[^2];
        glue = all[^1];
        CollectionsMarshal.SetCount(words, start);
        return MemoryMarshal.Cast<int, Lit>(all[start..^2]);
    }

    public void MoveTo(SharedClauses other)
    {
        other.words.AddRange(words);
        words.Clear();
    }

    public void Serialize(StateStream state) => state.Serialize(words);
}
