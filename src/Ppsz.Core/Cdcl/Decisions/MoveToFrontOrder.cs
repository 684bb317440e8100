using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// VMTF (Biere and Fröhlich, 2015): the variables of the latest conflict go to the front of a list, in their old order.
/// </summary>
internal sealed class MoveToFrontOrder(ClauseDatabase database) : IVariableOrder
{
    // The list is a log of moves: a variable's latest entry counts, and the stale ones are dropped when they are two
    // thirds of the log.
    private const int EntriesPerVariable = 3;

    [NotSaved]
    private readonly NumberSort<int> sorter = new();

    private int[] log = [];
    private int[] places = [];
    private int count;
    private int end;

    // No free variable stands after this place.
    private int cursor;

    public int Best()
    {
        var (place, trail) = (cursor, database.Trail);
        while (log[place] < 0 || !trail.IsFree(log[place]))
        {
            place--;
        }

        database.Ticks += 2 * (cursor - place);
        cursor = place;
        return log[place];
    }

    public double RankOf(int variable) => places[variable];

    public void Bump(Span<int> variables)
    {
        if (end + variables.Length > EntriesPerVariable * count)
        {
            DropStaleEntries();
        }

        foreach (ref var item in variables)
        {
            item = places[item];
        }

        sorter.Sort(variables);
        database.Ticks += 10 * variables.Length;
        foreach (ref var item in variables)
        {
            (item, log[item]) = (log[item], -1);
            places[item] = end;
            log[end++] = item;
        }
    }

    public void Release(ReadOnlySpan<Lit> literals)
    {
        var last = cursor;
        foreach (var literal in literals)
        {
            last = Math.Max(last, places[literal.Variable]);
        }

        cursor = last;
    }

    public void Grow(int variableCount)
    {
        Reserve(variableCount);
        for (; count < variableCount; count++)
        {
            places[count] = cursor = end;
            log[end++] = count;
        }
    }

    public void Rerank(double[] ranks)
    {
        Reserve(ranks.Length);
        (count, end, cursor) = (ranks.Length, 0, ranks.Length - 1);
        foreach (var variable in Enumerable.Range(0, count).OrderBy(variable => ranks[variable]))
        {
            places[variable] = end;
            log[end++] = variable;
        }
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(ref count);
        state.Serialize(ref end);
        state.Serialize(ref cursor);
        Reserve(count);
        state.Serialize(log.AsSpan(0, end));
        state.Serialize(places.AsSpan(0, count));
    }

    private void Reserve(int variableCount)
    {
        Arrays.Reserve(ref log, EntriesPerVariable * variableCount);
        Arrays.Reserve(ref places, variableCount);
    }

    private void DropStaleEntries()
    {
        var kept = 0;
        foreach (var variable in log.AsSpan(0, end))
        {
            if (variable >= 0)
            {
                places[variable] = kept;
                log[kept++] = variable;
            }
        }

        (end, cursor) = (kept, kept - 1);
    }
}
