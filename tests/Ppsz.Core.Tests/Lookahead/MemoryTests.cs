using Ppsz.Core.Formulas;
using Ppsz.Core.Lookahead;
using Ppsz.Core.Papers;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Lookahead;

public class MemoryTests
{
    [Theory]
    [InlineData(300, 5000)]
    [InlineData(1500, 4000)]
    [InlineData(5000, 20)]
    public void Long_clauses_are_counted_rightly_whether_they_are_rare_or_common(int longOnes, int shortOnes)
    {
        var clauses = Mixture(longOnes, shortOnes);
        var counts = new LongClauseCounts(clauses.LongClauses!);
        var numbers = Enumerable.Range(0, clauses.ClauseCount).Where(clause => clauses[clause].Length > 16).ToList();
        Lit[] set = [.. Enumerable.Range(0, 60).Select(variable => Lit.Of(variable, variable % 3 == 0))];
        foreach (var literal in set)
        {
            var touched = numbers.Count(clause => clauses[clause].ContainsAny(literal, ~literal));
            Assert.Equal(touched, counts.Change(literal, 1));
        }

        Assert.All(numbers, clause => Assert.Equal(
            (set.Count(one => clauses[clause].Contains(one)), set.Count(one => clauses[clause].Contains(~one))),
            counts[clause]));
    }

    [Theory]
    [InlineData(20, 20_000, 1)]
    [InlineData(20_000, 20, 13)]
    public void Long_clauses_cost_no_copy_of_the_formula(int longOnes, int shortOnes, int bytesPerClause)
    {
        var clauses = Mixture(longOnes, shortOnes);
        var bytes = BytesFor(() => _ = (new LongClauseCounts(clauses.LongClauses!), new LongClauseQueue(clauses)));
        Assert.InRange(bytes, 0, bytesPerClause * clauses.ClauseCount);
    }

    [Fact]
    public void The_halves_of_a_split_tree_keep_their_paths_and_no_more()
    {
        var (tree, other, copy) = (new SearchTree(), new SearchTree(), new SearchTree());
        tree.Begin([], SearchTree.NoCutoff);
        tree.Take(new int[1]);
        var (first, second) = tree.Fork(tree.Force(SearchTree.Root, Lit.Of(0, true)), Lit.Of(1, true))!.Value;
        for (var variable = 2; variable < 10_000; variable++)
        {
            first = tree.Imply(first, Lit.Of(variable, true));
        }

        tree.PushFork(first, tree.Imply(second, Lit.Of(2, true)));
        tree.SplitInto(other);

        Assert.DoesNotContain(false, tree.Values(tree.Leaves[0], 10_000));
        Assert.Equal([true, false, true], other.Values(other.Leaves[0], 3));
        Assert.Equal([Lit.Of(1, true)], other.Lemma(other.Leaves[0]).ToArray());
        Assert.InRange(BytesFor(() => copy.CopyFrom(other)), 0, 4096);
    }

    private static ClauseSet Mixture(int longOnes, int shortOnes)
    {
        Formula[] parts = [SmallFormulas.Uniform(1, 100, longOnes, width: 20), SmallFormulas.Uniform(2, 30, shortOnes)];
        int[][] clauses =
            [.. parts.SelectMany(part => Enumerable.Range(0, part.ClauseCount).Select(at => part[at].ToArray()))];
        new SplitMix(1).Shuffle(clauses.AsSpan());
        return ClauseSet.From(Formula.FromClauses(clauses));
    }

    private static long BytesFor(Action action)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
