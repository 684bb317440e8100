using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Shortens a learned clause. The literals of one level are replaced by a single one that implies them all, where that
/// brings in no new level (Fleury and Biere, 2021). Otherwise those go that the others imply (Sörensson and Biere,
/// 2009).
/// </summary>
internal sealed class Minimizer(ClauseDatabase database)
{
    private const int DeepestSearch = 200;

    private readonly Trail trail = database.Trail;
    private readonly List<int> visited = [];
    private readonly List<int> blockVariables = [];
    private readonly List<int> positions = [];
    private readonly NumberSort<int> sorter = new();
    private Status[] statuses = [];
    private bool[] isInBlock = [];

    // For each level, how far before the trail's end the clause's earliest literal of that level lies; 0 if none does.
    private int[] reach = [];

    private enum Status : byte
    {
        Unknown,
        Implied,
        NotImplied,
    }

    /// <summary>
    /// Rewrites a false clause whose first literal is alone on the highest level, and sorts it from late to early.
    /// </summary>
    public void Run(List<Lit> clause)
    {
        Arrays.Reserve(ref statuses, trail.VariableCount);
        Arrays.Reserve(ref isInBlock, trail.VariableCount);
        Arrays.Reserve(ref reach, trail.Level + 1);
        positions.Clear();
        foreach (var literal in CollectionsMarshal.AsSpan(clause)[1..])
        {
            ref var assignment = ref trail.Assignments[literal.Variable];
            positions.Add(assignment.Position);
            reach[assignment.Level] = Math.Max(reach[assignment.Level], trail.Count - assignment.Position);
            Conclude(literal.Variable, Status.Implied);
        }

        var sorted = CollectionsMarshal.AsSpan(positions);
        sorter.Sort(sorted);
        database.Ticks += 12 * sorted.Length;
        CollectionsMarshal.SetCount(clause, 1);
        for (var end = sorted.Length; end > 0;)
        {
            var level = trail.LevelOf(trail.Literals[sorted[end - 1]]);
            var start = end - 1;
            while (start > 0 && sorted[start - 1] >= trail.StartOf(level))
            {
                start--;
            }

            AddBlock(clause, sorted[start..end], level);
            reach[level] = 0;
            end = start;
        }

        foreach (var variable in visited)
        {
            statuses[variable] = Status.Unknown;
        }

        visited.Clear();
    }

    private void AddBlock(List<Lit> clause, ReadOnlySpan<int> block, int level)
    {
        if (block.Length > 1 && FindImplicationPoint(block, level) is { } point)
        {
            clause.Add(~point);
            return;
        }

        for (var place = block.Length - 1; place >= 0; place--)
        {
            var literal = trail.Literals[block[place]];
            if (place == 0 || !AreCausesImplied(in trail.Assignments[literal.Variable], 0))
            {
                clause.Add(~literal);
            }
        }
    }

    /// <summary>A literal that implies the whole block, with the help of the clause's lower levels.</summary>
    private Lit? FindImplicationPoint(ReadOnlySpan<int> block, int level)
    {
        foreach (var member in block)
        {
            Join(trail.Literals[member].Variable);
        }

        Lit? point = null;
        var position = block[^1];
        for (var resolved = 0; ; position--)
        {
            var literal = trail.Literals[position];
            if (!isInBlock[literal.Variable])
            {
                continue;
            }

            if (++resolved == blockVariables.Count)
            {
                point = literal;
                break;
            }

            if (!TryResolve(in trail.Assignments[literal.Variable], level))
            {
                break;
            }
        }

        database.Ticks += block[^1] - position;
        foreach (var variable in blockVariables)
        {
            isInBlock[variable] = false;
        }

        blockVariables.Clear();
        return point;
    }

    private bool TryResolve(ref readonly Assignment assignment, int level)
    {
        var causes = database.Propagator.CausesOf(in assignment);
        database.Ticks += 20 + causes.Length;
        foreach (var cause in causes)
        {
            if (trail.LevelOf(cause) == level)
            {
                Join(cause.Variable);
            }
            else if (!IsImplied(cause.Variable, 1))
            {
                return false;
            }
        }

        return true;
    }

    private void Join(int variable)
    {
        if (!isInBlock[variable])
        {
            isInBlock[variable] = true;
            blockVariables.Add(variable);
        }
    }

    private bool AreCausesImplied(ref readonly Assignment assignment, int depth)
    {
        var causes = database.Propagator.CausesOf(in assignment);
        database.Ticks += 20 + causes.Length;
        foreach (var cause in causes)
        {
            if (statuses[cause.Variable] != Status.Implied && !IsImplied(cause.Variable, depth + 1))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the variable's value follows from the clause's literals being false.</summary>
    private bool IsImplied(int variable, int depth)
    {
        if (statuses[variable] != Status.Unknown)
        {
            return statuses[variable] == Status.Implied;
        }

        ref var assignment = ref trail.Assignments[variable];
        if (assignment.Level == 0)
        {
            return true;
        }

        // Nothing can follow that came before all of the clause's literals on its level, and that rules out decisions.
        if (trail.Count - assignment.Position >= reach[assignment.Level] || depth > DeepestSearch)
        {
            return false;
        }

        var isImplied = AreCausesImplied(in assignment, depth);
        Conclude(variable, isImplied ? Status.Implied : Status.NotImplied);
        return isImplied;
    }

    private void Conclude(int variable, Status status)
    {
        statuses[variable] = status;
        visited.Add(variable);
    }
}
