using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Ppsz.Cli.Flags;
using Ppsz.Cli.Printing;
using Ppsz.Cli.Running;
using Ppsz.Core.Bounds;
using Ppsz.Core.Search;

namespace Ppsz.Cli.Verbs;

/// <summary><c>ppsz bounds</c>: a <see cref="BoundsReport"/>.</summary>
internal sealed class BoundsVerb
{
    private readonly Command command = new("bounds", "Compute the papers' running times, beside the published ones.");
    private readonly Option<long?> k = NumberFlag.Create("--k", "The width of the clauses. Default: 3.", int.MaxValue);
    private readonly Option<long?> variables =
        NumberFlag.Create("--variables", "Add what is proven at this n.", int.MaxValue);
    private readonly Option<bool> json = new("--json") { Description = "Print the report as JSON." };
    private readonly Option<string> delta = new("--delta")
    {
        Description = "δ for a formula with 2^(δn) solutions, such as 0.01 or 1/480. Default: 0.",
        HelpName = "number",
    };

    private BoundsVerb()
    {
        k.Aliases.Add("-k");
        command.Add(k);
        command.Add(delta);
        command.Add(variables);
        command.Add(json);
        command.SetAction(Run);
    }

    public static Command Create() => new BoundsVerb().command;

    private static double Fraction(string text) => text.Split('/') switch
    {
        [var whole] => Number(whole),
        [var numerator, var denominator] => Number(numerator) / Number(denominator),
        _ => double.NaN,
    };

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;

    private static string Line(PublishedBound bound) =>
        $"  {bound.Base:F6}  {bound.Algorithm}: {(bound.Deterministic ? "deterministic" : "randomized")}"
        + $"{(bound.UniqueOnly ? ", at most one solution" : "")}. {bound.Source}. {bound.Note}".TrimEnd() + "\n";

    private void Run(ParseResult parsed)
    {
        BoundsReport report;
        try
        {
            report = BoundsReport.Compute(
                (int)(parsed.GetValue(k) ?? 3),
                Fraction(parsed.GetValue(delta) ?? "0"),
                (int?)parsed.GetValue(variables));
        }
        catch (ArgumentException refusal)
        {
            throw new UsageException($"--{refusal.Message}");
        }

        var fields = JsonSerializer.SerializeToElement(report, PpszJson.Default.BoundsReport);
        Console.Write(parsed.GetValue(json)
            ? $"{fields}\n"
            : $"{new ReportText().Of(fields, "published")}published:\n{string.Concat(report.Published.Select(Line))}");
    }
}
