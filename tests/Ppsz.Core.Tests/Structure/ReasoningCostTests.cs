using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Proofs.Checking;
using Ppsz.Core.Structure;

namespace Ppsz.Core.Tests.Structure;

/// <summary>Formulas on which the plain way takes time or memory that is quadratic in their size.</summary>
public sealed class ReasoningCostTests
{
    private const int Size = 5000;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Symmetry_reduces_a_long_clause_that_units_shorten_in_linear_time()
    {
        var (clauses, effort) = (Shortened(), Unpaused());
        var formula = new ReducedFormula(clauses, effort);

        Assert.Empty(formula.Reduce([]));

        Assert.True(formula.IsTrue(clauses.FromDimacs(Size)));
        Assert.InRange(effort.Ticks, 0, 1000 * Size);
    }

    [Fact]
    public void Counting_gives_up_on_such_a_clause_at_its_deadline()
    {
        var effort = Unpaused();
        Assert.Empty(new PlainPropagator(Shortened(), effort).Start(deadline: 100 * Size));
        Assert.InRange(effort.Ticks, 0, 200 * Size);
    }

    [Theory]
    [InlineData(Size, true)]
    [InlineData(Size + 1, false)]
    public void A_symmetry_is_tested_against_a_long_clause_once(int moved, bool isSymmetry)
    {
        var effort = Unpaused();
        var formula = new ReducedFormula(ClausesOf([[.. Enumerable.Range(1, Size)], [Size + 1, Size + 2]]), effort);
        Assert.Empty(formula.Reduce([]));

        Assert.Equal(isSymmetry, formula.IsSymmetry(Rotation(moved)));
        Assert.InRange(effort.Ticks, 0, 1000 * Size);
    }

    [Fact]
    public void The_witnesses_for_a_ring_stay_within_a_budget_and_are_justified()
    {
        var ring = Formula.FromClauses(Enumerable.Range(1, Size).Select(node => new[] { node, (node % Size) + 1 }));
        var (clauses, effort) = (ClauseSet.From(ring, Token), Unpaused());
        var (formula, log) = (new ReducedFormula(clauses, effort), new ProofLog(clauses.Names));
        Assert.Empty(formula.Reduce([]));
        var (orbit, breakers) = (new Orbit(Lit.Of(0, true), effort), new Breakers(formula, log, effort));
        orbit.Add(Rotation(Size));

        // The last peer is a whole turn away.
        Lit[] peers = [Lit.Of(2, true), Lit.Of(Size - 2, true)];
        Assert.Empty(breakers.Break(new Pivot(Lit.Of(0, true), peers, Yield.Order, default), orbit));

        Assert.InRange(effort.Ticks, 0, 300_000_000);
        var check = ProofChecker.CheckAs(ProofFormats.Dsr, ring, new MemoryStream(log.Text.ToArray()), Token);
        Assert.True(check is { Line: null, SubstitutionLemmas: 1 } && breakers.Count == 1);
    }

    [Fact]
    public void An_exhausted_dense_elimination_spells_out_only_a_contradiction()
    {
        var effort = Unpaused();
        var sums = new XorSums(new XorFinder(ClauseSet.Empty, effort), effort) { Limit = 0 };
        List<Xor> equations = [new(0, [0, 1], true), new(1, [], false), new(2, [], true)];

        Assert.Empty(new DenseElimination(sums, [true, true], effort).Run(equations, []));

        Assert.Equal(2, Assert.Single(equations).Number);
    }

    private static Effort Unpaused() => new() { PauseAt = long.MaxValue };

    private static ClauseSet ClausesOf(IEnumerable<int[]> clauses) =>
        ClauseSet.From(Formula.FromClauses(clauses), Token);

    /// <summary>A long clause, and units against all its literals but the last.</summary>
    private static ClauseSet Shortened() =>
        ClausesOf([[.. Enumerable.Range(1, Size)], .. Enumerable.Range(1, Size - 1).Select(int[] (x) => [-x])]);

    private static Permutation Rotation(int variables) => new(Enumerable.Range(0, variables)
        .Select(variable => (Lit.Of(variable, true), Lit.Of((variable + 1) % variables, true))));
}
