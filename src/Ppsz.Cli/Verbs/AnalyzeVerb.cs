using System.CommandLine;
using Ppsz.Cli.Flags;
using Ppsz.Cli.Printing;
using Ppsz.Cli.Running;
using Ppsz.Core;
using Ppsz.Core.Analysis;
using Ppsz.Core.Search;

namespace Ppsz.Cli.Verbs;

/// <summary><c>ppsz analyze</c>: one row of <see cref="AnalysisTable"/> on a formula.</summary>
internal sealed class AnalyzeVerb
{
    private readonly Command command =
        new("analyze",
            "Count or list solutions, find the backbone or a core, trace Modify, build trees, measure guesses.");
    private readonly Option<string> analysis = new("--analysis")
    {
        Description = string.Join('\n', AnalysisTable.All.Select(each => $"{each.Name}: {each.Summary}")),
        HelpName = "name",
        DefaultValueFactory = _ => AnalysisTable.All[0].Name,
    };

    private readonly Option<bool> json = new("--json")
    {
        Description = "Print the result as JSON, with the report as its analysis field.",
    };
    private readonly Option<bool> dot = new("--dot") { Description = "Print only the tree, for Graphviz." };
    private readonly FormulaFlags formula;
    private readonly OptionFlags options;
    private readonly RunFlags run;

    private AnalyzeVerb()
    {
        var wanted = OptionTable.All.Where(option => option.IsUniversal).Select(option => option.Name)
            .Union(AnalysisTable.All.SelectMany(each => each.Options));
        command.Add(analysis);
        options = new OptionFlags(command, wanted.Contains);
        command.Add(json);
        command.Add(dot);
        run = new RunFlags(command);
        run.Threads.Hidden = true;
        formula = new FormulaFlags(command, offersNames: true);
        command.SetAction(Run);
    }

    public static Command Create() => new AnalyzeVerb().command;

    private static string Dot(SolveResult result) => result switch
    {
        { Analysis: { } report } when report.TryGetProperty("dot", out var tree) =>
            Labelled(tree.ToString(), result.Assumptions),
        { Verdict: Verdict.Satisfiable } => throw new UsageException(
            $"The variable is liquid{Under(result)}, so it has no frozen tree. Try --analysis critical-tree."),
        { Verdict: Verdict.Unsatisfiable } =>
            throw new UsageException($"The formula has no solution{Under(result)}, so there is no tree."),
        _ => throw new UsageException($"Stopped before there was a tree. {result.Advice}"),
    };

    private static string Labelled(string graph, IReadOnlyList<int>? assumptions) => assumptions is null
        ? graph
        : graph.Insert(graph.LastIndexOf('}'), $"  label=\"assumptions: {string.Join(' ', assumptions)}\";\n");

    private static string Under(SolveResult result) =>
        result.Assumptions is { } assumptions ? $" under the assumptions {string.Join(' ', assumptions)}" : "";

    private SolveOptions Check(ParseResult parsed, SolveOptions given)
    {
        var asked = Solver.Check(given with { Analysis = given.Analysis ?? parsed.GetValue(analysis) });
        CheckDot(parsed, asked.Analysis);
        return asked;
    }

    /// <summary>The analysis is null while the input may still name it.</summary>
    private void CheckDot(ParseResult parsed, string? name)
    {
        var hasNoTree = name is not null && !AnalysisTable.Find(name).Options.Contains("variable");
        if (parsed.GetValue(dot) && (hasNoTree || parsed.GetValue(json)))
        {
            throw new UsageException(
                "--dot goes only with --analysis frozen-tree or critical-tree, and not with --json.");
        }
    }

    private void Run(ParseResult parsed)
    {
        var flags = parsed.GetResult(analysis) is { Implicit: false, Tokens: [var chosen] }
            ? options.Given(parsed).Append(("analysis", chosen.Value))
            : options.Given(parsed);
        var given = new GivenOptions(flags, name => name == "analysis" || options.Has(name));
        var asked = given.Read();
        var candidates = AnalysisTable.All.Select(row => asked with { Analysis = asked.Analysis ?? row.Name }).ToList();
        EarlyCheck.Run(given, candidates);
        CheckDot(parsed, asked.Analysis);
        using var supervisor = run.Supervise(parsed, asked.TimeLimit);
        using var printer = new ReportPrinter(parsed.GetValue(json), () => formula.Names);
        var search = new LocalSolve(candidates[0], new SearchSetup { OnSolution = printer.Print }, supervisor)
        {
            AfterStep = printer.Flush,
        };
        var result = search.Run(stop => formula.Load(parsed, given, all => Check(parsed, all), stop), proofPath: null);
        foreach (var warning in result.Warnings ?? [])
        {
            Terminal.Warning(warning);
        }

        if (parsed.GetValue(dot))
        {
            Console.Write(Dot(result));
        }
        else
        {
            printer.Print(result);
        }
    }
}
