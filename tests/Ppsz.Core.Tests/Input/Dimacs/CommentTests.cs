using System.Text;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Input.Dimacs;

/// <summary>The comments that carry a meaning.</summary>
public sealed class CommentTests
{
    private const string Clauses = "p cnf 6 2\n1 2 0\n3 4 0\n";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("c p show 2 1 0\n", "1 2")]
    [InlineData("c ind 5 0\r\nc ind 1 5 0\r\nc p show 3\r\n", "1 3 5")]
    [InlineData("C\tIND\t6 0", "6")]
    [InlineData("c p show 0\n", "")]
    [InlineData("c ind is short for independent\nc p\nc\nc index 1 0\n", null)]
    public void A_projection_is_read_above_or_below_the_clauses(string comments, string? expected)
    {
        foreach (var text in new[] { $"{comments}\n{Clauses}", Clauses + comments })
        {
            var (formula, warnings) = Texts.Read(text);
            Assert.Equal(expected, formula.Projection is { } shown ? string.Join(' ', shown) : null);
            Assert.Equal((2, 0), (formula.ClauseCount, warnings.Count));
            Assert.Equal(formula.Projection, Texts.Read(Texts.Of(formula)).Formula.Projection);
        }
    }

    [Theory]
    [InlineData("p cnf 6 2 2\nc p show 1 2 0\n", "1 2", null)]
    [InlineData("c ind 1 2 0\r\np cnf 6 2 2 \r\n", "1 2", null)]
    [InlineData("p pcnf 6 2 2\nvp 1 2 0\n", "1 2", null)]
    [InlineData("p pcnf 6 2\nvp 2 0\nvp 1 0\n", "1 2", null)]
    [InlineData("p cnf 6 2 3\nc p show 1 2 0\n", "1 2", "on 3 variables, and the file lists 2")]
    [InlineData("c t pmc\np cnf 6 2 3\n", "", "on 3 variables, and the file lists 0")]
    public void The_header_may_give_the_size_of_the_projection(string top, string shown, string? warning)
    {
        var (formula, warnings) = Texts.Read($"{top}1 2 0\n3 4 0\n");
        Assert.Equal(("6: [1 2] [3 4]", shown), (Inputs.Show(formula), string.Join(' ', formula.Projection ?? [])));
        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, text => Assert.Contains(warning!, text, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("p cnf 9 2 9\n1 0\n2 0\n", "no 'c p show' line")]
    [InlineData("p cnf 9 2 -1\nc p show 1 0\n1 0\n2 0\n", "more than its two numbers")]
    [InlineData("p cnf 9 x\n1 0\n", "The header must read")]
    [InlineData("p inccnf 2 2\n1 0\n", "has no numbers")]
    [InlineData("p cnf 3 2\n1 2 0-3 0\n", "missing after the 0")]
    [InlineData("p cnf 3 2\n1 2 03 0\n", "either one literal")]
    [InlineData("c nothing\n", "no formula")]
    [InlineData("p cnf 1 1\nw 1 0.5\n1 0\n", "weighted counting")]
    public void A_file_that_has_its_line_breaks_gets_no_advice_about_curl(string text, string cause)
    {
        var refusal = Inputs.Refusal(Encoding.UTF8.GetBytes(text)).Cause;
        Assert.Contains(cause, refusal, StringComparison.Ordinal);
        Assert.DoesNotContain("curl", refusal, StringComparison.Ordinal);
    }

    [Fact]
    public void A_projection_may_follow_a_clause() =>
        Assert.Equal([2], Texts.Read("p cnf 3 1\n-1 3 0 c p show 2 0\n").Formula.Projection);

    [Fact]
    public void A_projection_may_be_longer_than_the_reader_s_buffer()
    {
        int[] shown = [.. Enumerable.Range(1, 200_000)];
        Assert.Equal(shown, Texts.Read($"c p show {string.Join(' ', shown)} 0\np cnf 200000 0\n").Formula.Projection);
    }

    [Theory]
    [InlineData("c 1 DMESG\nc 2$ aux\nc 3  Credit Card \n", "1=DMESG|2=aux|3=Credit Card")]
    [InlineData("c 2 Größe\nc 2 again\nc 1 3D\n", "1=3D|2=Größe")]
    [InlineData("c 1 <b>\u001b[31m\n", "1=<b> [31m")]
    [InlineData("c 1 -2 0\nc 6 variables, 2 clauses\nc 7 beyond\nc 0 zero\nc 4\nc 99999999999 x\n", "")]
    [InlineData("c 3 pigeons\nc varname 1 Rain\nc varname 2 Wet grass\nc 4 holes\n", "1=Rain|2=Wet grass")]
    [InlineData("c varname 1 7\nc varname 2 clauses\nc varname 3\n", "1=7|2=clauses")]
    [InlineData("c 1 = a b\nc 2 -> b\nc 3 <-> c\nc 4: d\nc 5 : e\nc 6=f\n", "1=a b|2=b|3=c|4=d|5=e|6=f")]
    [InlineData("c var 1 a\nc Variable 2: Wet grass\nc var 3 = x[0]\n", "1=a|2=Wet grass|3=x[0]")]
    [InlineData("c variable 1 is not used\nc 2: each pigeon sits\nc 4 -> 2\nc var 5 6\nc variables 6\n", "")]
    public void Names_are_told_from_other_comments(string comments, string expected) => Assert.Equal(
        expected, string.Join('|', Texts.Read(comments + Clauses).Names.Select(name => $"{name.Key}={name.Value}")));

    [Fact]
    public void Names_are_read_wherever_the_buffer_ends_and_are_cut_if_long()
    {
        var names = Enumerable.Range(1, 9000).Select(number => $"ü{new string('x', number % 190)}").ToList();
        var text = string.Concat(names.Select((name, place) => $"c {place + 1} {name}\n"));
        var file = Texts.Read($"{text}c 9001 {new string('y', 300_000)}\np cnf 9001 1\n1 0");
        Assert.Equal(names, file.Names.Values.Take(9000));
        Assert.InRange(file.Names[9001].Length, 190, 200);
        Assert.Equal(1, file.Formula.ClauseCount);
    }

    [Fact]
    public void A_name_in_Latin_1_is_read_and_names_are_kept_only_on_request()
    {
        var bytes = Encoding.Latin1.GetBytes($"c 1 Größe\n{Clauses}");
        var named = DimacsReader.Read(new MemoryStream(bytes), new() { ReadsNames = true }, Token);
        Assert.Equal("Größe", named.Names[1]);
        var plain = DimacsReader.Read(new MemoryStream(bytes), cancellation: Token);
        Assert.True(plain is { HasNames: true, Names.Count: 0 });
    }
}
