using Ppsz.Core.Formulas;

namespace Ppsz.Core.Structure;

/// <summary>
/// The decision diagram that counts how many literals of a list are true, with a defined variable for each node
/// (Bryant, Biere and Heule, TACAS 2022). A counter is one level, on top of the counter of the literals before its own,
/// so lists that begin alike share their nodes. A node costs five clauses, and is defined when it is first asked for.
/// </summary>
internal sealed class Counter
{
    private readonly ProofBuilder proof;
    private readonly Counter? before;
    private readonly Lit last;
    private readonly Dictionary<int, Lit> nodes = [];

    /// <summary>Counts no literals.</summary>
    public Counter(ProofBuilder proof) => this.proof = proof;

    private Counter(Counter before, Lit last) =>
        (proof, this.before, this.last, Size) = (before.proof, before, last, before.Size + 1);

    public int Size { get; }

    public IEnumerable<Lit> Literals => Levels().Skip(1).Select(level => level.last);

    /// <summary>The clauses that define the nodes of this level.</summary>
    public List<Lit[]> Definitions { get; } = [];

    public Counter Plus(params IEnumerable<Lit> literals) =>
        literals.Aggregate(this, (counter, literal) => new Counter(counter, literal));

    /// <summary>The counter of each beginning of the list, by its size.</summary>
    public Counter[] Levels()
    {
        var levels = new Counter[Size + 1];
        for (var level = this; level is not null; level = level.before)
        {
            levels[level.Size] = level;
        }

        return levels;
    }

    /// <summary>A literal, or a constant, that is true just if at least so many of the list are.</summary>
    public Lit AtLeast(int count)
    {
        if (count <= 0 || count > Size || Size == 1)
        {
            return count <= 0 ? ProofBuilder.True : count > Size ? ProofBuilder.False : last;
        }

        if (!nodes.TryGetValue(count, out var node))
        {
            var (enough, nearly) = (before!.AtLeast(count), before.AtLeast(count - 1));
            nodes[count] = node = proof.NewVariable();
            proof.Add(Definitions, node, ~enough);
            proof.Add(Definitions, node, ~last, ~nearly);
            proof.Add(Definitions, ~node, enough, last);
            proof.Add(Definitions, ~node, enough, nearly);

            // Since enough implies nearly, this follows, and it propagates where the clause above does not.
            if (enough != ProofBuilder.False)
            {
                proof.Add(Definitions, ~node, nearly);
            }
        }

        return node;
    }
}
