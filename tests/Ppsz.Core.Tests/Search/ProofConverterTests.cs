using System.Globalization;
using System.Text;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Proofs;
using Ppsz.Core.Tests.Structure;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Search;

public class ProofConverterTests
{
    private static readonly SolveOptions Lrat = new() { ProofFormat = "lrat" };
    private static readonly Formula Pigeons = StructuredFormulas.Make("pigeonhole", 6, satisfiable: false).Formula;

    [Theory]
    [InlineData(null)]
    [InlineData("portfolio")]
    public void Each_unsatisfiable_verdict_has_strict_lrat_in_both_forms(string? algorithm)
    {
        for (var seed = 0; seed < 90; seed++)
        {
            var formula = seed % 2 == 0 ? SmallFormulas.Mixed(seed) : SmallFormulas.Uniform(seed, 40, 190);
            var options = Lrat with { Algorithm = algorithm, Assume = seed % 5 == 0 ? [-1] : [] };
            var (result, text) = Solve(formula, options);
            var lrat = PlainLrat.Parse(text);
            Assert.Equal(
                result.Verdict == Verdict.Unsatisfiable, PlainLrat.Refutes(formula.Assuming(options.Assume), lrat));
            var binary = options with { BinaryProof = true, ProofDefinitions = true };
            Assert.Equal(PlainLrat.Binary(lrat), Solve(formula, binary, threads: 2).Proof);
        }
    }

    [Theory]
    [InlineData(null, null, true)]
    [InlineData(null, false, false)]
    [InlineData(false, null, false)]
    [InlineData(false, true, true)]
    public void Lrat_defines_variables_unless_it_is_told_not_to_or_asked_for_as_Lean_does(
        bool? binary, bool? definitions, bool defines)
    {
        var options = Lrat with { Algorithm = "portfolio", BinaryProof = binary, ProofDefinitions = definitions };
        var formula = XorFormula.Tseitin(20, degree: 4, satisfiable: false).Shuffled();
        var lrat = PlainLrat.Parse(Solve(formula, options).Proof);
        Assert.True(PlainLrat.Refutes(formula, lrat));
        Assert.Equal(defines, lrat.SelectMany(step => step.Literals ?? []).Max(Math.Abs) > formula.VariableCount);
    }

    [Fact]
    public void Binary_drat_has_the_steps_of_the_text()
    {
        var options = new SolveOptions { Algorithm = "portfolio", Proof = true, BinaryProof = false };
        using var expected = new MemoryStream();
        using var writer = new BinaryWriter(expected);
        foreach (var line in Encoding.ASCII.GetString(Solve(Pigeons, options).Proof).Split('\n')[..^1])
        {
            writer.Write(line[0] == 'd' ? 'd' : 'a');
            foreach (var word in line.TrimStart('d', ' ').Split(' '))
            {
                var literal = int.Parse(word, CultureInfo.InvariantCulture);
                writer.Write7BitEncodedInt((2 * Math.Abs(literal)) + (literal < 0 ? 1 : 0));
            }
        }

        var binary = Solve(Pigeons, options with { BinaryProof = true }).Proof;
        Assert.Equal(expected.ToArray(), binary);
        Assert.True(LratCheckerTests.Check(Pigeons, binary).IsVerified);
    }

    [Fact]
    public void A_wrong_proof_is_an_error_and_a_stop_leaves_the_verdict()
    {
        var verdict = new SolveResult { Verdict = Verdict.Unsatisfiable };
        using var output = new MemoryStream();
        using var converter = new ProofConverter(Lrat, output);
        converter.Drat.Write("0\n"u8);
        Assert.Throws<InvalidOperationException>(() => converter.Conclude(verdict, Pigeons, CancellationToken.None));
        var stopped = converter.Conclude(verdict, Pigeons, new CancellationToken(canceled: true));
        Assert.Equal((Verdict.Unsatisfiable, 0), (stopped.Verdict, output.Length));
        Assert.StartsWith("There is no proof", Assert.Single(stopped.Warnings!), StringComparison.Ordinal);
    }

    [Fact]
    public void A_form_of_the_proof_cannot_go_with_no_proof() =>
        Assert.Equal("proof", Assert.Throws<OptionException>(() => Solver.Check(Lrat with { Proof = false })).Option);

    private static (SolveResult Result, byte[] Proof) Solve(Formula formula, SolveOptions options, int threads = 1)
    {
        using var proof = new MemoryStream();
        var setup = new SearchSetup { Threads = threads, Proof = proof, IntervalDivisor = 100 };
        var result = Solver.Solve(formula, options, setup);
        return (result, proof.ToArray());
    }
}
