using System.Numerics;
using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Recovers the gates of a circuit from the clauses that encode them: AND of any arity, XOR of up to four inputs, and
/// if-then-else. It visits each occurrence of a variable a few times.
/// </summary>
internal sealed class GateExtraction(Occurrences formula, Gates gates)
{
    private const int WidestAnd = 1000;
    private const int WidestXor = 5;

    // How far apart the two branches of an if-then-else may stand in the sorted list. It keeps the pairing linear.
    private const int MostBranches = 4;

    private readonly LiteralMarks marks = formula.Database.Marks;
    private readonly List<Lit> inputs = [];
    private readonly List<(UInt128 Variables, int Signs)> rows = [];
    private readonly List<long> pairs = [];
    private readonly List<long> branches = [];
    private readonly NumberSort<long> sorter = new();
    private readonly NumberSort<int> codeSorter = new();

    /// <summary>Adds the gates that have this variable as their output or, for XOR, as their lowest variable.</summary>
    public void FindFor(int variable)
    {
        formula.Ticks += 4;
        if (formula.CountOf(Lit.Of(variable, true)) > 0 && formula.CountOf(Lit.Of(variable, false)) > 0)
        {
            FindAnds(Lit.Of(variable, true));
            FindAnds(Lit.Of(variable, false));
            if (formula.CountOf(Lit.Of(variable, true)) > 1 && formula.CountOf(Lit.Of(variable, false)) > 1)
            {
                FindXors(variable);
                FindIfThenElses(Lit.Of(variable, true));
            }
        }
    }

    /// <summary>Looks for (output ∨ ¬a ∨ ¬b ∨ …) with (¬output ∨ a), (¬output ∨ b), …</summary>
    private void FindAnds(Lit output)
    {
        var implied = 0;
        marks.Reset(~output);
        formula.Ticks += formula.VisitCost / 2 * (2 + formula.CountOf(~output));
        foreach (var clause in formula.ClausesWith(~output))
        {
            if (formula.Arena[clause] is [var first, var second])
            {
                marks.Add(first == ~output ? second : first);
                implied++;
            }
        }

        foreach (var clause in implied < 2 ? [] : formula.ClausesWith(output))
        {
            formula.Ticks += formula.VisitCost;
            var literals = formula.Arena[clause];
            if (literals.Length > 2 && literals.Length <= Math.Min(implied, WidestAnd) + 1)
            {
                TryAnd(output, literals);
            }
        }
    }

    private void TryAnd(Lit output, ReadOnlySpan<Lit> clause)
    {
        inputs.Clear();
        foreach (var literal in clause)
        {
            formula.Ticks += 4;
            if (!marks.Has(~literal))
            {
                return;
            }

            if (literal != output)
            {
                inputs.Add(~literal);
            }
        }

        gates.Add(GateKind.And, output, CollectionsMarshal.AsSpan(inputs));
    }

    /// <summary>
    /// Looks for all the clauses over one set of variables that have an even, or an odd, number of signs.
    /// </summary>
    private void FindXors(int lowest)
    {
        rows.Clear();
        AddRows(Lit.Of(lowest, true));
        AddRows(Lit.Of(lowest, false));
        if (rows.Count < 4)
        {
            return;
        }

        var sorted = CollectionsMarshal.AsSpan(rows);
        sorted.Sort();
        formula.Ticks += 30 * sorted.Length;
        for (int start = 0, end; start < sorted.Length; start = end)
        {
            var (even, odd) = (0U, 0U);
            for (end = start; end < sorted.Length && sorted[end].Variables == sorted[start].Variables; end++)
            {
                ref var seen = ref int.PopCount(sorted[end].Signs) % 2 == 0 ? ref even : ref odd;
                seen |= 1U << sorted[end].Signs;
            }

            AddXors(lowest, sorted[start].Variables, BitOperations.PopCount(even), BitOperations.PopCount(odd));
        }
    }

    /// <summary>
    /// A row has the variables of a short clause above the lowest, packed into one key, and its signs.
    /// </summary>
    private void AddRows(Lit lowest)
    {
        Span<int> codes = stackalloc int[WidestXor];
        foreach (var clause in formula.ClausesWith(lowest))
        {
            formula.Ticks += formula.VisitCost;
            var literals = MemoryMarshal.Cast<Lit, int>(formula.Arena[clause]);
            if (literals.Length is > 2 and <= WidestXor && !literals.ContainsAnyInRange(-1, lowest.Code - 1))
            {
                literals.CopyTo(codes);
                codeSorter.Sort(codes[..literals.Length]);
                var (variables, signs) = (UInt128.Zero, lowest.Code & 1);
                foreach (var code in codes[1..literals.Length])
                {
                    (variables, signs) = ((variables << 32) | (uint)(code >> 1), (2 * signs) + (code & 1));
                }

                rows.Add((variables, signs));
            }
        }
    }

    /// <summary>A parity constraint makes each of its variables a function of the others.</summary>
    private void AddXors(int lowest, UInt128 others, int evenClauses, int oddClauses)
    {
        inputs.Clear();
        for (inputs.Add(Lit.Of(lowest, true)); others != 0; others >>= 32)
        {
            inputs.Add(Lit.Of((int)(uint)others, true));
        }

        var needed = 1 << (inputs.Count - 1);
        var literals = CollectionsMarshal.AsSpan(inputs);
        for (var place = 0; place < literals.Length && Math.Max(evenClauses, oddClauses) == needed; place++)
        {
            // A clause forbids the values that equal its signs, so the even clauses leave an odd number true.
            (literals[0], literals[place]) = (literals[place], literals[0]);
            gates.Add(GateKind.Xor, evenClauses == needed ? ~literals[0] : literals[0], literals[1..]);
            formula.Ticks += 4 * formula.VisitCost;
        }
    }

    /// <summary>
    /// The clauses (¬c ∨ ¬t ∨ output) and (¬c ∨ t ∨ ¬output) say that under c the output equals t. Two such branches
    /// with opposite conditions are a gate.
    /// </summary>
    private void FindIfThenElses(Lit output)
    {
        pairs.Clear();
        foreach (var clause in formula.ClausesWith(~output))
        {
            if (OthersOf(clause, ~output) is var (first, second))
            {
                pairs.Add(Pack(first, second));
                pairs.Add(Pack(second, first));
            }
        }

        if (pairs.Count < 4)
        {
            return;
        }

        sorter.Sort(CollectionsMarshal.AsSpan(pairs));
        branches.Clear();
        formula.Ticks += 20 * (pairs.Count + formula.CountOf(output));
        foreach (var clause in formula.ClausesWith(output))
        {
            if (OthersOf(clause, output) is var (first, second))
            {
                TryBranch(~first, ~second);
                TryBranch(~second, ~first);
            }
        }

        sorter.Sort(CollectionsMarshal.AsSpan(branches));
        for (var place = 0; place < branches.Count; place++)
        {
            var (condition, then) = Unpack(branches[place]);
            for (var other = place + 1; other < Math.Min(branches.Count, place + MostBranches); other++)
            {
                // With opposite values it is a XOR, which has been found already.
                if (Unpack(branches[other]) is var (opposite, otherwise)
                    && opposite == ~condition && otherwise != ~then)
                {
                    gates.Add(GateKind.IfThenElse, output, condition, then, otherwise);
                }
            }
        }
    }

    private void TryBranch(Lit condition, Lit value)
    {
        if (pairs.BinarySearch(Pack(~condition, value)) >= 0)
        {
            branches.Add(Pack(condition, value));
        }
    }

    /// <summary>The other two literals of a ternary clause, or null for any other clause.</summary>
    private (Lit, Lit)? OthersOf(int clause, Lit literal) =>
        formula.Arena[clause] is [var a, var b, var c] ? (a == literal ? c : a, b == literal ? c : b) : null;

    private static long Pack(Lit high, Lit low) => ((long)high.Code << 32) | (uint)low.Code;

    private static (Lit, Lit) Unpack(long packed) => (new Lit((int)(packed >> 32)), new Lit((int)packed));
}
