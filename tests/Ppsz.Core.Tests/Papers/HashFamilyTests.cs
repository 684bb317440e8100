using Ppsz.Core.Papers;

namespace Ppsz.Core.Tests.Papers;

public sealed class HashFamilyTests
{
    [Theory]
    [InlineData(1, 1, 2)]
    [InlineData(2, 2, 2)]
    [InlineData(4, 2, 5)]
    [InlineData(7, 3, 7)]
    [InlineData(5, 5, 5)]
    [InlineData(8, 3, 11)]
    public void Any_tau_variables_take_every_tuple_of_placements_exactly_once(int variables, int tau, int prime)
    {
        var family = new HashFamily(variables, tau);
        Assert.Equal((long)Math.Pow(prime, tau), family.Size);
        var members =
            Enumerable.Range(0, (int)family.Size).Select(order => Placements(family, variables, order)).ToList();
        Assert.All(members, placements => Assert.InRange(placements.Max(), 0, prime - 1));
        foreach (var subset in Enumerable.Range(0, 1 << variables).Where(subset => int.PopCount(subset) == tau))
        {
            var tuples = members.Select(placements =>
                placements.Where((_, variable) => ((subset >> variable) & 1) == 1)
                    .Aggregate((tuple, next) => (tuple * prime) + next));
            Assert.Equal(family.Size, tuples.Distinct().Count());
        }
    }

    [Fact]
    public void Order_zero_is_all_ties() => Assert.Single(Placements(new HashFamily(100, 7), 100, 0).Distinct());

    [Fact]
    public void Neighbouring_orders_of_a_huge_family_are_unrelated()
    {
        const int Variables = 2000;
        var family = new HashFamily(Variables, 20);
        Assert.Equal(long.MaxValue, family.Size);
        foreach (var order in new[] { 1, 2, 3, family.Prime - 1, family.Prime, long.MaxValue - 2 })
        {
            var (one, next) = (Placements(family, Variables, order), Placements(family, Variables, order + 1));
            var agreeing = Enumerable.Range(1, Variables - 1).Count(v => one[v - 1] < one[v] == next[v - 1] < next[v]);
            Assert.InRange(agreeing, 0.44 * Variables, 0.56 * Variables);
        }
    }

    [Theory]
    [InlineData(30)]
    [InlineData(300)]
    public void Variables_are_sorted_by_placement_and_then_by_number(int variables)
    {
        var family = new HashFamily(variables, 5);
        var (placements, permutation) = (Placements(family, variables, 77), new int[variables]);
        family.Sort(77, permutation);
        Assert.Equal(Enumerable.Range(0, variables).OrderBy(variable => placements[variable]), permutation);
    }

    private static int[] Placements(HashFamily family, int variables, long order)
    {
        var placements = new int[variables];
        family.Place(order, placements);
        return placements;
    }
}
