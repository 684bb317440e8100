using System.CommandLine;

namespace Ppsz.Bench.Commands;

/// <summary>The flags that say who runs.</summary>
internal sealed class ContestantFlags
{
    private readonly Option<string[]> solver = new("--solver")
    {
        Description = "Our command line, or NAME=COMMAND. May be repeated; ratios are to the first.",
        DefaultValueFactory = _ => ["ppsz solve"],
    };

    private readonly Option<string[]> peer = new("--peer")
    {
        Description = "A peer's command line, or NAME=COMMAND. {file} and {seed} are filled in. May be repeated.",
    };

    public ContestantFlags(Command command)
    {
        command.Add(solver);
        command.Add(peer);
    }

    public List<Contestant> Read(ParseResult parsed) =>
    [
        .. parsed.GetRequiredValue(solver).Distinct().Select(text => Contestant.Parse(text, isOurs: true)),
        .. (parsed.GetValue(peer) ?? []).Distinct().Select(text => Contestant.Parse(text, isOurs: false)),
    ];
}
