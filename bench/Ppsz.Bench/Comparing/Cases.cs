using System.Text.RegularExpressions;
using Ppsz.Core;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;
using Ppsz.Core.Search;

namespace Ppsz.Bench.Comparing;

/// <summary>A formula to run on. <c>Path</c> is the file as published, if there is one.</summary>
internal sealed record Case(
    string Name, string Family, Formula Formula, Verdict Label = Verdict.Unknown, string? Path = null);

/// <summary>The sources of formulas. Each is loaded or made only when its turn comes.</summary>
internal static partial class Cases
{
    private const int MostTriesForEach = 200;

    /// <summary>Every formula under a folder. A family is a subfolder.</summary>
    public static IEnumerable<Case> InFolder(string folder, Regex only) =>
        from path in Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
        let name = Path.GetRelativePath(folder, path)
        where FormulaFile().IsMatch(name) && only.IsMatch(name)
        select Load(folder, name, Verdict.Unknown);

    /// <summary>
    /// The rows of a TSV file with the columns path, relative to that file, and status: SAT, UNSAT or UNKNOWN.
    /// </summary>
    public static IEnumerable<Case> InManifest(string manifest, Regex only)
    {
        var rows = File.ReadLines(manifest).Where(line => line.Length > 0).Select(line => line.Split('\t')).ToList();
        var heads = rows.FirstOrDefault([]);
        var (path, status) = (Array.IndexOf(heads, "path"), Array.IndexOf(heads, "status"));
        if (path < 0 || status < 0 || rows.Exists(row => row.Length <= Math.Max(path, status)))
        {
            throw new BenchException($"{manifest} needs the columns path and status, in every row.");
        }

        return rows.Skip(1).Where(row => only.IsMatch(row[path])).Select(row => Load(
            Path.GetDirectoryName(Path.GetFullPath(manifest))!,
            row[path],
            row[status] switch { "SAT" => Verdict.Satisfiable, "UNSAT" => Verdict.Unsatisfiable, _ => Verdict.Unknown }));
    }

    /// <summary>
    /// Uniform random formulas from consecutive seeds. Our solver picks the unsatisfiable ones, but its word is no
    /// label: the contestants still have to agree.
    /// </summary>
    public static IEnumerable<Case> Generated(
        int variables, int width, double? ratio, int count, long seed, bool onlyUnsatisfiable)
    {
        var family = $"k{width}-n{variables}";
        var clauses = (int)Math.Round(variables * (ratio ?? RandomFormulas.Threshold(width)));
        var setup = new SearchSetup { Threads = Environment.ProcessorCount };
        return Enumerable.Range(0, MostTriesForEach * count)
            .Select(step => new Case(
                $"{family}/seed-{seed + step}", family, RandomFormulas.Uniform(variables, clauses, width, seed + step)))
            .Where(made => !onlyUnsatisfiable
                || Solver.Solve(made.Formula, setup: setup).Verdict == Verdict.Unsatisfiable)
            .Take(count);
    }

    private static Case Load(string folder, string name, Verdict label)
    {
        using var file = File.OpenRead(Path.Combine(folder, name));
        try
        {
            return new(
                name,
                Path.GetDirectoryName(name) is { Length: > 0 } family ? family : ".",
                DimacsReader.Read(file).Formula,
                label,
                file.Name);
        }
        catch (DimacsException refusal)
        {
            throw new BenchException($"{name}: {refusal.Message}");
        }
    }

    [GeneratedRegex(@"\.(cnf|dimacs)(\.(gz|xz|bz2|zst|zip))?$", RegexOptions.IgnoreCase)]
    private static partial Regex FormulaFile();
}
