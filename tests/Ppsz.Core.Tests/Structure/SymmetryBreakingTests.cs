using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Proofs.Checking;
using Ppsz.Core.Structure;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Structure;

public sealed class SymmetryBreakingTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Breaking_removes_models_but_never_the_last_and_each_step_is_justified()
    {
        var (shrunk, refuted) = (0, 0);
        for (var seed = 0; seed < 1500; seed++)
        {
            var formula = SymmetricFormulas.Small(seed);
            var clauses = ClauseSet.From(formula, Token);
            var log = new ProofLog(clauses.Names);
            var breaking = Break(clauses, log);

            var models = BruteForce.Solutions(formula).ToList();
            var kept = breaking.Result is null ? 0 : models.Count(bits => breaking.Implied.TrueForAll(
                clause => BruteForce.Satisfies(bits, Array.ConvertAll(clause, clauses.ToDimacs))));
            Assert.True(models.Count == 0 || kept > 0, $"seed {seed}");
            var check = ProofChecker.CheckAs(ProofFormats.Dsr, formula, new MemoryStream(log.Text.ToArray()), Token);
            Assert.True(check.Line is null && (check.IsVerified || breaking.Result is not null), $"seed {seed}");
            Assert.True(breaking.Ticks < 5_000_000, $"seed {seed}");
            (shrunk, refuted) = (shrunk + (kept < models.Count ? 1 : 0), refuted + (breaking.Result is null ? 1 : 0));
        }

        Assert.True(shrunk > 300 && refuted > 50, $"{shrunk} shrunk, {refuted} refuted");
    }

    [Fact]
    public void Fixing_alone_refutes_pigeons()
    {
        var formula = StructuredFormulas.Make("pigeonhole", 12, satisfiable: false).Formula;
        Assert.Null(Break(ClauseSet.From(formula, Token)).Result);
    }

    [Fact]
    public void Literals_that_only_look_alike_are_not_ordered()
    {
        // Colour refinement cannot tell the nodes of two triangles from those of a hexagon.
        int[][] cycles = [[1, 2, 3], [4, 5, 6], [7, 8, 9, 10, 11, 12]];
        var edges = cycles.SelectMany(cycle => cycle.Zip([.. cycle[1..], cycle[0]]));
        var apart = edges.Select(edge => new[] { -edge.First, -edge.Second });
        var clauses = ClauseSet.From(Formula.FromClauses([.. apart, [.. Enumerable.Range(1, 12)]]), Token);
        var (formula, effort) = Reduced(clauses);
        var colouring = new Colouring(formula, effort);
        Assert.Empty(colouring.Refine());
        var search = new SymmetrySearch(formula, colouring, effort);
        Assert.Equal(12, colouring[colouring.CellOf(0)].Length);

        for (var node = 2; node <= 12; node++)
        {
            Assert.Empty(search.Map(clauses.FromDimacs(1), clauses.FromDimacs(node), () => true));
            Assert.Equal(node <= 6, search.Found is not null);
        }
    }

    [Theory]
    [InlineData(new[] { 1, 2, 2, 1 }, true)]
    [InlineData(new[] { 1, 3, 3, 1 }, false)]
    [InlineData(new[] { 1, -2, 2, -1 }, false)]
    [InlineData(new[] { 1, 2 }, false)]
    public void Only_a_permutation_that_keeps_the_clauses_is_a_symmetry(int[] pairs, bool isSymmetry)
    {
        var clauses = ClauseSet.From(Formula.FromClauses([[1, -3], [2, -3], [3, 4]]), Token);
        var permutation = new Permutation(
            pairs.Chunk(2).Select(pair => (clauses.FromDimacs(pair[0]), clauses.FromDimacs(pair[1]))));
        Assert.Equal(isSymmetry, Reduced(clauses).Formula.IsSymmetry(permutation));
    }

    [Fact]
    public void A_formula_without_symmetry_is_given_up_after_one_refinement()
    {
        var clauses = ClauseSet.From(HardFormulas.Endless, Token);
        var breaking = Break(clauses);
        Assert.True(breaking is { IsPromising: false, Implied: [] } && breaking.Ticks < 150 * clauses.LiteralCount);
    }

    [Fact]
    public void Where_it_pauses_has_no_bearing_on_what_it_does()
    {
        var clauses = ClauseSet.From(SymmetricFormulas.Ramsey(9, 4), Token);
        var (straight, paused) = (Break(clauses), new SymmetryBreaking(clauses, null));
        while (!paused.IsDone)
        {
            paused.Advance(paused.Ticks + 1, Token);
        }

        Assert.Equal(straight.Ticks, paused.Ticks);
        Assert.Equal(straight.Implied, paused.Implied);
    }

    private static SymmetryBreaking Break(ClauseSet clauses, ProofLog? log = null)
    {
        var breaking = new SymmetryBreaking(clauses, log);
        breaking.Advance(long.MaxValue, Token);
        return breaking;
    }

    private static (ReducedFormula Formula, Effort Effort) Reduced(ClauseSet clauses)
    {
        var effort = new Effort { PauseAt = long.MaxValue };
        var formula = new ReducedFormula(clauses, effort);
        Assert.Empty(formula.Reduce([]));
        return (formula, effort);
    }
}
