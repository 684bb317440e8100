using System.Text;
using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Cdcl;

public sealed class PreprocessorTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(int.MaxValue, 16)]
    [InlineData(3, 0)]
    public void Every_model_of_the_result_extends_to_the_input_and_none_is_lost(int width, int growth)
    {
        for (var seed = 0; seed < 600; seed++)
        {
            var formula = seed % 2 == 0
                ? SmallFormulas.Mixed(seed)
                : SmallFormulas.Uniform(seed, 11, (8 + (seed % 23)) << (seed % 3), 2 + (seed % 3));
            var input = ClauseSet.From(formula, Token);
            var proof = new ProofLog(input.Names);
            var preprocessor = new Preprocessor(input, proof, new(growth, width));
            preprocessor.Advance(long.MaxValue, Token);

            var models = preprocessor.Result is null ? [] : Models(preprocessor.Result).ToList();
            Assert.True(BruteForce.Solutions(formula).Any() == models.Count > 0, $"seed {seed}");
            Assert.True(models.TrueForAll(model => Satisfies(preprocessor.ModelOfInput(model), input)), $"seed {seed}");
            if (preprocessor.Result is null)
            {
                Verdicts.AssertRefutes(Encoding.ASCII.GetString(proof.Text), formula, $"seed {seed}");
            }
        }
    }

    [Fact]
    public void The_course_depends_neither_on_slices_nor_on_a_proof()
    {
        var input = ClauseSet.From(SmallFormulas.Uniform(1, 300, 1100), Token);
        var (wholeProof, slicedProof) = (new ProofLog(input.Names), new ProofLog(input.Names));
        var (whole, sliced) = (New(input, wholeProof), New(input, slicedProof));
        whole.Advance(long.MaxValue, Token);
        while (!sliced.IsDone)
        {
            sliced.Advance(sliced.Ticks + 49_999, Token);
            var replayed = New(input, null);
            replayed.Advance(sliced.Ticks, Token);
            Assert.Equal((sliced.Ticks, sliced.IsDone), (replayed.Ticks, replayed.IsDone));
        }

        Assert.Equal(whole.Ticks, sliced.Ticks);
        Assert.Equal(whole.Result!.Names, sliced.Result!.Names);
        Assert.Equal(Encoding.ASCII.GetString(wholeProof.Text), Encoding.ASCII.GetString(slicedProof.Text));
    }

    [Theory]
    [InlineData("parity", 8)]
    [InlineData("miter", 2)]
    [InlineData("factoring", 4)]
    public void Gates_and_equivalences_refute_small_circuits_even_under_a_narrow_width(string kind, int size)
    {
        var (formula, _) = StructuredFormulas.Make(kind, size, satisfiable: false);
        var input = ClauseSet.From(formula, Token);
        var proof = new ProofLog(input.Names);
        new Preprocessor(input, proof, new(Growth: 16, Width: 3)).Advance(long.MaxValue, Token);
        Verdicts.AssertRefutes(Encoding.ASCII.GetString(proof.Text), formula, kind);
    }

    [Fact]
    public void A_long_chain_through_a_wide_clause_costs_linear_work()
    {
        const int Length = 20_000;
        var chain = Enumerable.Range(1, Length).Select(variable => new[] { -variable, variable + 1 });
        int[] wide = [.. Enumerable.Range(1, Length + 1).Select(variable => -variable)];
        var preprocessor = New(ClauseSet.From(Formula.FromClauses([.. chain, wide, [1]]), Token), null);
        preprocessor.Advance(400L * Length, Token);
        Assert.True(preprocessor is { IsDone: true, Result: null });
    }

    private static Preprocessor New(ClauseSet input, ProofLog? proof) => new(input, proof, new EliminationLimits(16));

    private static IEnumerable<bool[]> Models(ClauseSet clauses) =>
        Enumerable.Range(0, 1 << clauses.VariableCount)
            .Select(bits => clauses.Names.Select((_, variable) => ((bits >> variable) & 1) != 0).ToArray())
            .Where(values => Satisfies(values, clauses));

    private static bool Satisfies(bool[] values, ClauseSet clauses) =>
        Enumerable.Range(0, clauses.ClauseCount)
            .All(clause => Array.Exists(clauses[clause].ToArray(), literal => values[literal.Variable] == literal.Value));
}
