using System.Diagnostics;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Walk;

/// <summary>
/// Values for all variables, with the clauses that they break and, for each variable, how many more its flip would
/// break. A clause keeps the XOR of its true literals' variables, which names the last one when only one is left.
/// </summary>
internal sealed class Valuation(ClauseSet formula)
{
    private const int PinnedBreaks = 1 << 10;

    private readonly List<int> pinned = [];

    // These three have a place for each clause, once the first is counted.
    private int[] broken = [];
    private int[] places = [];

    // Loading counts these anew, and the broken clauses with them.
    [NotSaved]
    private (int Count, int Variables)[] supports = [];

    private int brokenCount;
    private int counted;

    public bool[] Values { get; } = new bool[formula.VariableCount];

    /// <summary>For each variable, the number of clauses that it alone satisfies.</summary>
    public int[] Breaks { get; } = new int[formula.VariableCount];

    public ReadOnlySpan<int> Broken => broken.AsSpan(0, brokenCount);

    /// <summary>Whether <see cref="CountNext"/> has been through all clauses.</summary>
    public bool IsCounted => counted == formula.ClauseCount;

    /// <summary>How many variables have been pinned since the last reset.</summary>
    public int Pinned => pinned.Count;

    /// <summary>Takes new values. The clauses must then be counted again.</summary>
    public void Reset(ReadOnlySpan<bool> values)
    {
        (brokenCount, counted) = (0, 0);
        values.CopyTo(Values);
        Array.Clear(Breaks);
        pinned.Clear();
    }

    /// <summary>Makes the variable look as if its flip broke very many clauses.</summary>
    public void Pin(int variable)
    {
        pinned.Add(variable);
        Breaks[variable] += PinnedBreaks;
    }

    /// <summary>Counts the true literals of the next clause, and returns the clause's width.</summary>
    public int CountNext()
    {
        Debug.Assert(!IsCounted);
        if (supports.Length < formula.ClauseCount && formula.ClauseCount is var clauses)
        {
            (broken, places, supports) = (new int[clauses], new int[clauses], new (int, int)[clauses]);
        }

        var clause = counted++;
        var (count, variables) = (0, 0);
        foreach (var literal in formula[clause])
        {
            var isTrue = Values[literal.Variable] == literal.Value ? 1 : 0;
            count += isTrue;
            variables ^= isTrue * literal.Variable;
        }

        supports[clause] = (count, variables);
        if (count == 0)
        {
            Break(clause);
        }
        else if (count == 1)
        {
            Breaks[variables]++;
        }

        return formula[clause].Length;
    }

    /// <summary>Makes a literal true, and returns how many clauses that touched.</summary>
    public int Flip(Lit literal)
    {
        Debug.Assert(IsCounted && Values[literal.Variable] != literal.Value);
        var (variable, breaks, all) = (literal.Variable, Breaks, supports);
        Values[variable] = literal.Value;
        var gaining = formula.ClausesWith(literal);
        foreach (var clause in gaining)
        {
            ref var support = ref all[clause];
            if (support.Count == 0)
            {
                var last = broken[--brokenCount];
                broken[places[last] = places[clause]] = last;
                breaks[variable]++;
            }
            else if (support.Count == 1)
            {
                breaks[support.Variables]--;
            }

            support = (support.Count + 1, support.Variables ^ variable);
        }

        var losing = formula.ClausesWith(~literal);
        foreach (var clause in losing)
        {
            ref var support = ref all[clause];
            support = (support.Count - 1, support.Variables ^ variable);
            if (support.Count == 0)
            {
                Break(clause);
                breaks[variable]--;
            }
            else if (support.Count == 1)
            {
                breaks[support.Variables]++;
            }
        }

        return gaining.Length + losing.Length;
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(Values);
        for (var wanted = state.Exchange(counted); counted < wanted;)
        {
            state.Cancellation.ThrowIfCancellationRequested();
            CountNext();
        }

        state.Serialize(Breaks);
        state.Serialize(pinned);

        // Counting finds the same broken clauses, but the walk depends on their order too.
        state.Serialize(broken.AsSpan(0, brokenCount));
        for (var place = 0; place < brokenCount; place++)
        {
            places[broken[place]] = place;
        }
    }

    private void Break(int clause) => broken[places[clause] = brokenCount++] = clause;
}
