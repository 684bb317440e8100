using Ppsz.Core.Formulas;

namespace Ppsz.Core.Structure;

/// <summary>The literals to which products of some symmetries map one, the pivot, with a way to each.</summary>
internal sealed class Orbit(Lit pivot, Effort effort)
{
    private readonly List<Lit> members = [pivot];
    private readonly List<Permutation> generators = [];
    private readonly Dictionary<Lit, (Lit From, Permutation By)> arrivals = [];
    private readonly Dictionary<Lit, Permutation> witnesses = [];

    public bool Contains(Lit literal) => literal == pivot || arrivals.ContainsKey(literal);

    public void Add(Permutation generator)
    {
        generators.Add(generator);
        for (int place = 0, known = members.Count; place < members.Count; place++)
        {
            for (var next = place < known ? generators.Count - 1 : 0; next < generators.Count; next++)
            {
                effort.Ticks += 12;
                var image = generators[next][members[place]];
                if (image != members[place] && !Contains(image))
                {
                    arrivals[image] = (members[place], generators[next]);
                    members.Add(image);
                }
            }
        }
    }

    /// <summary>
    /// A symmetry that maps the pivot to another member. Renaming a swap gives a swap again, which keeps proofs short.
    /// Null if the ticks reach the deadline first.
    /// </summary>
    public Permutation? WitnessFor(Lit member, long deadline)
    {
        Stack<Lit> path = new();
        for (var step = member; step != pivot && !witnesses.ContainsKey(step); step = arrivals[step].From)
        {
            path.Push(step);
        }

        foreach (var step in path.TakeWhile(_ => effort.Ticks < deadline))
        {
            var (from, by) = arrivals[step];
            witnesses[step] = from == pivot ? by
                : by[pivot] == pivot ? witnesses[from].RenamedBy(by)
                : witnesses[from].Then(by);
            effort.Ticks += 100L * (witnesses[step].Size + by.Size);
        }

        return witnesses.GetValueOrDefault(member);
    }
}
