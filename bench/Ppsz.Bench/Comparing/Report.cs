using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Ppsz.Bench.Comparing;

/// <summary>
/// The figures of a comparison. A contestant that ran with several seeds counts with its mean over them.
/// </summary>
internal sealed class Report(IReadOnlyList<Contestant> contestants, IReadOnlyList<Entry> entries, double timeout)
{
    // Okabe and Ito's colours, which colour-blind readers can tell apart.
    private static readonly string[] Colours =
        ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"];

    public Table Summary()
    {
        var table = new Table(
            "Solver",
            "Solved",
            "PAR-2 (s)",
            "First / this",
            "Same, on files both solved",
            "Peak memory (MB)",
            "Faults");
        foreach (var contestant in contestants)
        {
            var runs = Of(contestant).ToList();
            var byFile = Of(contestants[0]).Concat(runs).GroupBy(entry => entry.File);
            var shared = byFile.Where(file => file.All(entry => entry.IsSolved)).Select(file => file.Key).ToHashSet();
            table.Add(
                contestant.Name,
                $"{Solved(runs):0.#} of {FileCount(runs)}",
                $"{Par2(runs):F2}",
                $"{Par2(Of(contestants[0])) / Par2(runs):F2}",
                shared.Count == 0
                    ? ""
                    : $"{Par2On(shared, contestants[0]) / Par2On(shared, contestant):F2} ({shared.Count} files)",
                $"{runs.Max(entry => entry.PeakMegabytes):F0}",
                $"{runs.Count(entry => entry.Fault is not null)}");
        }

        return table;
    }

    public Table Families()
    {
        var table = new Table(
            ["Family: solved, PAR-2 (s)", "Files", .. contestants.Select(contestant => contestant.Name)]);
        foreach (var family in entries.GroupBy(entry => entry.Family))
        {
            var cells = contestants.Select(contestant => family.Where(entry => entry.Contestant == contestant))
                .Select(runs => $"{Solved(runs):0.#}, {Par2(runs):F2}");
            table.Add([family.Key, $"{FileCount(family)}", .. cells]);
        }

        return table;
    }

    public IEnumerable<string> Rows() => entries
        .Select(entry => string.Join(
            '\t',
            entry.File,
            entry.Contestant.Name,
            entry.Seed,
            entry.Verdict,
            $"{entry.Seconds:F4}",
            $"{entry.PeakMegabytes:F1}",
            entry.HasCheckedModel,
            entry.Fault))
        .Prepend("file\tsolver\tseed\tverdict\tseconds\tpeak_mb\tmodel_checked\tfault");

    /// <summary>The cactus plot: how many formulas each contestant solves within a given time for each.</summary>
    public string CactusSvg()
    {
        var plot = new PlotModel { Background = OxyColors.White, DefaultFont = "Arial", DefaultFontSize = 13 };
        plot.Legends.Add(new Legend { LegendPosition = LegendPosition.TopLeft, LegendLineSpacing = 6 });
        plot.Axes.Add(new LinearAxis
        {
            Position = AxisPosition.Bottom,
            Title = "Formulas solved",
            Minimum = 0,
            MinimumMajorStep = 1,
        });
        plot.Axes.Add(new LogarithmicAxis
        {
            Position = AxisPosition.Left,
            Title = "Seconds for each formula",
            AxisTitleDistance = 10,
            Maximum = timeout,
            MajorGridlineStyle = LineStyle.Dot,
        });
        foreach (var (index, contestant) in contestants.Index())
        {
            var seeds = Of(contestant).Max(entry => entry.Seed);
            var times = Of(contestant).Where(entry => entry.IsSolved).Select(entry => entry.Seconds).Order();
            var colour = OxyColor.Parse(Colours[index % Colours.Length]);
            var series = new LineSeries
            {
                // The exporter clips the legend to the width that it measures, which is less than a browser draws.
                Title = contestant.Name + new string('\u00a0', 2 + (contestant.Name.Length / 3)),
                Color = colour,
                MarkerFill = colour,
                MarkerType = MarkerType.Circle,
                MarkerSize = 2,
            };
            series.Points.AddRange(times.Select((seconds, rank) => new DataPoint((rank + 1.0) / seeds, seconds)));
            plot.Series.Add(series);
        }

        return SvgExporter.ExportToString(plot, width: 760, height: 460, isDocument: true);
    }

    private static int FileCount(IEnumerable<Entry> runs) => runs.DistinctBy(entry => entry.File).Count();

    private static double Solved(IEnumerable<Entry> runs) => SumOverFiles(runs, entry => entry.IsSolved ? 1 : 0);

    private static double SumOverFiles(IEnumerable<Entry> runs, Func<Entry, double> score) =>
        runs.GroupBy(entry => entry.File).Sum(file => file.Average(score));

    /// <summary>The total time, in which a formula that was not solved counts as twice the timeout.</summary>
    private double Par2(IEnumerable<Entry> runs) =>
        SumOverFiles(runs, entry => entry.IsSolved ? entry.Seconds : 2 * timeout);

    private double Par2On(HashSet<string> files, Contestant contestant) =>
        Par2(Of(contestant).Where(entry => files.Contains(entry.File)));

    private IEnumerable<Entry> Of(Contestant contestant) => entries.Where(entry => entry.Contestant == contestant);
}
