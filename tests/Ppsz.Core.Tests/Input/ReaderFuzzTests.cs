using System.Text;
using System.Text.RegularExpressions;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Tests.Support;
using static Ppsz.Core.Tests.Input.Inputs;

namespace Ppsz.Core.Tests.Input;

public partial class ReaderFuzzTests
{
    [Fact]
    public void Every_mutated_fixture_gives_a_formula_or_a_printable_refusal()
    {
        var options = new DimacsOptions { MaxBytes = 1 << 14 };
        foreach (var name in typeof(Inputs).Assembly.GetManifestResourceNames())
        {
            var original = Fixture(name);
            var isSlow = original.Length > 300 || name.StartsWith("spaces", StringComparison.Ordinal);
            for (var seed = 0; seed < (isSlow ? 5 : 150); seed++)
            {
                var fault = Record.Exception(() => Read(Mutations.Of(original, seed), options));
                Assert.True(
                    fault is null || (fault is DimacsException && !fault.Message.Any(char.IsControl)),
                    $"{name}, seed {seed}: {fault}");
            }
        }
    }

    [Fact]
    public void A_mutated_text_that_is_read_without_a_warning_is_read_as_the_plain_grammar_says()
    {
        var compared = 0;
        for (var seed = 0; seed < 10_000; seed++)
        {
            using var written = new MemoryStream();
            DimacsWriter.Write(SmallFormulas.Uniform(seed, variables: 40, clauses: 12), written);
            var bytes = Mutations.Of(written.ToArray(), seed);
            var plain = PlainDimacs().Match(Encoding.Latin1.GetString(bytes));
            DimacsFile? file = null;
            Assert.True(
                Record.Exception(() => file = Read(bytes, most: bytes.Length)) is null or DimacsException,
                $"seed {seed}");
            if (plain.Success && file is { Warnings: [] })
            {
                var numbers = plain.Groups["number"].Captures.Select(
                    number => int.Parse(number.ValueSpan, provider: null));
                var formula = file.Formula;
                Assert.Equal(
                    numbers,
                    Enumerable.Range(0, formula.ClauseCount).SelectMany(clause => formula[clause].ToArray().Append(0)));
                compared++;
            }
        }

        Assert.InRange(compared, 200, 10_000);
    }

    [GeneratedRegex(@"\Ap cnf [0-9]+ [0-9]+([ \r\n]+(?<number>-?[0-9]+))*[ \r\n]*\z")]
    private static partial Regex PlainDimacs();
}
