using System.Diagnostics;
using System.Numerics;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Studies;

/// <summary>
/// All 3^n partial assignments of a tiny formula. What a run of PPSZ does next depends only on the partial assignment
/// it has reached, so sums over all n! orders become one pass over these. A state is a number with a digit in base 3
/// for each variable (free, true, false), so that an extension is a greater number.
/// </summary>
internal sealed class Lattice
{
    public const int MostVariables = 12;

    private const uint EvenBits = 0x55555555;

    private readonly int[] powers;
    private readonly bool[] isSatisfiable;
    private readonly uint[] satisfying;

    public Lattice(ClauseSet clauses)
    {
        Debug.Assert(clauses.VariableCount <= MostVariables);
        Variables = clauses.VariableCount;
        powers = [.. Enumerable.Range(0, Variables + 1).Select(variable => (int)BigInteger.Pow(3, variable))];
        (isSatisfiable, satisfying) = (new bool[Size], new uint[Size]);
        var isFalsifying = FalsifyingStates(clauses);
        for (var state = Size - 1; state >= 0; state--)
        {
            if (!isFalsifying[state])
            {
                var open = OpenLiterals(state);
                foreach (var literal in Members(open))
                {
                    satisfying[state] |= isSatisfiable[Extend(state, literal)] ? 1u << literal.Code : 0;
                }

                isSatisfiable[state] = open == 0 || satisfying[state] != 0;
            }
        }
    }

    public int Variables { get; }

    public int Size => powers[^1];

    public bool HasSolution => isSatisfiable[0];

    /// <summary>The states that are solutions.</summary>
    public IEnumerable<int> Solutions =>
        Enumerable.Range(0, Size).Where(state => isSatisfiable[state] && satisfying[state] == 0);

    public int Extend(int state, Lit literal) => state + (powers[literal.Variable] * (literal.Value ? 1 : 2));

    /// <summary>Hertli's SL(F_a): the literals of free variables that keep the formula satisfiable.</summary>
    public IEnumerable<Lit> Satisfying(int state) => Members(satisfying[state]);

    public int SatisfyingCount(int state) => BitOperations.PopCount(satisfying[state]);

    /// <summary>The number of free variables in a state that has a solution.</summary>
    public int FreeCount(int state) =>
        BitOperations.PopCount((satisfying[state] | (satisfying[state] >> 1)) & EvenBits);

    public bool IsLiquid(int state, int variable) => ((satisfying[state] >> (2 * variable)) & 3) == 3;

    /// <summary>
    /// Whether the variable is free, and has the same value in all of the state's solutions, of which there are some.
    /// </summary>
    public bool IsFrozen(int state, int variable) => ((satisfying[state] >> (2 * variable)) & 3) is 1 or 2;

    public bool Has(int state, Lit literal) => Digit(state, literal.Variable) == (literal.Value ? 1 : 2);

    public bool[] ToModel(int state) =>
        [.. Enumerable.Range(0, Variables).Select(variable => Has(state, Lit.Of(variable, true)))];

    /// <summary>
    /// Runs a random process that adds one satisfying literal after the other, and returns each state's probability.
    /// </summary>
    /// <param name="chance">The probability that it takes a literal in a state. What is missing to 1 is lost.</param>
    /// <param name="onMove">Sees each state and literal, with the probability that the process makes that move.</param>
    public double[] Flow(Func<int, Lit, double> chance, Action<int, Lit, double>? onMove = null)
    {
        var reached = new double[Size];
        reached[0] = 1;
        for (var state = 0; state < Size; state++)
        {
            foreach (var literal in reached[state] > 0 ? Satisfying(state) : [])
            {
                var probability = reached[state] * chance(state, literal);
                reached[Extend(state, literal)] += probability;
                onMove?.Invoke(state, literal, probability);
            }
        }

        return reached;
    }

    private static IEnumerable<Lit> Members(uint literals)
    {
        for (; literals != 0; literals &= literals - 1)
        {
            yield return new Lit(BitOperations.TrailingZeroCount(literals));
        }
    }

    private int Digit(int state, int variable) => state / powers[variable] % 3;

    private uint OpenLiterals(int state)
    {
        var open = 0u;
        for (var variable = 0; variable < Variables; variable++, state /= 3)
        {
            open |= state % 3 == 0 ? 3u << (2 * variable) : 0;
        }

        return open;
    }

    private bool[] FalsifyingStates(ClauseSet clauses)
    {
        var isFalsifying = new bool[Size];
        for (var clause = 0; clause < clauses.ClauseCount; clause++)
        {
            isFalsifying[clauses[clause].ToArray().Aggregate(0, (state, literal) => Extend(state, ~literal))] = true;
        }

        for (var state = 0; state < Size; state++)
        {
            foreach (var literal in isFalsifying[state] ? Members(OpenLiterals(state)) : [])
            {
                isFalsifying[Extend(state, literal)] = true;
            }
        }

        return isFalsifying;
    }
}
