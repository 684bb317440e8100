using System.Text;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Tests.Support;
using static Ppsz.Core.Tests.Input.Inputs;

namespace Ppsz.Core.Tests.Input;

public class DimacsReaderTests
{
    [Theory]
    [InlineData("clean.cnf")]
    [InlineData("percent-trailer.cnf")]
    [InlineData("crlf.cnf")]
    [InlineData("cr-only.cnf")]
    [InlineData("utf8-bom.cnf")]
    [InlineData("utf16-bom.cnf")]
    [InlineData("latin1-comment.cnf")]
    [InlineData("upper-case.cnf")]
    [InlineData("tabs-blank-lines.cnf")]
    [InlineData("clause-spans-lines.cnf")]
    [InlineData("header-in-comment.cnf")]
    [InlineData("long-comment.cnf")]
    [InlineData("pasted-minus.cnf")]
    [InlineData("repeats-and-tautology.cnf", "3: [1 1 -2] [2 2] [3 -3] [-1 -3]")]
    [InlineData("unused-variables.cnf", "5: [2]")]
    [InlineData("no-variables.cnf", "0:")]
    [InlineData("empty-clause.cnf", "2: [1 2] []")]
    [InlineData("opposite-units.cnf", "1: [1] [-1]")]
    [InlineData("title-above-header.cnf", Clean, "above the header")]
    [InlineData("header-twice.cnf", Clean, "more than once")]
    [InlineData("no-header.cnf", Clean, "no header")]
    [InlineData("no-final-zero.cnf", Clean, "last clause has no 0")]
    [InlineData("lines-without-zero.cnf", Clean, "one clause a line")]
    [InlineData("stray-zero.cnf", Clean, "0 beyond the declared clauses")]
    [InlineData("more-clauses.cnf", Clean + " [3]", "4 clauses, 3 declared")]
    [InlineData("more-variables.cnf", Clean, "variable 3, 2 declared")]
    public void A_saved_file_is_read(string name, string formula = Clean, string? warning = null) =>
        AssertRead(Read(Fixture(name)), formula, warning);

    [Theory]
    [InlineData("fewer-clauses.cnf", 1L, "3 of 5 clauses.*cut short.*lenient")]
    [InlineData("newlines-stripped.cnf", null, "no formula on its single line.*--data-binary")]
    [InlineData("empty.cnf", null, "input is empty")]
    [InlineData("bad-token.cnf", 4L, "'-l'")]
    [InlineData("index-overflow.cnf", 3L, "variable limit")]
    [InlineData("huge-header.cnf", 1L, "variable limit")]
    [InlineData("weighted.wcnf", 1L, "weighted MaxSAT")]
    [InlineData("quantified.qdimacs", 2L, "QDIMACS")]
    [InlineData("xor-line.cnf", 2L, "XOR clauses")]
    [InlineData("graph.col", 1L, "a graph, not a CNF")]
    public void A_saved_file_is_refused(string name, long? line, string cause)
    {
        var refusal = Refusal(Fixture(name));
        Assert.Equal((line, false), (refusal.Line, refusal.IsTooLarge));
        Assert.Matches(cause, refusal.Cause);
    }

    [Theory]
    [InlineData("p cnf 3 3 1 -2 0 2 0 -1 -3 0", null)]
    [InlineData("p cnf 3 3 c counts\n+1 -2 0 c first\n2 0\n-1 -3 0\n\u001a", null)]
    [InlineData("p cnf 3 3\n001 -002 0\n002 0\n-001 -003 0\n", null)]
    [InlineData("c a\n\ufeffp cnf 3 3\n1\u2009\u20132 0\n2 0\n-1 -3 0\n%\n0\nc end\n", null)]
    [InlineData("2024 timetable\nP versus NP\n99999999999 runs\n" + CleanText, "above the header")]
    [InlineData("p cnf 3 3\nP CNF 3  3\n" + CleanText, "more than once")]
    [InlineData("# made by a script\n" + CleanText, "'#'")]
    [InlineData("p cnf 3 3\n1 -2\n2\n-1 -3\n", "one clause a line")]
    [InlineData(CleanText + "0 0\n0\n", "0 beyond")]
    public void Other_habits_are_read(string text, string? warning) => AssertRead(Read(text), Clean, warning);

    [Theory]
    [InlineData("1 -2\n2\n-1 -3\n", 2, 1, "no header to tell")]
    [InlineData("3 3\n1 -2 0\n", 2, 1, "no header to tell")]
    [InlineData("1 2 0\n0\n", 2, 1, "empty clause or a slip")]
    [InlineData("p cnf 2 2\n1 0 0\n2 0 0\n", 2, 5, "empty clause or a slip")]
    [InlineData("p cnf 2 5\n1 0\n0\n", 3, 1, "empty clause or a slip")]
    [InlineData("p cnf 2 5\n1 2\n-1\n-2\n", 3, 1, "may or may not go on")]
    [InlineData("p cnf 2 2 0\n1 0\n2 0\n", 1, 1, "more than its two numbers")]
    [InlineData("p cnf 9 2 9\n1 0\n2 0\n", 1, 1, "more than its two numbers")]
    [InlineData("p cnf 1 11 0", 1, 1, "--data-binary")]
    [InlineData("p cnf 3 31 -2 02 0-1 -3 0", 1, 18, "--data-binary")]
    [InlineData("1 2 03 4 0", 1, 5, "--data-binary")]
    [InlineData("1 0\np cnf 1 1\n-1 0\n", 2, 1, "numbers above the header")]
    [InlineData(CleanText + CleanText, 5, 1, "second header")]
    [InlineData("p cnf 3 3\n1\np cnf 3 3\n-2 0\n", 3, 1, "second header")]
    [InlineData("p cnf 3 3 " + CleanText, 1, 11, "second header")]
    [InlineData("p cnf 4 3\n" + CleanText, 2, 1, "differs from the one on line 1")]
    [InlineData("p cnf 3 2\n" + CleanText, 2, 1, "differs from the one on line 1")]
    [InlineData("p cnf 1 1\n1 0\n%\n-1 0\n", 4, 1, "follows the '%'")]
    [InlineData("p cnf 2 1\r\n1\u00a0- 2 0\r\n", 2, 3, "'-' is not a literal")]
    [InlineData("p cnf 1 1\n\u001b[32m1 0\n", 2, 1, "colour code")]
    [InlineData("p cnf 2 1\n-0 1 0\n", 2, 1, "numbered from 1")]
    [InlineData("p cnf 2 1\n1 c 2 0\n", 2, 3, "'c' is not a literal")]
    [InlineData("p cnf 2 1\n1,2,0\n", 2, 1, "'1,2,0'")]
    [InlineData("p cnf 20 1\n1\u200b2 0\n", 2, 1, @"'1\u200B2'")]
    [InlineData("p cnf 2 1\n18446744073709551617 0\n", 2, 1, "variable limit")]
    [InlineData("p cnf 2 1\n\u001b[2J 0\n", 2, 1, @"'\u001B[2J'")]
    [InlineData("p cnf 2\n1 0\n", 1, 1, "two whole numbers")]
    [InlineData("p cnf -2 1\n1 0\n", 1, 1, "two whole numbers")]
    [InlineData("h 1 2 0\n5 -1 0\n", 1, 1, "weighted MaxSAT")]
    [InlineData("Title\n1 2 0\n", 1, 1, "'Title'")]
    [InlineData("<!DOCTYPE html>\n", 1, 1, "web page")]
    [InlineData(CleanText + "\0\0\0", 5, 1, "binary data")]
    public void What_could_be_misread_is_refused_even_when_lenient(string text, long line, long column, string cause)
    {
        var refusal = Refusal(Encoding.UTF8.GetBytes(text), new DimacsOptions { Lenient = true });
        Assert.Contains(cause, refusal.Cause, StringComparison.Ordinal);
        Assert.Equal((line, column), (refusal.Line, refusal.Column));
    }

    [Fact]
    public void Lenient_reads_fewer_clauses_than_declared() =>
        AssertRead(Read(Fixture("fewer-clauses.cnf"), new DimacsOptions { Lenient = true }), Clean, "3 of 5 clauses");

    [Theory]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-32BE")]
    public void Wide_encodings_are_read_with_or_without_a_mark_and_inside_archives(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        AssertRead(Read(encoding.GetBytes(CleanText)), Clean, null);
        AssertRead(Read(Gzip(encoding.GetBytes('\ufeff' + CleanText))), Clean, null);
    }

    [Theory]
    [InlineData(1, "\r\n")]
    [InlineData(4099, " ")]
    [InlineData(int.MaxValue, "\n")]
    public void What_is_written_is_read_back_however_the_bytes_arrive(int most, string lineEnd)
    {
        var formula = SmallFormulas.Uniform(seed: 1, variables: 100_000, clauses: 8000);
        using var written = new MemoryStream();
        DimacsWriter.Write(formula, written);
        var text = $"c {new string('x', 70_000)}\n"
            + Encoding.ASCII.GetString(written.ToArray()).Replace("\n", lineEnd, StringComparison.Ordinal);
        var file = Read(Encoding.ASCII.GetBytes(text), most: most);
        AssertRead(file, Show(formula), null);
        Assert.Equal(text.Count('\n') + 2, Refusal(Encoding.ASCII.GetBytes(text + "\n?")).Line);
    }

    [Fact]
    public void The_limits_are_exact()
    {
        var exact = new DimacsOptions { MaxBytes = CleanText.Length, MaxVariables = 3 };
        foreach (var bytes in new[] { Fixture("clean.cnf"), Fixture("clean.cnf.xz"), Fixture("clean.zip") })
        {
            AssertRead(Read(bytes, exact), Clean, null);
            Assert.True(Refusal(bytes, exact with { MaxBytes = CleanText.Length - 1 }).IsTooLarge);
            Assert.False(Refusal(bytes, exact with { MaxVariables = 2 }).IsTooLarge);
        }
    }

    [Fact]
    public void A_header_makes_the_reader_allocate_nothing()
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Read("p cnf 5000000 2000000000\n1 0\n", new DimacsOptions { Lenient = true });
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void Cancellation_stops_the_reader() => Assert.Throws<OperationCanceledException>(
        () => DimacsReader.Read(new MemoryStream(Fixture("clean.cnf")), null, new CancellationToken(canceled: true)));

    private static void AssertRead(DimacsFile file, string formula, string? warning)
    {
        Assert.Equal(formula, Show(file.Formula));
        Assert.Equal(warning is null ? 0 : 1, file.Warnings.Count);
        Assert.All(file.Warnings, text => Assert.Contains(warning!, text, StringComparison.Ordinal));
    }
}
