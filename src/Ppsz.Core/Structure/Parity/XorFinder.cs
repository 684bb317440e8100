using System.Collections;
using System.Numerics;
using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Structure;

/// <summary>
/// Finds the XOR constraints that clauses spell out, after unit propagation. One of k variables needs 2^(k-1) clauses,
/// though a shorter clause may stand in for those that it subsumes (Soos and Meel, AAAI 2019). Two passes over the
/// formula pick the clauses that have enough others on the same variables, and only those are looked at closely.
/// <see cref="GateExtraction"/> finds only short and exact ones, and needs a learner's copy of the formula.
/// </summary>
internal sealed class XorFinder(ClauseSet input, Effort effort)
{
    private const int Widest = 16;

    private readonly int visitTicks = 6 * CacheWeight.Of(input);
    private readonly BitArray isTried = new(input.ClauseCount);
    private readonly BitArray isCovered = new(input.ClauseCount);

    // For each constraint, and each assignment that it forbids: a clause that forbids it too.
    private readonly List<int[]> witnesses = [];
    private readonly Lit[] open = new Lit[Widest];
    private readonly List<int> members = [];

    /// <summary>What unit propagation has fixed. No constraint has such a variable.</summary>
    public bool?[] Values { get; } = new bool?[input.VariableCount];

    public List<Xor> Found { get; } = [];

    /// <summary>By variable: whether no plain clause has it.</summary>
    public bool[] IsPrivate { get; } = new bool[input.VariableCount];

    public long PlainLiterals { get; private set; }

    /// <summary>Whether the constraints so far account for much of the formula that has been looked at.</summary>
    public bool IsRich { get; private set; }

    /// <summary>Whether the clause says something that the constraints and the fixed values do not.</summary>
    public bool IsPlain(int clause) => !isCovered[clause];

    public IEnumerable<Pause> Run() => Propagate().Concat(Search()).Concat(SurveyPlainClauses());

    /// <summary>Tests a constraint against the clauses again, assignment by assignment.</summary>
    public bool IsImplied(Xor xor)
    {
        effort.Ticks += (long)xor.Length << (xor.Length + 2);
        for (var assignment = 0; assignment < 1 << xor.Length; assignment++)
        {
            var isForbidden = int.IsOddInteger(int.PopCount(assignment)) != xor.IsOdd;
            foreach (var literal in isForbidden ? input[witnesses[xor.Number][assignment >> 1]] : [])
            {
                var place = Array.IndexOf(xor.Variables, literal.Variable);
                if ((place < 0 ? Values[literal.Variable] : ((assignment >> place) & 1) == 1) != !literal.Value)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>A clause that turns false is left to whoever solves the plain clauses.</summary>
    private IEnumerable<Pause> Propagate()
    {
        var falseCounts = new int[input.ClauseCount];
        Stack<int> units = [];
        for (var next = 0; next < input.ClauseCount; next++)
        {
            if (input[next].Length == 1)
            {
                units.Push(next);
            }

            while (units.TryPop(out var clause))
            {
                if (Reduce(clause) is [var unit])
                {
                    Fix(unit, falseCounts, units);
                }

                if (effort.Spend(10))
                {
                    yield return default;
                }
            }

            if (effort.Spend(1))
            {
                yield return default;
            }
        }
    }

    private void Fix(Lit unit, int[] falseCounts, Stack<int> units)
    {
        Values[unit.Variable] = unit.Value;
        effort.Ticks += 4L * OccurrencesOf(unit.Variable);
        foreach (var clause in input.ClausesWith(unit))
        {
            isCovered[clause] = true;
        }

        foreach (var clause in input.ClausesWith(~unit))
        {
            if (++falseCounts[clause] == input[clause].Length - 1)
            {
                units.Push(clause);
            }
        }
    }

    private IEnumerable<Pause> Search()
    {
        var counts = new byte[BitOperations.RoundUpToPowerOf2((uint)Math.Min(2 + (8L * input.ClauseCount), 1 << 26))];
        for (var clause = 0; clause < input.ClauseCount; clause++)
        {
            var slot = HashOf(Reduce(clause)) & (counts.Length - 1);
            counts[slot] = byte.CreateSaturating(counts[slot] + 1);
            if (effort.Spend(visitTicks))
            {
                yield return default;
            }
        }

        var (wasted, spelled) = (0L, 0L);
        for (var clause = 0; clause < input.ClauseCount && wasted < (1 << 24) + (20L * input.LiteralCount); clause++)
        {
            var literals = isTried[clause] ? [] : Reduce(clause);
            var (slot, before) = (HashOf(literals) & (counts.Length - 1), effort.Ticks);

            // Half of a constraint's clauses must be there, with either sign of the lowest variable.
            var least = Math.Clamp((1 << literals.Length) / 8, 1, byte.MaxValue);
            if (literals.Length > 1 && Math.Min(counts[slot], counts[slot ^ 1]) >= least && !Try(literals))
            {
                wasted += effort.Ticks - before;
            }

            spelled += isTried[clause] && isCovered[clause] && input[clause].Length > 2 ? 1 : 0;
            IsRich = spelled > 32 && 2 * spelled > clause;
            if (effort.Spend(visitTicks))
            {
                yield return default;
            }
        }
    }

    private IEnumerable<Pause> SurveyPlainClauses()
    {
        Array.Fill(IsPrivate, true);
        for (var clause = 0; clause < input.ClauseCount && Found.Count > 0; clause++)
        {
            var length = IsPlain(clause) ? input[clause].Length : 0;
            foreach (var literal in input[clause][..length])
            {
                IsPrivate[literal.Variable] = false;
            }

            PlainLiterals += length;
            if (effort.Spend(2 + length))
            {
                yield return default;
            }
        }
    }

    /// <summary>
    /// Of the variables and the parity of the negations, except that the last bit is the lowest variable's sign.
    /// </summary>
    private static int HashOf(ReadOnlySpan<Lit> literals)
    {
        var (sum, parity, lowest) = (0UL, 0, int.MaxValue);
        foreach (var literal in literals)
        {
            sum += new SplitMix((ulong)literal.Variable).Next();
            (parity, lowest) = (parity ^ (literal.Code & 1), Math.Min(lowest, literal.Code));
        }

        return (((int)sum ^ parity) << 1) | (lowest & 1);
    }

    /// <summary>The literals without a value, until the next call. None if the clause is covered or too long.</summary>
    private ReadOnlySpan<Lit> Reduce(int clause)
    {
        var count = 0;
        foreach (var literal in isCovered[clause] ? [] : input[clause])
        {
            effort.Ticks += 2;
            if (Values[literal.Variable] is null)
            {
                if (count == Widest)
                {
                    return [];
                }

                open[count++] = literal;
            }
        }

        return open.AsSpan(0, count);
    }

    private int OccurrencesOf(int variable) =>
        input.ClausesWith(Lit.Of(variable, true)).Length + input.ClausesWith(Lit.Of(variable, false)).Length;

    /// <summary>Adds the constraint that this clause would belong to, if the formula has the rest of it.</summary>
    private bool Try(ReadOnlySpan<Lit> literals)
    {
        var (variables, isOdd) = (new int[literals.Length], true);
        for (var place = 0; place < literals.Length; place++)
        {
            (variables[place], isOdd) = (literals[place].Variable, isOdd == literals[place].Value);
        }

        Array.Sort(variables);
        var xor = new Xor(Found.Count, variables, isOdd) { IsObvious = variables.Length == 2 };
        var forbidding = new int[1 << (xor.Length - 1)];
        Array.Fill(forbidding, -1);
        members.Clear();
        effort.Ticks += 100 + forbidding.Length;

        // Unless a shorter clause stands in, the clauses of the rarest variable are all that it takes.
        foreach (var variable in variables.OrderBy(OccurrencesOf))
        {
            if (OccurrencesOf(variable) > 1000 + (16 * forbidding.Length))
            {
                return false;
            }

            Collect(Lit.Of(variable, true), xor, forbidding);
            Collect(Lit.Of(variable, false), xor, forbidding);
            if (!forbidding.Contains(-1))
            {
                members.ForEach(member => isCovered[member] = true);
                Found.Add(xor);
                witnesses.Add(forbidding);
                return true;
            }
        }

        return false;
    }

    /// <summary>Enters the literal's clauses at the assignments that both they and the constraint forbid.</summary>
    private void Collect(Lit literal, Xor xor, int[] forbidding)
    {
        foreach (var clause in input.ClausesWith(literal))
        {
            if (Falsifying(clause, xor) is not var (mask, values))
            {
                continue;
            }

            var (free, others) = (((1 << xor.Length) - 1) & ~mask, 0);
            do
            {
                effort.Ticks += 2;
                if (int.IsOddInteger(int.PopCount(values | others)) != xor.IsOdd)
                {
                    forbidding[(values | others) >> 1] = clause;
                    if (free == 0)
                    {
                        members.Add(clause);
                        isTried[clause] = true;
                    }
                }

                others = (others - free) & free;
            }
            while (others != 0);
        }
    }

    /// <summary>The values of the constraint's variables that make the clause false, if any do.</summary>
    private (int Mask, int Values)? Falsifying(int clause, Xor xor)
    {
        var (mask, values) = (0, 0);
        effort.Ticks += visitTicks;
        foreach (var literal in input[clause])
        {
            effort.Ticks += 4;
            if (xor.Variables.AsSpan().IndexOf(literal.Variable) is >= 0 and var place)
            {
                (mask, values) = (mask | (1 << place), values | ((literal.Code & 1) << place));
            }
            else if (Values[literal.Variable] != !literal.Value)
            {
                return null;
            }
        }

        return (mask, values);
    }
}
