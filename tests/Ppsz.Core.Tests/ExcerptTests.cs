using System.Text;
using Ppsz.Core.Search;

namespace Ppsz.Core.Tests;

public class ExcerptTests
{
    private static readonly string Huge = new('x', 100_000);

    [Theory]
    [InlineData("abcdefghi", "abcdefghi")]
    [InlineData("abcdefghij", "abc...hij")]
    [InlineData(null, "")]
    public void Only_a_long_text_loses_its_middle(string? text, string excerpt) =>
        Assert.Equal(excerpt, Excerpt.Of(text, maxLength: 9));

    [Fact]
    public void Control_characters_become_spaces() => Assert.Equal("a b c ", Excerpt.Of("a\nb\u001bc\u0085"));

    [Fact]
    public void No_character_is_cut_in_two()
    {
        var faces = string.Concat(Enumerable.Repeat("\U0001F600", 20));
        for (var length = 3; length < faces.Length; length++)
        {
            var excerpt = Excerpt.Of(faces, length);
            Assert.InRange(excerpt.Length, 3, length);
            Assert.DoesNotContain(Rune.ReplacementChar, excerpt.EnumerateRunes());
        }
    }

    [Fact]
    public void No_name_or_value_of_an_option_comes_back_whole()
    {
        foreach (var name in OptionTable.All.Select(option => option.Name).Append(Huge))
        {
            var error = Assert.Throws<OptionException>(() => Solver.Check(new SolveOptions().With(name, Huge)));
            Assert.InRange(error.Message.Length, 1, 500);
            Assert.InRange(error.Option.Length, 1, 80);
        }
    }
}
