using System.Diagnostics;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Papers;

/// <summary>
/// Tells unit propagation over many lanes when a long clause is worth reading. The lanes differ in which literals are
/// false, so there is no one count to keep. But a clause with f free literals is unit in no lane before it has been
/// shortened f − 1 times in all lanes together. From then on it waits here until the short clauses are done.
/// </summary>
internal sealed class LongClauseQueue(ClauseSet clauses)
{
    private const int Waiting = int.MinValue;

    private readonly LongClauses? index = clauses.LongClauses;

    // By slot: how often the clause has been shortened, with the bit Waiting set while it is in the queue.
    [NotSaved]
    private readonly int[] states = new int[clauses.LongClauses?.SlotCount ?? 0];

    private readonly List<int> shortened = [];

    [NotSaved]
    private readonly Queue<int> waiting = [];

    /// <summary>Notes that a literal of the clause has become false in some lanes.</summary>
    /// <param name="clause">A long clause.</param>
    /// <param name="free">How many of its literals were free at the last <see cref="Clear"/>.</param>
    public void Shorten(int clause, int free)
    {
        ref var state = ref StateOf(clause);
        if (state == 0)
        {
            shortened.Add(clause);
        }

        state = (state & Waiting) | Math.Min((state & ~Waiting) + 1, free);

        // A waiting clause has a negative state.
        if (state >= free - 1)
        {
            state |= Waiting;
            waiting.Enqueue(clause);
        }
    }

    /// <summary>Takes a clause that may have become unit or falsified in some lane.</summary>
    public bool TryTake(out int clause)
    {
        if (!waiting.TryDequeue(out clause))
        {
            return false;
        }

        StateOf(clause) &= ~Waiting;
        return true;
    }

    public void Clear()
    {
        shortened.ForEach(clause => StateOf(clause) = 0);
        shortened.Clear();
        waiting.Clear();
    }

    public void Serialize(StateStream state)
    {
        Debug.Assert(waiting.Count == 0, "Propagation ends only when no clause is waiting.");
        state.Serialize(shortened);
        shortened.ForEach(clause => state.Serialize(ref StateOf(clause)));
    }

    private ref int StateOf(int clause) => ref states[index!.SlotOf(clause)];
}
