using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Transformations;
using static System.FormattableString;

namespace Ppsz.Core.Structure;

/// <summary>
/// Solves a formula's XOR constraints as linear equations, which takes resolution exponential time (Urquhart, 1987).
/// It first eliminates the variables that no other clause has, and then the others. That gives a contradiction, or a
/// <see cref="Remainder"/> to decide, or at least units and equivalences for the learners. A formula without such
/// constraints costs three passes over its clauses, and any other at most a few seconds more.
/// </summary>
internal sealed class ParityReasoning(ClauseSet input, ProofLog? log) : Reasoning(input, log)
{
    private const long EliminationTicks = 1 << 29;
    private const long RemainderTicks = 1 << 25;
    private const long LargestRemainder = 1 << 20;

    // Some hundred megabytes of text for a refutation, and little for clauses that may be of no use.
    private const long LemmasToRefute = 1 << 23;
    private const long LemmasToAssist = 1 << 13;

    public static TransformationInfo Info { get; } =
        new(Preserves.AllModels, ProofSteps.Defining, (input, log) => new ParityReasoning(input, log));

    protected override IEnumerable<Pause> Run() => Stages().SelectMany(stage => stage);

    private static string Counted(int constraints) =>
        constraints == 1 ? "1 XOR constraint" : Invariant($"{constraints} XOR constraints");

    private static IEnumerable<Lit[]> ClausesOf(Xor xor) => xor.Variables is [var first, var second]
        ? [[Lit.Of(first, true), Lit.Of(second, xor.IsOdd)], [Lit.Of(first, false), Lit.Of(second, !xor.IsOdd)]]
        : [[Lit.Of(xor.Variables[0], xor.IsOdd)]];

    private IEnumerable<IEnumerable<Pause>> Stages()
    {
        var finder = new XorFinder(Input, Effort);
        yield return Find(finder);
        if (finder.Found.TrueForAll(xor => xor.IsObvious))
        {
            yield break;
        }

        var sums = new XorSums(finder, Effort) { Limit = Ticks + EliminationTicks };
        var inner = new SparseElimination(sums, finder.IsPrivate, Effort);
        var outer = new SparseElimination(sums, Array.ConvertAll(finder.IsPrivate, _ => true), Effort);
        yield return inner.Run(finder.Found);
        yield return inner.Contradiction is null && !sums.IsExhausted ? outer.Run(inner.Rest) : [];

        var keys = KeysFor([.. inner.Pivots, .. outer.Pivots]);
        var proof = Log is null ? null : new XorProof(sums, keys, Log, Effort);
        if ((inner.Contradiction ?? outer.Contradiction) is { } contradiction)
        {
            yield return RefuteBy(contradiction, sums, proof).SelectMany(stage => stage);
            yield break;
        }

        if (sums.IsExhausted)
        {
            yield break;
        }

        var shortSums = new ShortSums(outer, sums, Effort);
        sums.Limit = Math.Min(sums.Limit, (2 * Ticks) + RemainderTicks);
        yield return shortSums.Run(Input.VariableCount);

        // A variable of an equation costs the four clauses of a node.
        var size = finder.PlainLiterals + inner.Rest.Sum(row => 12L * Math.Max(0, row.Length - 2));
        var isSmaller = 2 * size < Input.LiteralCount;
        var remainder = new Remainder(Input, finder, Effort);
        IsPromising &= isSmaller;
        if (size + Input.VariableCount < LargestRemainder && (isSmaller || shortSums.Found.Count > 0))
        {
            var trees = new XorTrees(keys, log: null, Effort);
            yield return remainder.Solve([.. shortSums.Found, .. inner.Rest], trees, log: null, RemainderTicks);
        }

        IsPromising = remainder.Answer != Answer.Unknown;
        yield return remainder.Answer switch
        {
            Answer.Satisfiable => Extend(remainder.Values, inner, finder.Found.Count),
            Answer.Unsatisfiable => RefuteBy(remainder, sums, proof).SelectMany(stage => stage),
            _ => Assist(shortSums.Found, sums, proof).SelectMany(stage => stage),
        };
    }

    private IEnumerable<Pause> Find(XorFinder finder)
    {
        foreach (var pause in finder.Run())
        {
            IsPromising = finder.IsRich;
            yield return pause;
        }

        IsPromising = finder.IsRich;
    }

    /// <summary>Variables that are eliminated in a row tend to share equations, and so should share nodes.</summary>
    private int[] KeysFor(List<(int Variable, Xor Row)> pivots)
    {
        var keys = Enumerable.Range(pivots.Count, Input.VariableCount).ToArray();
        foreach (var (turn, (variable, _)) in pivots.Index())
        {
            keys[variable] = turn;
        }

        Effort.Ticks += keys.Length + (8L * pivots.Count);
        return keys;
    }

    private IEnumerable<Pause> Extend(bool[] partial, SparseElimination inner, int constraints)
    {
        var values = Array.ConvertAll(partial, value => value ? 1UL : 0);
        foreach (var pause in inner.Solve(values))
        {
            yield return pause;
        }

        Satisfy(
            Array.ConvertAll(values, ulong.IsOddInteger),
            $"Gaussian elimination solved {Counted(constraints)}, with values that suit any other clauses.");
    }

    private IEnumerable<IEnumerable<Pause>> Assist(List<Xor> found, XorSums sums, XorProof? proof)
    {
        yield return sums.Check(found);
        yield return proof?.Run(found, LemmasToAssist) ?? [];
        Implied.AddRange(proof is { Trees: null } ? [] : found.SelectMany(ClausesOf));
        Implied.ForEach(clause => Log?.Add(clause));
    }

    private IEnumerable<IEnumerable<Pause>> RefuteBy(Xor contradiction, XorSums sums, XorProof? proof)
    {
        IsPromising = true;
        yield return sums.Check([contradiction]);
        yield return proof?.Run([contradiction], LemmasToRefute) ?? [];
        if (proof is not { Trees: null })
        {
            Refute($"{Counted(sums.UsedCount)} add up to 0 = 1: each variable is in an even number of them, "
                + "yet their right-hand sides add up to 1.");
        }
    }

    /// <summary>For a proof, it proves the equations that the refutation used, and refutes those once more.</summary>
    private IEnumerable<IEnumerable<Pause>> RefuteBy(Remainder remainder, XorSums sums, XorProof? proof)
    {
        var used = remainder.Used;
        yield return sums.Check(used);
        if (proof is not null)
        {
            yield return proof.Run(used, LemmasToRefute);
            yield return proof.Trees is { } trees ? remainder.Solve(used, trees, Log, 8 * RemainderTicks) : [];
        }

        if (proof is not { Trees: null } && remainder.Answer == Answer.Unsatisfiable)
        {
            var gist = used.TrueForAll(xor => xor.Length == 1)
                ? Invariant($"fix {used.Count} of the variables in a way")
                : $"give {Counted(used.Count)}";
            Refute(
                used.Count == 0 ? "The clauses outside the XOR constraints have no solution."
                : $"Sums of {Counted(sums.UsedCount)} {gist} that the other clauses rule out.");
        }
    }
}
