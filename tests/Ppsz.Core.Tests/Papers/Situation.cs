using Ppsz.Core.Formulas;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Papers;

/// <summary>
/// A small formula under a random partial assignment, with truth tables to check an implication against.
/// </summary>
internal sealed class Situation
{
    private const int MostVariables = 7;

    private static readonly UInt128[] Columns = [.. Enumerable.Range(0, MostVariables).Select(variable => Enumerable
        .Range(0, 1 << MostVariables)
            .Aggregate(UInt128.Zero, (rows, row) => rows | ((UInt128)((row >> variable) & 1) << row)))];

    public Situation(int seed, int mostClauses)
    {
        var random = SplitMix.For(seed, 2);
        var source = SmallFormulas.Uniform(seed, 3 + random.Below(MostVariables - 2), 2 + random.Below(mostClauses - 1));
        var shortened = Enumerable.Range(0, source.ClauseCount).Select(c => source[c][..(2 + random.Below(2))].ToArray());
        Clauses = ClauseSet.From(Formula.FromClauses(shortened));
        Values = new sbyte[2 * Clauses.VariableCount];
        Rows = UInt128.MaxValue;
        for (var variable = 0; variable < Clauses.VariableCount; variable++)
        {
            if (random.Below(5) == 0)
            {
                var literal = Lit.Of(variable, random.NextBool());
                (Values[literal.Code], Values[(~literal).Code]) = (1, -1);
                Rows &= RowsOf(literal);
            }
        }

        ClauseRows = [.. Enumerable.Range(0, Clauses.ClauseCount)
            .Select(clause =>
                Clauses[clause].ToArray().Aggregate(UInt128.Zero, (rows, literal) => rows | RowsOf(literal)))];
    }

    public ClauseSet Clauses { get; }

    public sbyte[] Values { get; }

    /// <summary>The rows of the truth table that agree with the partial assignment.</summary>
    public UInt128 Rows { get; }

    public UInt128[] ClauseRows { get; }

    public IEnumerable<int> FreeVariables => Enumerable.Range(0, Clauses.VariableCount).Where(v => Values[2 * v] == 0);

    public static UInt128 RowsOf(Lit literal) => literal.Value ? Columns[literal.Variable] : ~Columns[literal.Variable];

    public UInt128 SolutionsOf(IEnumerable<int> clauses) =>
        clauses.Aggregate(Rows, (rows, clause) => rows & ClauseRows[clause]);

    /// <summary>Remark 2.2: sat(J) for every set J of at most <paramref name="size"/> clauses.</summary>
    public List<UInt128> SolutionsOfSubsets(int size)
    {
        List<UInt128> found = [];
        Add(Rows, 0, size);
        return found;

        void Add(UInt128 rows, int first, int room)
        {
            found.Add(rows);
            for (var clause = first; room > 0 && clause < ClauseRows.Length; clause++)
            {
                Add(rows & ClauseRows[clause], clause + 1, room - 1);
            }
        }
    }
}
