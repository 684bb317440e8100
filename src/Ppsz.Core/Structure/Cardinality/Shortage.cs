namespace Ppsz.Core.Structure;

/// <summary>
/// Contradicting constraints as a person would put them: the demands need more literals to be true than the supplies
/// allow. The literals that a demand needs are the negations of those that it bounds.
/// </summary>
internal sealed record Shortage(List<AtMost> Demands, List<AtMost> Supplies)
{
    public int Needed => Demands.Sum(demand => demand.Need);

    public int Allowed => Supplies.Sum(supply => supply.Bound);

    /// <summary>Whether no model can meet all the constraints, whatever way they were found.</summary>
    public bool AddsUp => Needed > Allowed
        && Demands.SelectMany(demand => demand.Literals).Select(literal => (~literal).Code).Order()
            .SequenceEqual(Supplies.SelectMany(supply => supply.Literals).Select(literal => literal.Code).Order());

    public string Explanation
    {
        get
        {
            var (need, bound) = (Demands[0].Need, Supplies[0].Bound);
            var demands = Demands.Count > 1 && Demands.TrueForAll(demand => demand.Need == need)
                ? $"{Demands.Count} constraints each need {Number(need)} of these variables"
                : Demands.Count > 1 ? $"{Demands.Count} constraints together need {Needed} of these variables"
                : $"1 constraint needs {Number(need)} of these variables";
            var supplies = Supplies.Count > 1 && Supplies.TrueForAll(supply => supply.Bound == bound)
                ? $"{Supplies.Count} constraints allow at most {Number(bound)} each"
                : Supplies.Count > 1 ? $"{Supplies.Count} constraints allow at most {Allowed} in all"
                : $"1 constraint allows at most {Number(bound)}";
            return $"{demands}, and {supplies}.";
        }
    }

    /// <summary>Divides constraints in which each literal, and its negation, occurs once.</summary>
    public static Shortage Of(List<AtMost> constraints)
    {
        var owners = constraints.Index()
            .SelectMany(own => own.Item.Literals.Select(literal => (literal, own.Index))).ToDictionary();
        var neighbours = constraints.ConvertAll(own => Array.ConvertAll(own.Literals, literal => owners[~literal]));
        var loosestFirst = Enumerable.Range(0, constraints.Count)
            .OrderBy(place => 1000L * constraints[place].Need / constraints[place].Literals.Length).ToList();

        // By distance, the constraints alternate between the two sides if they have two sides.
        List<int> nearestFirst = [loosestFirst[0]];
        var met = new HashSet<int>(nearestFirst);
        for (var next = 0; next < nearestFirst.Count; next++)
        {
            nearestFirst.AddRange(neighbours[nearestFirst[next]].Where(met.Add));
        }

        return new[] { nearestFirst, loosestFirst }.Select(Divide).MinBy(shortage => shortage.Needed)!;

        // No two demands share a variable. Between two supplies stands the demand that it be true or false.
        Shortage Divide(List<int> order)
        {
            var isDemand = new bool[constraints.Count];
            foreach (var place in order.Where(place => CanDemand(constraints[place], neighbours[place])))
            {
                isDemand[place] = !neighbours[place].Any(other => isDemand[other]);
            }

            var supplies = constraints.Where((_, place) => !isDemand[place]).ToList();
            var between = supplies.SelectMany(supply => supply.Literals)
                .Where(literal => literal.Value && !isDemand[owners[~literal]])
                .Select(literal => new AtMost([literal, ~literal], 1, null));
            return new Shortage([.. constraints.Where((_, place) => isDemand[place]), .. between], supplies);
        }
    }

    /// <summary>A <see cref="ShortageProof"/> has no steps for the other cases.</summary>
    private static bool CanDemand(AtMost constraint, int[] neighbours) =>
        constraint.Need == 1 || (constraint.Clauses is not null && neighbours.Distinct().Count() == neighbours.Length);

    private static string Number(int count) => count == 1 ? "one" : $"{count}";
}
