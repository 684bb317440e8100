using System.Text;
using Ppsz.Core.Dimacs;
using static Ppsz.Core.Tests.Input.Inputs;

namespace Ppsz.Core.Tests.Input;

public class JsonFormulaTests
{
    private const string CleanJson = """{"clauses": [[1, -2], [2], [-1, -3]]}""";
    private const string CleanClauses = "1 -2 0\n2 0\n-1 -3 0\n";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-32BE")]
    public void Json_is_read_in_any_encoding_with_or_without_a_mark_and_inside_archives(string name)
    {
        foreach (var start in new[] { "", "\ufeff", "\ufeff\r\n " })
        {
            var bytes = Encoding.GetEncoding(name).GetBytes(start + CleanJson);
            Assert.True(JsonFormula.Recognizes(new MemoryStream(bytes)));
            Assert.Equal(Clean, Show(Read(bytes).Formula));
            Assert.Equal(Clean, Show(Read(Gzip(bytes)).Formula));
        }
    }

    [Fact]
    public void Options_are_handed_over_or_refused_but_never_dropped()
    {
        Assert.Equal(("2: [1 -2] [2]", "timeLimit=5"), Unwrap(Fixture("utf16.json")));
        Assert.Equal("timeLimit", Refusal(Fixture("utf16.json")).Option);
    }

    [Theory]
    [InlineData(CleanText)]
    [InlineData("{\"seed\": 1}\n" + CleanText)]
    [InlineData("{draft}\r  " + CleanText + "c {end}\n")]
    [InlineData("{\"format\": \"dimacs\"}\n" + CleanText)]
    [InlineData("{draft}\n" + CleanText + "c \"dimacs\": \"\n")]
    [InlineData("{draft}\n\u00a0" + CleanText)]
    [InlineData("{draft}\n\f\v\u2003\u3000" + CleanText)]
    [InlineData("{draft}\n\ufeff" + CleanText)]
    [InlineData("{draft}\np\u00a0cnf 3 3\n" + CleanClauses)]
    [InlineData("{draft}\nP\fcnf 3 3\n" + CleanClauses)]
    [InlineData("{\n\n}\np\vcnf 3 3\n" + CleanClauses)]
    public void Dimacs_passes_through_even_under_a_title_in_braces(string text)
    {
        foreach (var bytes in new[] { Encoding.UTF8.GetBytes(text), Encoding.Unicode.GetBytes(text) })
        {
            Assert.Equal((Clean, ""), Unwrap(bytes));
            Assert.Equal(Clean, Show(Read(bytes).Formula));
            Assert.Equal(Clean, Show(Read(Gzip(bytes)).Formula));
        }
    }

    [Fact]
    public void A_file_pasted_into_json_unescaped_is_refused_rather_than_read_without_its_options()
    {
        const string Text = "{\"assume\": [-1], \"dimacs\": \"c x\np cnf 1 1\n1 0\nc end\"}";
        foreach (var bytes in new[] { Encoding.UTF8.GetBytes(Text), Encoding.Unicode.GetBytes(Text) })
        {
            var error = Assert.Throws<DimacsException>(() => Unwrap(bytes));
            Assert.Contains("JSON", error.Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void Dimacs_under_a_long_title_in_braces_keeps_its_bytes_and_is_not_held_in_memory()
    {
        var comments = string.Concat(Enumerable.Repeat("c a comment\n", 20_000));
        var bytes = Encoding.Latin1.GetBytes($"{{draft}}\n{comments}\u00a0{CleanText}{comments}{comments}");
        using var file = new MemoryStream(bytes);
        Assert.Same(file, JsonFormula.Unwrap(file, (_, _) => { }, bytes.Length / 2, Token));
        Assert.Equal(0, file.Position);

        using var copy = new MemoryStream();
        JsonFormula.Unwrap(new Trickle(bytes, 1000), (_, _) => { }, bytes.Length / 2, Token)!.CopyTo(copy);
        Assert.Equal(bytes, copy.ToArray());
        Assert.Equal(Clean, Show(Read(bytes).Formula));
    }

    [Fact]
    public void A_whole_literal_may_have_a_decimal_point() =>
        Assert.Equal("100: [10 -2 100]", Show(Read("""{"clauses": [[10.0, -2.00, 100]]}""").Formula));

    [Theory]
    [InlineData("{}", "no formula")]
    [InlineData("""{"clauses": [[1.50]]}""", "number '1.50'")]
    [InlineData("""{"clauses": [[1.0e10]]}""", "number '1.0e10'")]
    [InlineData("""{"clauses": [[-0.0]]}""", "number '-0.0'")]
    [InlineData("// a note\n" + CleanJson, "JSON has none")]
    [InlineData("```json\n" + CleanJson + "\n```\n", "Markdown")]
    [InlineData("{\"dimacs\": \"c raw line breaks\n" + CleanText + "\"}", "not valid JSON")]
    [InlineData("{\"dimacs\": \"c raw line breaks\np cnf 1 1\n1 0\", \"seed\": 1}", "not valid JSON")]
    [InlineData("{\"dimacs\": \"" + CleanText + "\"}", "not valid JSON")]
    [InlineData("[[1, -2], [2]]", """{"clauses":""")]
    public void A_refusal_names_its_cause(string text, string cause) =>
        Assert.Contains(cause, Refusal(Encoding.UTF8.GetBytes(text)).Cause, StringComparison.Ordinal);

    [Fact]
    public void The_size_limit_is_exact()
    {
        var bytes = Encoding.UTF8.GetBytes(CleanJson);
        Assert.Equal((Clean, ""), Unwrap(bytes, bytes.Length));
        Assert.True(Assert.Throws<DimacsException>(() => Unwrap(bytes, bytes.Length - 1)).IsTooLarge);
    }

    private static (string Formula, string Options) Unwrap(byte[] bytes, long maxBytes = 1000)
    {
        var options = "";
        var dimacs = JsonFormula.Unwrap(new Trickle(bytes, 3), (name, text) => options += $"{name}={text}", maxBytes);
        return (Show(DimacsReader.Read(dimacs!).Formula), options);
    }
}
