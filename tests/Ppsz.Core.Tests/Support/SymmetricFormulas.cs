using Ppsz.Core.Formulas;

namespace Ppsz.Core.Tests.Support;

/// <summary>Formulas with symmetry, whose variables, signs and clauses a seed shuffles.</summary>
internal static class SymmetricFormulas
{
    /// <summary>A few random clauses over a small matrix, with all their images under some of its symmetries.</summary>
    public static Formula Small(int seed)
    {
        var random = SplitMix.For(seed, 0);
        var (rows, columns) = (2 + random.Below(3), 2 + random.Below(2));
        Func<int, int>[] all =
        [
            v => Cell((v - 1) / columns is < 2 and var row ? 1 - row : (v - 1) / columns, (v - 1) % columns),
            v => Cell((((v - 1) / columns) + 1) % rows, (v - 1) % columns),
            v => Cell((v - 1) / columns, v % columns),
            v => Cell((v - 1) / columns, columns - 1 - ((v - 1) % columns)),
            v => v <= columns ? -v : v,
        ];
        var generators = Array.FindAll(all, _ => random.Below(3) > 0);
        List<int[]> clauses = [.. Enumerable.Range(0, 2 + random.Below(4)).Select(_ => RandomClause())];
        for (var next = 0; next < clauses.Count; next++)
        {
            foreach (var generator in generators)
            {
                int[] image = [.. clauses[next].Select(x => Math.Sign(x) * generator(Math.Abs(x))).Order()];
                clauses.AddRange(clauses.Exists(image.SequenceEqual) ? [] : [image]);
            }
        }

        return Shuffled(clauses, rows * columns, seed);

        int Cell(int row, int column) => (row * columns) + column + 1;

        int[] RandomClause() => random.Below(4) == 0
            ? [.. Enumerable.Range(1, columns)]
            : [.. Enumerable.Range(0, 2 + random.Below(3))
                .Select(_ => (1 + random.Below(rows * columns)) * (random.Below(3) == 0 ? 1 : -1)).Order()];
    }

    /// <summary>A graph without a triangle and without so many independent nodes.</summary>
    public static Formula Ramsey(int nodes, int independent, int seed = 0)
    {
        IEnumerable<int[]> Sets(int size, int sign) => Subsets(nodes, size)
            .Select(set => Subsets(size, 2).Select(pair => sign * Edge(set[pair[0]], set[pair[1]])).ToArray());
        return Shuffled([.. Sets(3, -1), .. Sets(independent, 1)], nodes * (nodes - 1) / 2, seed);
    }

    /// <summary>A graph with a clique of this size, and a colouring of it.</summary>
    public static Formula Clique(int nodes, int size, int colours, int seed = 0)
    {
        var edges = nodes * (nodes - 1) / 2;
        var (everyone, places, palette) = (Range(nodes), Range(size), Range(colours));
        List<int[]> clauses =
        [
            .. places.Select(i => everyone.Select(v => Place(i, v)).ToArray()),
            .. everyone.Select(v => palette.Select(c => Colour(v, c)).ToArray()),
            .. from v in everyone from two in Subsets(size, 2) select new[] { -Place(two[0], v), -Place(two[1], v) },
        ];
        foreach (var (u, v) in Subsets(nodes, 2).Select(pair => (pair[0], pair[1])))
        {
            clauses.AddRange(
                from i in places from j in places where i != j select new[] { Edge(u, v), -Place(i, u), -Place(j, v) });
            clauses.AddRange(palette.Select(c => new[] { -Edge(u, v), -Colour(u, c), -Colour(v, c) }));
        }

        return Shuffled(clauses, edges + (nodes * (size + colours)), seed);

        int Place(int i, int v) => edges + (i * nodes) + v + 1;

        int Colour(int v, int c) => Place(size + c, v);
    }

    private static int[] Range(int count) => [.. Enumerable.Range(0, count)];

    private static int Edge(int low, int high) => (high * (high - 1) / 2) + low + 1;

    private static IEnumerable<int[]> Subsets(int count, int size) => size == 0
        ? [[]]
        : Range(count).SelectMany(last => Subsets(last, size - 1).Select(int[] (rest) => [.. rest, last]));

    private static Formula Shuffled(List<int[]> clauses, int variables, int seed)
    {
        var random = SplitMix.For(seed, 1);
        int[] names = [.. Enumerable.Range(1, variables).Select(v => random.NextBool() ? v : -v)];
        random.Shuffle<int>(names);
        int[][] renamed =
            [.. clauses.Select(clause => Array.ConvertAll(clause, x => Math.Sign(x) * names[Math.Abs(x) - 1]))];
        random.Shuffle<int[]>(renamed);
        return Formula.FromClauses(renamed, variables);
    }
}
