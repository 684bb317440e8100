using System.Numerics;
using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Questions;

/// <summary>
/// Finds the components of the formula that a branch leaves: the sets of variables that open clauses connect. Each
/// costs a visit of its variables' clauses. The branch must be closed under unit propagation, so that a binary clause
/// is open just if both its variables are free. All of this is scratch memory.
/// </summary>
internal sealed class ComponentFinder
{
    /// <summary>Stands for the variable to branch on in a component that has no projected one.</summary>
    public const int NoVariable = -1;

    private const double ActivityWeight = 10;

    private readonly CountingFormula formula;
    private readonly BranchSolver branch;

    // Two lists for each variable, one after the other: its partners in binary clauses, and its longer clauses.
    private readonly int[] links;
    private readonly int[] linkStarts;

    // A variable or a clause is stamped once it has been seen since the last call of Begin.
    private readonly long[] variableStamps;
    private readonly long[] clauseStamps;
    private readonly int[] frequencies;
    private readonly int[] members;
    private readonly int[] shortened;
    private readonly NumberSort<int> sorter = new();
    private byte[] key = [];
    private long stamp;
    private int memberCount;
    private int shortenedCount;
    private int occurrences;

    public ComponentFinder(CountingFormula formula, BranchSolver branch)
    {
        var (clauses, variables) = (formula.Clauses, formula.Clauses.VariableCount);
        (this.formula, this.branch) = (formula, branch);
        (variableStamps, frequencies, members) = (new long[variables], new int[variables], new int[variables]);
        (clauseStamps, shortened) = (new long[clauses.ClauseCount], new int[clauses.ClauseCount]);
        (links, linkStarts) = (new int[clauses.LiteralCount], new int[(2 * variables) + 1]);
        for (var (list, end) = (0, 0); list < 2 * variables; linkStarts[++list] = end)
        {
            var (variable, isBinary) = (list / 2, list % 2 == 0);
            for (var code = 2 * variable; code < 2 * (variable + 1); code++)
            {
                foreach (var clause in clauses.ClausesWith(new Lit(code)))
                {
                    if (clauses[clause] is var literals && (literals.Length == 2) == isBinary)
                    {
                        links[end++] = isBinary ? literals[0].Variable ^ literals[1].Variable ^ variable : clause;
                    }
                }
            }
        }
    }

    /// <summary>The variables of the component that was found last.</summary>
    public Span<int> Members => members.AsSpan(0, memberCount);

    /// <summary>Whether the component has at most one clause, which is so if no variable occurs twice.</summary>
    public bool IsTrivial => occurrences <= memberCount;

    /// <summary>Forgets which components have been found.</summary>
    public void Begin() => stamp++;

    /// <summary>Whether the variable belongs to a component that has been found.</summary>
    public bool HasFound(int variable) => variableStamps[variable] == stamp;

    /// <summary>Finds the component of a free variable.</summary>
    public void Find(int start)
    {
        (memberCount, shortenedCount, occurrences) = (0, 0, 0);
        Reach(start);
        var (values, ticks) = (branch.Values, 10L);
        for (var place = 0; place < memberCount; place++)
        {
            var variable = members[place];
            var (first, middle, end) =
                (linkStarts[2 * variable], linkStarts[(2 * variable) + 1], linkStarts[(2 * variable) + 2]);
            var partners = 0;
            foreach (var partner in links.AsSpan(first..middle))
            {
                if (values[2 * partner] == 0)
                {
                    partners++;
                    Reach(partner);
                }
            }

            frequencies[variable] += partners;
            occurrences += partners;
            ticks += 6 + end - first;
            foreach (var clause in links.AsSpan(middle..end))
            {
                if (clauseStamps[clause] != stamp)
                {
                    ticks += Visit(clause, values);
                }
            }
        }

        branch.Ticks += ticks;
    }

    /// <summary>The count of a trivial component. Its clause excludes one assignment if all of it counts.</summary>
    public BigInteger TrivialCount()
    {
        var projected = 0;
        foreach (var variable in Members)
        {
            projected += formula.IsProjected[variable] ? 1 : 0;
        }

        return (BigInteger.One << projected) - (occurrences > 0 && projected == memberCount ? 1 : 0);
    }

    /// <summary>The projected variable with the best sum of priority, open clauses and recent conflicts.</summary>
    public int BestVariable()
    {
        var (best, bestScore) = (NoVariable, double.NegativeInfinity);
        branch.Ticks += 2L * memberCount;
        foreach (var variable in Members)
        {
            var score = formula.Priorities[variable] + frequencies[variable]
                + (ActivityWeight * branch.ActivityOf(variable));
            if (score > bestScore && formula.IsProjected[variable])
            {
                (best, bestScore) = (variable, score);
            }
        }

        return best;
    }

    /// <summary>
    /// Bytes that no other component has: its variables, and those of its clauses that have lost a literal. The other
    /// clauses are just those of the formula that lie wholly within the variables (Thurley, 2006).
    /// </summary>
    public ReadOnlySpan<byte> Key()
    {
        Arrays.Reserve(ref key, 10 * (1 + memberCount + shortenedCount));
        branch.Ticks += 20 + (4L * (memberCount + shortenedCount));
        var length = WriteSet(Members, WriteNumber(memberCount, 0));
        return key.AsSpan(0, WriteSet(shortened.AsSpan(0, shortenedCount), length));
    }

    private void Reach(int variable)
    {
        if (variableStamps[variable] != stamp)
        {
            (variableStamps[variable], frequencies[variable]) = (stamp, 0);
            members[memberCount++] = variable;
        }
    }

    /// <summary>Takes in the clause unless it is satisfied, and returns the ticks.</summary>
    private int Visit(int clause, sbyte[] values)
    {
        clauseStamps[clause] = stamp;
        var literals = formula.Clauses[clause];
        for (var place = 0; place < literals.Length; place++)
        {
            if (values[literals[place].Code] > 0)
            {
                return 3 + place;
            }
        }

        var free = 0;
        foreach (var literal in literals)
        {
            if (values[literal.Code] == 0)
            {
                free++;
                Reach(literal.Variable);
                frequencies[literal.Variable]++;
            }
        }

        occurrences += free;
        if (free < literals.Length)
        {
            shortened[shortenedCount++] = clause;
        }

        return 3 + (2 * literals.Length);
    }

    /// <summary>Writes each run of consecutive numbers as the gap before it, and its length unless that is 1.</summary>
    private int WriteSet(Span<int> numbers, int length)
    {
        sorter.Sort(numbers);
        for (int start = 0, end, last = 0; start < numbers.Length; start = end)
        {
            for (end = start + 1; end < numbers.Length && numbers[end] == numbers[end - 1] + 1;)
            {
                end++;
            }

            var isRun = end - start > 1;
            length = WriteNumber((2L * (numbers[start] - last)) + (isRun ? 1 : 0), length);
            length = isRun ? WriteNumber(end - start, length) : length;
            last = numbers[end - 1];
        }

        return length;
    }

    private int WriteNumber(long number, int length)
    {
        for (; number >= 0x80; number >>= 7)
        {
            key[length++] = (byte)(number | 0x80);
        }

        key[length] = (byte)number;
        return length + 1;
    }
}
