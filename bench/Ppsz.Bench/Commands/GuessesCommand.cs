using System.CommandLine;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using Ppsz.Core;
using Ppsz.Core.Bounds;
using Ppsz.Core.Generators;
using Ppsz.Core.Search;

namespace Ppsz.Bench.Commands;

/// <summary>
/// Measures the share of variables that Modify guesses on its way to the one solution. No clock is involved.
/// </summary>
internal static class GuessesCommand
{
    private static readonly (string Heuristic, string Colour)[] Heuristics =
        [("none", "#000000"), ("unit", "#0072B2"), ("tau", "#D55E00"), ("probe", "#009E73"), ("complete", "#CC79A7")];

    public static Command Create()
    {
        var command = new Command(
            "guesses", "Plot the share of guessed variables on uniquely satisfiable 3-CNFs under each heuristic.");
        var sizes = command.AddFlag<int[]>("--variables", [8, 16, 32, 64, 128, 256], "The sizes.");
        var count = command.AddFlag("--count", 200, "Formulas of each size, each under one random order.");
        var output = command.AddFlag("--output", "artifacts/bench/guesses.svg", "Where the plot goes.");
        command.SetAction(parsed =>
        {
            var table = new Table(
                ["Guessed share ± standard error", .. parsed.GetRequiredValue(sizes).Select(size => $"n = {size}")]);
            var plot = EmptyPlot();
            foreach (var (heuristic, name) in Heuristics)
            {
                var colour = OxyColor.Parse(name);
                var shares = Array.ConvertAll(
                    parsed.GetRequiredValue(sizes), size => Measure(heuristic, size, parsed.GetValue(count)));
                var series = new LineSeries
                {
                    Title = heuristic,
                    Color = colour,
                    MarkerFill = colour,
                    MarkerType = MarkerType.Circle,
                };
                series.Points.AddRange(
                    parsed.GetRequiredValue(sizes).Zip(shares, (size, share) => new DataPoint(size, share.Mean)));
                plot.Series.Add(series);
                table.Add([heuristic, .. shares.Select(share => $"{share.Mean:F3} ± {share.Error:F3}")]);
            }

            var path = Path.GetFullPath(parsed.GetRequiredValue(output));
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, SvgExporter.ExportToString(plot, width: 760, height: 460, isDocument: true));
            Console.WriteLine(table);
        });
        return command;
    }

    private static (double Mean, double Error) Measure(string heuristic, int variables, int count)
    {
        var shares = Enumerable.Range(1, count).Select(seed =>
        {
            var (formula, solution) = RandomFormulas.Unique(variables, clauses: null, width: 3, seed);
            var options = new SolveOptions
            {
                Analysis = "encode",
                Heuristic = heuristic,
                Solution = solution,
                Seed = seed,
            };
            return (double)Solver.Solve(formula, options).Analysis!.Value.GetProperty("bits").ToString().Length / variables;
        }).ToList();
        var mean = shares.Average();
        return (mean, Math.Sqrt(shares.Sum(share => (share - mean) * (share - mean)) / (count - 1) / count));
    }

    private static PlotModel EmptyPlot()
    {
        var plot = new PlotModel { Background = OxyColors.White, DefaultFont = "Arial", DefaultFontSize = 13 };
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendItemSpacing = 40,
            LegendPadding = 16,
        });
        plot.Axes.Add(new LogarithmicAxis
        {
            Position = AxisPosition.Bottom,
            Title = "Variables",
            Base = 2,
            MinimumPadding = 0.03,
            MaximumPadding = 0.03,
        });
        plot.Axes.Add(new LinearAxis
        {
            Title = "Share of variables guessed",
            AxisTitleDistance = 20,
            Minimum = -0.03,
            Maximum = 1.03,
        });
        plot.Annotations.Add(Level(1 - Cutoff.ForcedChance(3, 1), "2/3, the bound of PPZ"));
        plot.Annotations.Add(Level(1 - Exponents.Lambda(3), "2 ln 2 − 1, the limit of PPSZ"));
        return plot;

        static LineAnnotation Level(double share, string text) => new()
        {
            Type = LineAnnotationType.Horizontal,
            Y = share,
            Text = $"{text}\n ",
            Color = OxyColors.Gray,
            TextVerticalAlignment = VerticalAlignment.Bottom,
            TextMargin = 20,
        };
    }
}
