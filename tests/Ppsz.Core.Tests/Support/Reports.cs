using System.Text.Json;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Tests.Support;

/// <summary>Reads reports as a client does, from their JSON.</summary>
internal static class Reports
{
    public static JsonElement Of(Formula formula, SolveOptions options) => Solver.Solve(formula, options).Analysis!.Value;

    public static JsonElement Of(Formula formula, string analysis) =>
        Of(formula, new SolveOptions { Analysis = analysis });

    public static double Number(this JsonElement report, params string[] path) =>
        path.Aggregate(report, (element, name) => element.GetProperty(name)).GetDouble();

    public static string Text(this JsonElement report, string name) => report.GetProperty(name).GetString()!;

    public static bool Flag(this JsonElement report, string name) => report.GetProperty(name).GetBoolean();

    public static JsonElement[] Items(this JsonElement report, string name) =>
        [.. report.GetProperty(name).EnumerateArray()];

    public static int[] Integers(this JsonElement report, string name) => Integers(report.GetProperty(name));

    public static int[] Integers(this JsonElement array) => [.. array.EnumerateArray().Select(item => item.GetInt32())];

    /// <summary>The solutions by brute force, each with one literal for each variable.</summary>
    public static List<int[]> Solutions(Formula formula) => [.. BruteForce.Solutions(formula).Select(bits =>
        Enumerable.Range(1, formula.VariableCount).Select(v => ((bits >> (v - 1)) & 1) == 1 ? v : -v).ToArray())];

    public static IEnumerable<Formula> Satisfiable(int count, int mostVariables) =>
        Enumerable.Range(0, int.MaxValue).Where(seed => seed % 3 != 0).Take(count)
            .Select(seed => SmallFormulas.Mixed(seed, mostVariables));

    public static IEnumerable<int[]> Orders(int variables) => variables == 0
        ? [[]]
        : Orders(variables - 1).SelectMany(rest =>
            Enumerable.Range(0, variables).Select(int[] (at) => [.. rest[..at], variables, .. rest[at..]]));
}
