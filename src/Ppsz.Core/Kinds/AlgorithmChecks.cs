using Ppsz.Core.Algorithms;
using Ppsz.Core.Search;

namespace Ppsz.Core.Kinds;

/// <summary>Refuses options that an algorithm cannot run with, and fills in its defaults.</summary>
internal static class AlgorithmChecks
{
    public static SolveOptions Check(SolveOptions options)
    {
        var algorithm = AlgorithmTable.Find(options.Algorithm);

        // The portfolio is assisted anyway. It accepts the option so that a default job's options can be reused for it.
        options = options with
        {
            Assist = algorithm.Name == "portfolio" ? null : options.IsAssisted ? true : options.Assist,
        };
        OptionTable.Check(options, $"algorithm {algorithm.Name}", ["algorithm", .. algorithm.Options]);
        if (algorithm.Name == "general" && options is { Learners: not null, Assist: not true })
        {
            throw new OptionException(
                "learners", "learners does not apply to general without assist, which learns no clauses.");
        }

        return options with
        {
            Algorithm = algorithm.Name,
            Proof = ImplyProof(options),
            Heuristic = ChooseHeuristic(options, algorithm.Name, algorithm.Heuristics, algorithm.TauIsTheHeuristics),
        };
    }

    public static string? ChooseHeuristic(
        SolveOptions options, string subject, IReadOnlyList<string> heuristics, bool tauIsTheHeuristics)
    {
        var needsTau = tauIsTheHeuristics && options.Tau is not null;
        return options.Heuristic switch
        {
            null => heuristics.Count == 0 ? null : needsTau ? "tau" : heuristics[0],
            var asked when !heuristics.Contains(asked) => throw new OptionException(
                "heuristic",
                $"{subject} has no heuristic '{Excerpt.Of(asked)}'. It has {string.Join(", ", heuristics)}."),
            var asked when needsTau && asked != "tau" => throw new OptionException(
                "tau", $"tau does not apply to {subject} with heuristic {asked}."),
            var asked => asked,
        };
    }

    private static bool? ImplyProof(SolveOptions options) => options switch
    {
        { ProofFormat: null, BinaryProof: not true } => options.Proof,
        { Proof: false } => throw new OptionException(
            "proof", "proof cannot be false beside proofFormat or binaryProof, which ask for a proof."),
        _ => true,
    };
}
