using System.CommandLine;
using System.Text;
using Ppsz.Cli.Flags;
using Ppsz.Cli.Running;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;

namespace Ppsz.Cli.Verbs;

/// <summary><c>ppsz generate</c>: a seeded random formula or one of the papers' examples, as DIMACS on standard output.</summary>
internal sealed class GenerateVerb
{
    private readonly Command command = new("generate", "Write a seeded random formula, or an example from the papers.");
    private readonly Argument<string> kind = new("KIND");
    private readonly Option<long?> variables = NumberFlag.Create("--variables", "The number of variables. Default: 20.", Formula.MaxVariable);
    private readonly Option<long?> width = NumberFlag.Create("--width", "The literals in each clause. Default: 3.", Formula.MaxVariable);
    private readonly Option<long?> clauses = NumberFlag.Create(
        "--clauses", "The number of clauses. Default: the satisfiability threshold, and for unique as few as it takes.", int.MaxValue);

    private readonly Option<long> seed = new("--seed") { Description = "The same seed gives the same formula. Default: 0.", HelpName = "integer" };
    private readonly Option<bool> reveal = new("--reveal") { Description = "Name the planted solution in a comment." };
    private readonly Kind[] kinds;

    private GenerateVerb()
    {
        Option[] random = [variables, clauses, width, seed];
        kinds =
        [
            new("uniform", "independent random clauses", random, ask => (RandomFormulas.Uniform(ask.Variables, ask.ClausesOrThreshold, ask.Width, ask.Seed), null)),
            new("planted", "random clauses that a hidden assignment satisfies", [.. random, reveal], ask => Parts(RandomFormulas.Planted(ask.Variables, ask.ClausesOrThreshold, ask.Width, ask.Seed))),
            new("unique", "exactly one solution", [.. random, reveal], ask => Parts(RandomFormulas.Unique(ask.Variables, ask.Clauses, ask.Width, ask.Seed))),
            new("or", "x ∨ y, for AssignSL", [], _ => (PaperFormulas.Or(), null)),
            new("unit", "x over x and y, for Sample-R", [], _ => (PaperFormulas.Unit(), null)),
            new("critical-tree", "the example of a critical clause tree", [], _ => (PaperFormulas.CriticalTree(), null)),
            new("exactly-one", "appendix B.1 of Scheder and Steinberger", [variables], ask => (PaperFormulas.ExactlyOne(ask.Variables), null)),
            new("exactly-two", "appendix B.3 of Scheder and Steinberger", [variables], ask => (PaperFormulas.ExactlyTwo(ask.Variables), null)),
        ];
        kind.Description = string.Join('\n', kinds.Select(each => $"{each.Name}: {each.Summary}"));
        width.Aliases.Add("-k");
        command.Add(kind);
        Array.ForEach([.. random, reveal], command.Add);
        command.SetAction(Run);
    }

    public static Command Create() => new GenerateVerb().command;

    private static (Formula, IReadOnlyList<int>?) Parts(PlantedFormula planted) => (planted.Formula, planted.Solution);

    private void Run(ParseResult parsed)
    {
        var chosen = Array.Find(kinds, each => each.Name == parsed.GetValue(kind))
            ?? throw new UsageException($"Unknown kind '{parsed.GetValue(kind)}'. The kinds are {string.Join(", ", kinds.Select(each => each.Name))}.");
        if (command.Options.Except(chosen.Flags).FirstOrDefault(flag => parsed.GetResult(flag) is { Implicit: false }) is { } stray)
        {
            throw new UsageException($"{stray.Name} does not apply to {chosen.Name}.");
        }

        var ask = new Ask((int)(parsed.GetValue(variables) ?? 20), (int?)parsed.GetValue(clauses), (int)(parsed.GetValue(width) ?? 3), parsed.GetValue(seed));
        try
        {
            var (formula, solution) = chosen.Make(ask);
            var origin = chosen.Flags.Contains(seed) ? $", width {ask.Width}, seed {ask.Seed}" : "";
            var revealed = parsed.GetValue(reveal) ? $"c solution: {string.Join(' ', solution ?? [])}\n" : "";
            using var output = Console.OpenStandardOutput();
            output.Write(Encoding.ASCII.GetBytes($"c ppsz generate {chosen.Name}{origin}\n{revealed}"));
            DimacsWriter.Write(formula, output);
        }
        catch (ArgumentException refusal)
        {
            throw new UsageException(refusal.Message);
        }
    }

    private sealed record Kind(string Name, string Summary, Option[] Flags, Func<Ask, (Formula Formula, IReadOnlyList<int>? Solution)> Make);

    private sealed record Ask(int Variables, int? Clauses, int Width, long Seed)
    {
        public int ClausesOrThreshold => Clauses ?? (int)Math.Min(int.MaxValue, Math.Round(Variables * RandomFormulas.Threshold(Width)));
    }
}
