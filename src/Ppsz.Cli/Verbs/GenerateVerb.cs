using System.CommandLine;
using System.Text;
using Ppsz.Cli.Flags;
using Ppsz.Cli.Running;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;

namespace Ppsz.Cli.Verbs;

/// <summary>
/// <c>ppsz generate</c>: a seeded random formula or one of the papers' examples, as DIMACS on standard output.
/// </summary>
internal sealed class GenerateVerb
{
    private readonly Command command = new("generate", "Write a seeded random formula, or an example from the papers.");
    private readonly Argument<string> kind = new("KIND");
    private readonly Option<long?> variables =
        NumberFlag.Create("--variables", "The number of variables. Default: 20.", Formula.MaxVariable);
    private readonly Option<long?> width =
        NumberFlag.Create("--width", "The literals in each clause. Default: 3.", Formula.MaxVariable);
    private readonly Option<long?> clauses = NumberFlag.Create(
        "--clauses",
        "The number of clauses. Default: the satisfiability threshold, and for unique as few as it takes.",
        int.MaxValue);

    private readonly Option<long> seed = new("--seed")
    {
        Description = "The same seed gives the same formula. Default: 0.",
        HelpName = "integer",
    };
    private readonly Option<bool> reveal = new("--reveal") { Description = "Name the planted solution in a comment." };
    private readonly Kind[] kinds;

    private GenerateVerb()
    {
        Option[] random = [variables, clauses, width, seed];
        kinds =
        [
            new("uniform", "independent random clauses", random, ask => ask.Uniform()),
            new("planted", "random clauses that keep a hidden solution", [.. random, reveal], ask => ask.Planted()),
            new("unique", "exactly one solution", [.. random, reveal], ask => ask.Unique()),
            Example("or", "x ∨ y, for AssignSL", [], _ => PaperFormulas.Or()),
            Example("unit", "x over x and y, for Sample-R", [], _ => PaperFormulas.Unit()),
            Example("critical-tree", "the example of a critical clause tree", [], _ => PaperFormulas.CriticalTree()),
            Example("exactly-one", "Scheder and Steinberger, appendix B.1", [variables], PaperFormulas.ExactlyOne),
            Example("exactly-two", "Scheder and Steinberger, appendix B.3", [variables], PaperFormulas.ExactlyTwo),
        ];
        kind.Description = string.Join('\n', kinds.Select(each => $"{each.Name}: {each.Summary}"));
        width.Aliases.Add("-k");
        command.Add(kind);
        Array.ForEach([.. random, reveal], command.Add);
        command.SetAction(Run);
    }

    public static Command Create() => new GenerateVerb().command;

    private static Kind Example(string name, string summary, Option[] flags, Func<int, Formula> make) =>
        new(name, summary, flags, ask => new PlantedFormula(make(ask.Variables), []));

    private void Run(ParseResult parsed)
    {
        var names = string.Join(", ", kinds.Select(each => each.Name));
        var chosen = Array.Find(kinds, each => each.Name == parsed.GetValue(kind))
            ?? throw new UsageException($"Unknown kind '{parsed.GetValue(kind)}'. The kinds are {names}.");
        var given = command.Options.Where(flag => parsed.GetResult(flag) is { Implicit: false });
        if (given.Except(chosen.Flags).FirstOrDefault() is { } stray)
        {
            throw new UsageException($"{stray.Name} does not apply to {chosen.Name}.");
        }

        var ask = new Ask(
            (int)(parsed.GetValue(variables) ?? 20),
            (int?)parsed.GetValue(clauses),
            (int)(parsed.GetValue(width) ?? 3),
            parsed.GetValue(seed));
        try
        {
            var (formula, solution) = chosen.Make(ask);
            var origin = chosen.Flags.Contains(seed) ? $", width {ask.Width}, seed {ask.Seed}" : "";
            var revealed = parsed.GetValue(reveal) ? $"c solution: {string.Join(' ', solution)}\n" : "";
            using var output = Console.OpenStandardOutput();
            output.Write(Encoding.ASCII.GetBytes($"c ppsz generate {chosen.Name}{origin}\n{revealed}"));
            DimacsWriter.Write(formula, output);
        }
        catch (ArgumentException refusal)
        {
            throw new UsageException(refusal.Message);
        }
    }

    /// <summary>
    /// A kind of formula and the flags that it takes. Where nothing is planted, the solution is empty.
    /// </summary>
    private sealed record Kind(string Name, string Summary, Option[] Flags, Func<Ask, PlantedFormula> Make);

    private sealed record Ask(int Variables, int? Clauses, int Width, long Seed)
    {
        private int AtThreshold => (int)Math.Min(int.MaxValue, Math.Round(Variables * RandomFormulas.Threshold(Width)));

        public PlantedFormula Uniform() =>
            new(RandomFormulas.Uniform(Variables, Clauses ?? AtThreshold, Width, Seed), []);

        public PlantedFormula Planted() => RandomFormulas.Planted(Variables, Clauses ?? AtThreshold, Width, Seed);

        public PlantedFormula Unique() => RandomFormulas.Unique(Variables, Clauses, Width, Seed);
    }
}
