using Ppsz.Core.Formulas;

namespace Ppsz.Core.Tests.Structure;

/// <summary>Shifts that each need some people, who can each take only so many, in the usual encodings.</summary>
internal sealed record Roster(string Encoding, int People, int Most, int Shifts, int Least = 1)
{
    private List<int[]> clauses = [];
    private int variables;

    /// <summary>How many people can take a shift.</summary>
    public int Team { get; init; } = 5;

    /// <summary>Whether a shift also takes no more people than it needs.</summary>
    public bool IsExact { get; init; }

    /// <summary>How many random clauses over the shifts are added.</summary>
    public int Strays { get; init; }

    /// <summary>How many clauses are left out, after which the verdict is anyone's guess.</summary>
    public int Gaps { get; init; }

    /// <summary>With the variables, their signs and the clauses shuffled.</summary>
    public Formula ToFormula(int seed = 0)
    {
        var random = SplitMix.For(seed, 0);
        (clauses, variables) = ([], 0);
        List<(int Shift, int Person, int Name)> duties = [];
        for (var shift = 0; shift < Shifts; shift++)
        {
            var team = Enumerable.Range(shift * Least, Least).Select(place => place % People).ToHashSet();
            while (team.Count < Math.Min(Team, People))
            {
                team.Add(random.Below(People));
            }

            duties.AddRange(team.Order().Select(person => (shift, person, ++variables)));
        }

        foreach (int[] team in duties.GroupBy(duty => duty.Shift, duty => duty.Name).Select(Enumerable.ToArray))
        {
            AtMost(team.Length - Least, [.. team.Select(name => -name)], Least == 1 ? "subsets" : Encoding);
            AtMost(IsExact ? Least : team.Length, team, Encoding);
        }

        foreach (var own in duties.GroupBy(duty => duty.Person, duty => duty.Name))
        {
            AtMost(Most, [.. own], Encoding);
        }

        for (var count = 0; count < Strays; count++)
        {
            clauses.Add([-1 - random.Below(duties.Count), -1 - random.Below(duties.Count)]);
        }

        var (names, shuffled) = (Enumerable.Range(1, variables).ToArray(), clauses.ToArray());
        random.Shuffle<int>(names);
        random.Shuffle<int[]>(shuffled);
        names = [.. names.Select(name => random.NextBool() ? name : -name)];
        return Formula.FromClauses(
            shuffled.Skip(Gaps).Select(clause => clause.Select(old => Math.Sign(old) * names[Math.Abs(old) - 1])));
    }

    private static IEnumerable<int[]> Subsets(int[] items, int size) => size == 0
        ? [[]]
        : items.Index().SelectMany(last =>
            Subsets(items[..last.Index], size - 1).Select(int[] (rest) => [.. rest, last.Item]));

    private int[] Fresh(int count) => [.. Enumerable.Range(0, count).Select(_ => ++variables)];

    private void AtMost(int bound, int[] literals, string encoding)
    {
        if (literals.Length <= bound)
        {
            return;
        }

        if (encoding == "commander" && literals.Length > 4)
        {
            var groups = literals.Chunk(3).Select(int[] (group) => [.. group, -++variables]).ToList();
            clauses.AddRange(groups);
            groups.ForEach(group => AtMost(1, group, "subsets"));
            AtMost(1, [.. groups.Select(group => -group[^1])], encoding);
        }
        else if (encoding == "code")
        {
            var bits = Fresh(int.Log2(literals.Length - 1) + 1).Index();
            clauses.AddRange(literals.Index().SelectMany(own => bits.Select(
                int[] (bit) => [-own.Item, ((own.Index >> bit.Index) & 1) == 0 ? -bit.Item : bit.Item])));
        }
        else if (encoding is "counter" or "totalizer" or "two-way totalizer")
        {
            clauses.AddRange(Sum(literals, bound + 1, encoding).Skip(bound).Select(int[] (excess) => [-excess]));
        }
        else
        {
            clauses.AddRange(Subsets([.. literals.Select(literal => -literal)], bound + 1));
        }
    }

    /// <summary>The first digits of a unary sum. A sequential counter adds one literal at a time.</summary>
    private int[] Sum(int[] literals, int digits, string encoding)
    {
        if (literals.Length == 1)
        {
            return literals;
        }

        var cut = encoding == "counter" ? literals.Length - 1 : literals.Length / 2;
        var (left, right) = (Sum(literals[..cut], digits, encoding), Sum(literals[cut..], digits, encoding));
        var sum = Fresh(Math.Min(digits, literals.Length));
        for (var a = 0; a <= left.Length; a++)
        {
            for (var b = 0; b <= right.Length && a + b <= sum.Length; b++)
            {
                int[] reached = [.. left[..a].TakeLast(1), .. right[..b].TakeLast(1)];
                clauses.AddRange(a + b > 0 ? [[.. reached.Select(digit => -digit), sum[a + b - 1]]] : []);
                if (encoding == "two-way totalizer" && a + b < sum.Length)
                {
                    clauses.Add([.. left[a..].Take(1), .. right[b..].Take(1), -sum[a + b]]);
                }
            }
        }

        return sum;
    }
}
