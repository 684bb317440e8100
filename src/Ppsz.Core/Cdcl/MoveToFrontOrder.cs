using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// VMTF (Biere and Fröhlich, 2015): the variables of the latest conflict go to the front of a list, in their old order.
/// </summary>
internal sealed class MoveToFrontOrder : IVariableOrder
{
    private readonly ClauseDatabase database;

    // The list is a log of moves: a variable's latest entry counts, and the stale ones are dropped when the log is
    // full.
    private readonly int[] log;
    private readonly int[] places;
    private int end;

    // No free variable stands after this place.
    private int cursor;

    public MoveToFrontOrder(ClauseDatabase database, int variableCount)
    {
        this.database = database;
        log = new int[3 * variableCount];
        places = [.. Enumerable.Range(0, variableCount)];
        places.CopyTo(log);
        (end, cursor) = (variableCount, variableCount - 1);
    }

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
        if (end + variables.Length > log.Length)
        {
            DropStaleEntries();
        }

        foreach (ref var item in variables)
        {
            item = places[item];
        }

        variables.Sort();
        database.Ticks += 24 * variables.Length;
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

    public void Rerank(double[] ranks)
    {
        foreach (var (place, variable) in Enumerable.Range(0, places.Length).OrderBy(variable => ranks[variable]).Index())
        {
            (log[place], places[variable]) = (variable, place);
        }

        (end, cursor) = (places.Length, places.Length - 1);
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(ref end);
        state.Serialize(ref cursor);
        state.Serialize(log.AsSpan(0, end));
        state.Serialize(places);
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
