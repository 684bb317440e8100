using System.Text;
using Ppsz.Core.Bounds;
using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;
using Ppsz.Core.Lookahead;
using Ppsz.Core.Papers;
using Ppsz.Core.Proofs;
using Ppsz.Core.Proofs.Checking;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Lookahead;

/// <summary>The look-aheads on their own, where no simplifier answers first and no size picks one of them.</summary>
public class LookaheadTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public static TheoryData<string> Kinds => ["dense", "sparse", "unit", "tau"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_tree_under_any_order_finds_a_model_or_proves_that_there_is_none(string kind)
    {
        for (var seed = 0; seed < 600; seed++)
        {
            var formula = (seed % 10) switch
            {
                0 => SmallFormulas.Uniform(seed, 11, 115, 4),
                1 => SmallFormulas.WithLongClauses(seed),
                _ => SmallFormulas.Mixed(seed, 8),
            };
            var clauses = ClauseSet.From(formula, Token);
            var tree = new SearchTree { Log = new ProofLog(clauses.Names) };
            tree.Begin([], SearchTree.NoCutoff);
            var model = Grow(tree, Make(kind, clauses, Placements(clauses, order: seed % 4)));

            Assert.True(seed % 10 == 1 || BruteForce.Solutions(formula).Any() == model is not null, $"seed {seed}");
            if (model is null)
            {
                Assert.Null(ProofChecker.Check(formula, new MemoryStream(tree.Log.Text.ToArray()), Token).Failure);
            }
            else
            {
                Assert.All(Enumerable.Range(0, clauses.ClauseCount), clause =>
                    Assert.Contains(clauses[clause].ToArray(), literal => model[literal.Variable] == literal.Value));
            }
        }
    }

    /// <summary>These two facts are all that the bound asks of a tree.</summary>
    [Theory]
    [InlineData("dense")]
    [InlineData("sparse")]
    public void A_guess_has_the_least_placement_left_and_survives_a_probe_of_both_values(string kind)
    {
        var guesses = 0;
        for (var seed = 0; seed < 4; seed++)
        {
            var clauses = ClauseSet.From(SmallFormulas.Uniform(seed, 70, 320), Token);
            var placements = Placements(clauses, order: 1 + seed);
            var lookahead = Make(kind, clauses, placements);
            var tree = new SearchTree();
            tree.Begin([], guesses: 5);
            while (!tree.IsFinished && lookahead.Expand(tree, Token) is null)
            {
                var decisions = tree.Leaves.ToArray().Select(leaf => tree[tree[leaf].Decision]);
                foreach (var decision in decisions.Where(link => link.Depth > 0))
                {
                    var before = PathTo(tree, decision.Parent);
                    var free = Enumerable.Range(0, clauses.VariableCount)
                        .Except(before.Select(literal => literal.Variable));
                    Assert.Equal(free.Min(variable => placements[variable]), placements[decision.Literal.Variable]);
                    Assert.NotNull(ScalarTwin.Propagate(clauses, [.. before, decision.Literal]));
                    guesses++;
                }
            }
        }

        Assert.True(guesses > 50);
    }

    /// <summary>
    /// The proven cutoff is so generous that unit propagation alone would meet it. These cutoffs are small enough that
    /// each heuristic needs its own way of forcing.
    /// </summary>
    [Theory]
    [InlineData("dense", 3, true)]
    [InlineData("sparse", 3, true)]
    [InlineData("tau", 3, true)]
    [InlineData("unit", 3, false)]
    [InlineData("unit", 8, true)]
    public void Some_order_finds_a_unique_solution_within_the_cutoff(string kind, int guesses, bool always)
    {
        var found = Enumerable.Range(0, 20).Count(seed =>
        {
            var clauses = ClauseSet.From(RandomFormulas.Unique(30, 90, 3, seed).Formula, Token);
            return Enumerable.Range(1, 40).Any(order =>
            {
                var tree = new SearchTree();
                tree.Begin([], guesses);
                return Grow(tree, Make(kind, clauses, Placements(clauses, order))) is not null;
            });
        });
        Assert.True(always ? found == 20 : found < 20, $"{found} of 20 found");
    }

    /// <summary>
    /// A unit clause forces at width 1, a probe at width 2, and only four clauses together at width 3.
    /// </summary>
    [Theory]
    [InlineData("unit", 1)]
    [InlineData("dense", 2)]
    [InlineData("sparse", 2)]
    [InlineData("tau", 3)]
    public void Each_heuristic_forces_as_far_as_it_should_without_a_guess(string kind, int widest)
    {
        for (var width = 1; width <= 4; width++)
        {
            var clauses = ClauseSet.From(SmallFormulas.AllClausesButOne(width), Token);
            var tree = new SearchTree();
            tree.Begin([], guesses: 0);
            Assert.Equal(width <= widest, Grow(tree, Make(kind, clauses, Placements(clauses, 1))) is not null);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_tree_that_meets_its_cutoff_refutes_nothing_and_takes_its_lemmas_back(string kind)
    {
        var clauses = ClauseSet.From(SmallFormulas.Uniform(0, 40, 1000, 5), Token);
        var tree = new SearchTree { Log = new ProofLog(clauses.Names) };
        tree.Begin([], guesses: kind == "tau" ? 4 : 8);

        Assert.Null(Grow(tree, Make(kind, clauses, [])));
        Assert.True(tree.IsCut);
        var lines = Encoding.ASCII.GetString(tree.Log.Text).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(
            lines.Where(line => line[0] != 'd').Order(),
            lines.Where(line => line[0] == 'd').Select(line => line[2..]).Order());
    }

    private static ILookahead Make(string kind, ClauseSet clauses, int[] placements)
    {
        ILookahead lookahead = kind == "dense"
            ? new DenseLookahead(clauses, GuessModel.For(clauses))
            : new SparseLookahead(
                clauses, kind == "sparse", kind == "tau" ? new TauImplication(clauses, 4) : null, default);
        lookahead.Reset(placements, rootUnits: default);
        return lookahead;
    }

    private static int[] Placements(ClauseSet clauses, int order)
    {
        var placements = new int[clauses.VariableCount];
        var family = new HashFamily(clauses.VariableCount, Cutoff.Tau(clauses.VariableCount));
        family.Place(order % family.Size, placements);
        return order == 0 ? [] : placements;
    }

    private static bool[]? Grow(SearchTree tree, ILookahead lookahead)
    {
        bool[]? model = null;
        while (model is null && !tree.IsFinished)
        {
            model = lookahead.Expand(tree, default);
        }

        return model;
    }

    private static List<Lit> PathTo(SearchTree tree, int link) =>
        link == SearchTree.Root ? [] : [.. PathTo(tree, tree[link].Parent), tree[link].Literal];
}
