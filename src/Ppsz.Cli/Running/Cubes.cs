using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Cli.Running;

/// <summary>
/// CaDiCaL's reading of an incremental file whose queries all follow its clauses. They are cubes, and the file has one
/// answer: satisfiable with the model of the first cube that has one, and unsatisfiable if none has.
/// </summary>
internal sealed class Cubes(int count)
{
    private volatile QueryResult? found;

    public bool HasModel => found is not null;

    /// <summary>Null for any other formula.</summary>
    public static Cubes? In(Formula formula) =>
        formula.Queries is [var first, ..] && first.ClauseCount == formula.ClauseCount
            ? new(formula.Queries.Count)
            : null;

    public void Take(QueryResult answer) => found ??= answer.Verdict == Verdict.Satisfiable ? answer : null;

    /// <summary>Replaces the verdict of the last query with that of the file.</summary>
    public SolveResult Conclude(SolveResult result) => (found, result.Verdict) switch
    {
        ({ } answer, _) => new()
        {
            Verdict = Verdict.Satisfiable,
            Assumptions = result.Assumptions,
            Model = answer.Model ?? result.Model,
            Queries = result.Queries,
            Names = result.Names,
            Ticks = result.Ticks,
            FoundBy = new FoundBy("cdcl"),
            EngineVersion = result.EngineVersion,
        },
        (_, Verdict.Unsatisfiable) when result.FailedAssumptions is [_, ..] => result with
        {
            FailedAssumptions = null,
            Warnings = [$"No cube has a model, of {count}. The clauses alone may have one."],
        },
        _ => result,
    };
}
