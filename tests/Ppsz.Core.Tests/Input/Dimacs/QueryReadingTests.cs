using Ppsz.Core.Dimacs;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Input.Dimacs;

public sealed class QueryReadingTests
{
    [Theory]
    [InlineData("p inccnf\na 0\n1\n2 0\na -1 7 0\n0\na 0\n", "p inccnf\na 0\n1 2 0\na -1 7 0\n0\na 0\n", 7, "")]
    [InlineData("c x\r\np inccnf \r\n1 0\r\na 1 0 c why\r\n", "p inccnf\n1 0\na 1 0\n", 1, "")]
    [InlineData("p cnf 2 10\n3 0\na 0\n", "p inccnf\n3 0\na 0\n", 3, "as if its header were 'p inccnf'")]
    [InlineData("p inccnf\na 0\n1 0\n", "p inccnf\na 0\n1 0\n", 1, "clauses after the last query")]
    [InlineData("p inccnf\n1 2 0\n", "p cnf 2 1\n1 2 0\n", 2, "")]
    public void Queries_keep_their_places_among_the_clauses(string text, string written, int variables, string warning)
    {
        var (formula, warnings) = Texts.Read(text);
        Assert.Equal((written, variables), (Texts.Of(formula), formula.VariableCount));
        Assert.Equal(warning.Length > 0 ? 1 : 0, warnings.Count);
        Assert.Contains(warning, string.Concat(warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("p inccnf\n1 2\na 1 0\n", "The clause before this query does not end in 0")]
    [InlineData("p inccnf\na 1\n2 0\n", "on one line")]
    [InlineData("p inccnf\na 1 x 0\n", "on one line")]
    [InlineData("p inccnf\na 1 0 2 0\n", "on one line")]
    [InlineData("p inccnf\na 6000000 0\n", "beyond the variable limit")]
    [InlineData("p cnf 2 3\n1 2 0\na 1 0\n-1 0\n-2 0\n", "no answer would cover the clauses after it")]
    [InlineData("p inccnf 3 1\n1 0\n", "has no numbers")]
    [InlineData("p inccnf\np cnf 0 0\n", "second header")]
    [InlineData("p cnf 2 1\na 1 0\n1 2 0\n", "QDIMACS")]
    public void A_query_that_has_no_one_reading_is_refused(string text, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<DimacsException>(() => Texts.Read(text)).Message, StringComparison.Ordinal);
}
