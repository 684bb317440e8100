using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Structure;

/// <summary>
/// Gives the parity of any set of variables a variable of its own, so that an equation of any length is one unit
/// clause, and proves how such parities add up (after Philipp and Rebola-Pardo, JELIA 2016, who use chains).
/// </summary>
/// <remarks>
/// A set is a binary trie over the variables' keys, and each node is defined as the XOR of its two children. Equal sets
/// are one node. So adding a short equation to a long one costs only a few paths, where a chain or a decision diagram
/// would be made anew.
/// </remarks>
/// <param name="keys">A number of its own for each variable of the formula. The nodes are numbered after those.</param>
/// <param name="log">Takes the definitions and lemmas. Without it they are only counted.</param>
/// <param name="effort">Gets the work.</param>
internal sealed class XorTrees(int[] keys, ProofLog? log, Effort effort)
{
    /// <summary>The empty set.</summary>
    public const int None = -1;

    private readonly List<Node> nodes = [];
    private readonly List<Triple> triples = [];

    // By any two of its sets: the number of a triple.
    private readonly Dictionary<(int, int), int> known = [];
    private readonly List<Lit> clause = [];

    /// <summary>The formula's variables and the nodes.</summary>
    public int VariableCount => keys.Length + nodes.Count;

    public long Lemmas { get; private set; }

    /// <summary>Where the caller is in its work, as <see cref="ByLastUse"/> reports it.</summary>
    public int Step { get; set; }

    /// <summary>The numbers of the definitions and sums, by the step that used each last.</summary>
    public ILookup<int, int> ByLastUse() => Enumerable.Range(0, triples.Count).ToLookup(at => triples[at].LastUse);

    /// <summary>Deletes a definition or a sum from the proof. It must not be used again.</summary>
    public void Delete(int number)
    {
        var (sum, first, second, _) = triples[number];
        effort.Ticks += 200;
        foreach (var lemma in ClausesOf(sum, first, second))
        {
            log?.Delete(lemma);
        }
    }

    /// <summary>The clauses that define the variables of these literals, down to those of the formula.</summary>
    public IEnumerable<Lit[]> Definitions(IEnumerable<Lit> literals)
    {
        var (waiting, seen) = (new Stack<int>(literals.Select(literal => literal.Variable)), new HashSet<int>());
        while (waiting.TryPop(out var set))
        {
            if (NodeOf(set) is { Height: > 0 } node && seen.Add(set))
            {
                waiting.Push(node.Low);
                waiting.Push(node.High);
                foreach (var definition in ClausesOf(set, node.Low, node.High))
                {
                    yield return definition;
                }
            }
        }
    }

    /// <summary>The literal that is true just if the equation holds. The equation must have a variable.</summary>
    public Lit LiteralOf(Xor xor) => Lit.Of(SetOf([.. xor.Variables.OrderBy(variable => keys[variable])]), xor.IsOdd);

    /// <summary>The variables that are in just one of two sets. It proves that their parity is the sum.</summary>
    public int Add(int first, int second)
    {
        effort.Ticks += 20;
        if (first == None || second == None || first == second)
        {
            return first == second ? None : Math.Max(first, second);
        }

        if (Recall(first, second) is var sum and not None)
        {
            return sum;
        }

        var (a, b) = (NodeOf(first), NodeOf(second));
        var height = Math.Max(Math.Max(a.Height, b.Height), 32 - int.LeadingZeroCount(a.Key ^ b.Key));
        if (a.Height < height && b.Height < height)
        {
            nodes.Add(a.Key < b.Key ? new(a.Key, height, first, second) : new(b.Key, height, second, first));
            return Record(VariableCount - 1, first, second, []);
        }

        var (x, y) = (HalvesOf(first, height), HalvesOf(second, height));
        sum = Add(Add(x.Low, y.Low), Add(x.High, y.High));
        int[] cases = a.Height < height ? [b.Low] : b.Height < height || a.Low == b.Low ? [a.Low] : [a.Low, b.Low];
        return Recall(first, second) != None
            ? sum
            : Record(sum, first, second, Array.FindAll(cases, set => set != first && set != second && set != sum));
    }

    /// <summary>Proves a clause that follows by unit propagation once these other variables have values.</summary>
    public void Prove(ReadOnlySpan<Lit> lemma, ReadOnlySpan<int> cases)
    {
        clause.Clear();
        clause.AddRange(lemma);
        ProveClause(cases);
    }

    /// <summary>The clauses that make the first variable the XOR of the others.</summary>
    private static IEnumerable<Lit[]> ClausesOf(int sum, int first, int second) =>
        from signs in Enumerable.Range(0, 4)
        select new[] { Lit.Of(sum, signs is 1 or 2), Lit.Of(first, signs < 2), Lit.Of(second, signs % 2 == 0) };

    private static (int, int) PairOf(int first, int second) => (Math.Min(first, second), Math.Max(first, second));

    private Node NodeOf(int set) => set < keys.Length ? new(keys[set], 0, None, None) : nodes[set - keys.Length];

    private (int Low, int High) HalvesOf(int set, int height)
    {
        var node = NodeOf(set);
        if (node.Height < height)
        {
            return ((node.Key >> (height - 1)) & 1) == 0 ? (set, None) : (None, set);
        }

        // The caller's lemma rests on the node's definition.
        Recall(node.Low, node.High);
        return (node.Low, node.High);
    }

    /// <summary>Splits where the trie does, so that it makes no node but the set's own.</summary>
    private int SetOf(ReadOnlySpan<int> sorted)
    {
        if (sorted is [var only])
        {
            return only;
        }

        var (bit, low) = (int.Log2(keys[sorted[0]] ^ keys[sorted[^1]]), 1);
        while (((keys[sorted[low]] >> bit) & 1) == 0)
        {
            low++;
        }

        effort.Ticks += 20 + low;
        return Add(SetOf(sorted[..low]), SetOf(sorted[low..]));
    }

    /// <summary>The sum of two sets if the proof has it, which counts as a use.</summary>
    private int Recall(int first, int second)
    {
        if (!known.TryGetValue(PairOf(first, second), out var number))
        {
            return None;
        }

        var triple = triples[number] = triples[number] with { LastUse = Step };
        return triple.Sum ^ triple.First ^ triple.Second ^ first ^ second;
    }

    private int Record(int sum, int first, int second, int[] cases)
    {
        known[PairOf(first, second)] = known[PairOf(sum, first)] = known[PairOf(sum, second)] = triples.Count;
        triples.Add(new Triple(sum, first, second, Step));
        effort.Ticks += 150;
        foreach (var lemma in ClausesOf(sum, first, second))
        {
            Prove(lemma, cases);
        }

        return sum;
    }

    /// <summary>
    /// The clause with the first case added is a lemma that propagates the opposite case, so that one needs no lemma of
    /// its own.
    /// </summary>
    private void ProveClause(ReadOnlySpan<int> cases)
    {
        var length = clause.Count;
        for (var at = 0; at < cases.Length; at++)
        {
            clause.Add(Lit.Of(cases[at], true));
            ProveClause(cases[(at + 1)..]);
            clause[^1] = ~clause[^1];
        }

        var literals = CollectionsMarshal.AsSpan(clause);
        log?.Add(literals[..length]);
        for (var end = literals.Length; end > length; end--)
        {
            literals[end - 1] = ~literals[end - 1];
            log?.Delete(literals[..end]);
        }

        clause.RemoveRange(length, cases.Length);
        Lemmas++;
        effort.Ticks += log is null ? 5 : 20L * (length + 1);
    }

    /// <summary>Three sets, each the sum of the other two, as four clauses of the proof say.</summary>
    private readonly record struct Triple(int Sum, int First, int Second, int LastUse);

    /// <param name="Key">That of one of its variables. All agree on the bits from the height up.</param>
    /// <param name="Height">0 for a single variable.</param>
    /// <param name="Low">The variables whose key has a 0 in the bit below the height.</param>
    /// <param name="High">The others.</param>
    private readonly record struct Node(int Key, int Height, int Low, int High);
}
