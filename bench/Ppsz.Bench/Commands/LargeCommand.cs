using System.CommandLine;
using System.Text.Json;
using Ppsz.Core.Generators;
using Ppsz.Core.Search;

namespace Ppsz.Bench.Commands;

/// <summary>
/// Shows that memory stays linear while the instances take turns, and that the time limit still holds.
/// </summary>
internal static class LargeCommand
{
    public static Command Create()
    {
        var command = new Command("large", "Measure memory and the time limit on a very large formula.");
        var solver = command.AddFlag("--solver", "ppsz solve", "Our command line.");
        var variables = command.AddFlag("--variables", 1_000_000, "The formula's variables.");
        var clauses = command.AddFlag("--clauses", 3_000_000, "Its clauses, of width 3.");
        var timeLimit = command.AddFlag("--time-limit", 10.0, "The solver's own time limit, in seconds.");
        command.SetAction(parsed =>
        {
            using var scratch = new Scratch();
            var file = scratch.Write(
                "large.cnf",
                RandomFormulas.Uniform(parsed.GetValue(variables), parsed.GetValue(clauses), width: 3, seed: 1));
            var ours = Contestant.Parse(parsed.GetRequiredValue(solver), isOurs: true);
            var limit = parsed.GetValue(timeLimit);
            var table = new Table("Schedule", "Time limit (s)", "Wall time (s)", "Peak memory (MB)", "Verdict", "Ticks");
            Measure("With the lead", "--algorithm", "general");
            Measure("Instances alone", "--lead-share", "0");
            Console.WriteLine(table);

            void Measure(string schedule, params string[] flags)
            {
                var run = ours.Run(
                    file,
                    timeout: (2 * limit) + 10,
                    scratch,
                    moreArguments: ["--json", "--time-limit", $"{limit}", .. flags]);
                var result = run.ExitCode is 0 or 10 or 20
                    ? JsonSerializer.Deserialize(run.Output, PpszJson.Default.SolveResult)!
                    : throw new BenchException($"{ours.Name} failed, or overran its time limit by far.");
                table.Add(
                    schedule,
                    $"{limit}",
                    $"{run.Seconds:F2}",
                    $"{run.PeakMegabytes:F0}",
                    $"{result.Verdict}",
                    $"{result.Ticks}");
            }
        });
        return command;
    }
}
