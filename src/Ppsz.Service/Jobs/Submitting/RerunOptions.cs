using System.Text.Json;
using System.Text.Json.Nodes;
using Ppsz.Core.Search;
using Ppsz.Service.Http;
using Ppsz.Service.Settings;

namespace Ppsz.Service.Jobs;

/// <summary>The options of a rerun: those of the request, and those of the earlier job that go with them.</summary>
internal static class RerunOptions
{
    /// <exception cref="OptionException">An option of the request is wrong.</exception>
    public static SolveOptions Merge(SolveOptions earlier, Arguments arguments, LimitSettings limits)
    {
        // As JSON, in which an option can be removed by its name.
        var kept = JsonSerializer.SerializeToNode(earlier, PpszJson.Default.SolveOptions)!.AsObject();
        var given = OptionTable.All.Where(option => arguments[option.Name] is not null).ToList();
        foreach (var name in given.Select(option => option.Name).Concat(Displaced(earlier, arguments)))
        {
            kept.Remove(name);
        }

        // An empty value only removes the earlier one, except that a flag without a value is true, as everywhere.
        given.RemoveAll(option => arguments[option.Name] == "" && option.Type != "boolean");
        while (true)
        {
            var options =
                given.Aggregate(Read(kept), (sofar, option) => sofar.With(option.Name, arguments[option.Name]!));
            try
            {
                options.Within(limits);
                return options;
            }
            catch (OptionException fault) when (kept.ContainsKey(fault.Option))
            {
                kept.Remove(fault.Option);
            }
            catch (OptionException fault) when (fault.Option == "tau" && kept.ContainsKey("heuristic"))
            {
                // Some algorithms take tau only with the heuristic of that name, which they then choose themselves.
                kept.Remove("heuristic");
            }
        }
    }

    private static SolveOptions Read(JsonObject options) => options.Deserialize(PpszJson.Default.SolveOptions)!;

    /// <summary>
    /// Earlier options that would pass the check, or be spared by it, and so defeat one of the request.
    /// </summary>
    private static IEnumerable<string> Displaced(SolveOptions earlier, Arguments arguments)
    {
        var (algorithm, analysis) = (arguments["algorithm"], arguments["analysis"]);
        var isOther = (algorithm ?? earlier.Algorithm) != earlier.Algorithm
            || (analysis ?? earlier.Analysis) != earlier.Analysis;
        return
        [
            // algorithm=general is the pure algorithm here too.
            .. algorithm is null ? [] : new[] { "assist", "analysis" },
            .. isOther ? new[] { "heuristic" } : [],
            .. arguments["proof"] is { } proof && new SolveOptions().With("proof", proof).Proof is false
                ? new[] { "proofFormat", "binaryProof", "proofDefinitions" }
                : [],
        ];
    }
}
