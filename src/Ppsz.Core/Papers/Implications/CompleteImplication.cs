using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Papers;

/// <summary>
/// P∞: a literal is implied when no solution has its negation. Each test is one or two exhaustive searches.
/// </summary>
internal sealed class CompleteImplication : Implication
{
    private readonly Backtracker search;

    public CompleteImplication(ClauseSet clauses, Meter? meter = null)
        : base(meter) => search = new Backtracker(clauses, Meter);

    public override ReadOnlySpan<int> Witness => search.Assignment.UsedClauses;

    // The bookmark is the literal on trial, followed by the search's path.
    protected override Lit? Pursue(int variable, ReadOnlySpan<sbyte> values)
    {
        var literal = Bookmark.Count > 0 ? new Lit(Bookmark[0]) : Lit.Of(variable, true);
        search.Path.Clear();
        search.Path.AddRange(Bookmark.Skip(1));
        Bookmark.Clear();
        if (search.Path.Count == 0)
        {
            search.Assignment.RecordUsedClauses();
        }

        switch (search.Explore(values, [~literal], onSolution: () => false))
        {
            case Exploration.Closed:
                return literal;
            case Exploration.Paused:
                Bookmark.AddRange([literal.Code, .. search.Path]);
                break;
            case Exploration.Stopped when literal.Value:
                Bookmark.Add((~literal).Code);
                break;
        }

        return null;
    }
}
