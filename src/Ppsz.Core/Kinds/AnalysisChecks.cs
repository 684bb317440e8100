using Ppsz.Core.Analysis;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;
using Ppsz.Core.Studies;

namespace Ppsz.Core.Kinds;

/// <summary>Refuses an analysis that cannot run, before any work is done.</summary>
internal static class AnalysisChecks
{
    public static SolveOptions Check(AnalysisInfo analysis, SolveOptions options, Formula? formula)
    {
        OptionTable.Check(options, $"analysis {analysis.Name}", ["analysis", .. analysis.Options]);
        foreach (var required in OptionTable.All.Where(option => option.Name == analysis.RequiredOption))
        {
            Require(required.Get(options) is not null, required.Name, $"must be given for analysis {analysis.Name}.");
        }

        if (formula is not null)
        {
            CheckAgainst(formula, analysis, options);
        }

        var heuristic =
            AlgorithmChecks.ChooseHeuristic(options, analysis.Name, analysis.Heuristics, tauIsTheHeuristics: true);
        return options with { Heuristic = heuristic };
    }

    private static void CheckAgainst(Formula formula, AnalysisInfo analysis, SolveOptions options)
    {
        var variables = formula.VariableCount;
        var has = $"but the formula has {variables} variables.";
        Require(
            variables <= analysis.MaxVariables,
            "analysis",
            $"{analysis.Name} takes at most {analysis.MaxVariables} variables, {has}");
        Require(!(options.Variable > variables), "variable", $"is {options.Variable}, {has}");
        Require(
            options.Order?.All(formula.HasVariableOf) != false,
            "order",
            $"has {options.Order?.DefaultIfEmpty().Max()}, {has}");
        Require(!(options.Bits?.Length > Math.Max(1, variables)), "bits", $"has {options.Bits?.Length} digits, {has}");
        Require(
            options.Project?.All(formula.HasVariableOf) != false, "project", $"has {options.Project?.Max()}, {has}");
        Require(
            formula.Counting.ProjectionFault is null || options.Project is not null
                || !analysis.Options.Contains("project"),
            "analysis",
            $"{analysis.Name} cannot use this file. {formula.Counting.ProjectionFault} Mend that, or give project.");
        if (options.Variable is not null)
        {
            var deepest = ClauseTree.DeepestFor(formula.Width);
            Require(
                TreeAnalysis.Depth(options, formula) <= deepest,
                "depth",
                $"may be {deepest} at most for clauses of {formula.Width} literals.");
        }

        if (options.Solution is { } solution)
        {
            int[] model = [.. solution.OrderBy(literal => Math.Abs((long)literal))];
            var isTotal = model.Length == variables && model.Index().All(at => Math.Abs((long)at.Item) == at.Index + 1);
            Require(isTotal, "solution", $"must have one literal for each of the {variables} variables.");
            Require(
                formula.Assuming(options.Assume ?? []).IsSatisfiedBy(model),
                "solution", "does not satisfy the formula.");
        }
    }

    private static void Require(bool condition, string option, string fault)
    {
        if (!condition)
        {
            throw new OptionException(option, $"{option} {fault}");
        }
    }
}
