using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Structure;

/// <summary>
/// Finds the units and equivalences that solvable equations imply. Reducing the whole matrix would fill it in, so it
/// draws 64 solutions instead, and derives only what holds in all of them.
/// </summary>
/// <param name="solved">An elimination of all variables.</param>
/// <param name="sums">Makes the sums. Once they are exhausted it stops, with what it has.</param>
/// <param name="effort">Gets the work.</param>
internal sealed class ShortSums(SparseElimination solved, XorSums sums, Effort effort)
{
    private const int Most = 1 << 12;

    /// <summary>Those that are not given, and not obvious.</summary>
    public List<Xor> Found { get; } = [];

    public IEnumerable<Pause> Run(int variables)
    {
        var (values, turns, random) = (new ulong[variables], new int[variables], SplitMix.For(0, 0));
        Array.Fill(turns, int.MaxValue);
        effort.Ticks += 2L * variables;
        List<int> present = [];
        foreach (var (turn, (pivot, row)) in solved.Pivots.Index())
        {
            turns[pivot] = turn;
            foreach (var variable in row.Variables.Where(variable => values[variable] == 0))
            {
                values[variable] = random.Next();
                present.Add(variable);
            }

            if (effort.Spend(20 + (3L * row.Length)))
            {
                yield return default;
            }
        }

        foreach (var pause in solved.Solve(values))
        {
            yield return pause;
        }

        Dictionary<ulong, int> latestWith = [];
        foreach (var variable in present.TakeWhile(_ => Found.Count < Most))
        {
            var pattern = Math.Min(values[variable], ~values[variable]);
            int[] wanted = pattern == 0 ? [variable]
                : latestWith.TryGetValue(pattern, out var twin) ? [Math.Min(twin, variable), Math.Max(twin, variable)]
                : [];
            latestWith[pattern] = variable;
            effort.Ticks += 30;

            // Each pivot's equation takes its variable out of what is missing, and brings in only later ones.
            Xor? sum = null;
            while (wanted.Length > 0 && !sums.IsExhausted && wanted.Min(v => turns[v]) is not int.MaxValue and var turn)
            {
                var row = solved.Pivots[turn].Row;
                (wanted, sum) = (sums.InJustOne(wanted, row.Variables), sum is { } part ? sums.Add(part, row) : row);
                if (effort.Spend(20 + (2L * wanted.Length)))
                {
                    yield return default;
                }
            }

            if (sum is { Length: 1 or 2, IsObvious: false } found && wanted.Length == 0)
            {
                Found.Add(found);
            }

            if (effort.Spend(1))
            {
                yield return default;
            }
        }
    }
}
