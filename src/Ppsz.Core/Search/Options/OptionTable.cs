using System.Globalization;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Search;

/// <summary>The one list of options, from which query strings, forms, flags and help texts are all made.</summary>
public static class OptionTable
{
    // No analysis that takes a list of variables takes a formula with more.
    private const int MostInRanges = 1_000_000;

    /// <summary>Every option of <see cref="SolveOptions"/>.</summary>
    public static IReadOnlyList<OptionSpec> All { get; } =
    [
        new("algorithm", "string", "The algorithm to run.",
            o => o.Algorithm, (o, text) => o with { Algorithm = text }),
        new("assist", "boolean",
            "Let clause learning and a walk join general when its tree is too large to close soon. "
            + "Default: true, unless algorithm, leadShare, heuristic or tau is set.",
            o => o.Assist is true ? true : null,
            (o, text) => ParseFlag(text) is { } value ? o with { Assist = value } : null),
        new("heuristic", "string", "The proof heuristic that decides whether a variable is forced.",
            o => o.Heuristic, (o, text) => o with { Heuristic = text }),
        new("tau", "integer", "The paper's τ: how many clauses may imply a forced literal. Default: ⌈log₂ n⌉.",
            o => o.Tau, (o, text) => Parse<int>(text) is { } value ? o with { Tau = value } : null)
        { Range = ("from 1 to 32", o => o.Tau is >= 1 and <= 32) },
        new("leadShare", "number", "The lead's share of all work; the n+1 instances take the rest. 0 turns the lead off.",
            o => o.LeadShare, (o, text) => Parse<double>(text) is { } value ? o with { LeadShare = value } : null)
        { Range = ("at least 0 and below 1, so that the instances keep a share", o => o.LeadShare is >= 0 and < 1) },
        new("seed", "integer",
            "The seed of a randomized algorithm, 0 by default. For general and portfolio there is none by default, "
            + "and each seed, 0 included, gives another run and usually another model.",
            o => o.Seed, (o, text) => Parse<long>(text) is { } value ? o with { Seed = value } : null),
        new("timeLimit", "number", "Seconds of work, loading included, after which the verdict is unknown.",
            o => o.TimeLimit, (o, text) => Parse<double>(text) is { } value ? o with { TimeLimit = value } : null)
        { IsUniversal = true, Range = ("above 0 and at most 1e9 seconds", o => o.TimeLimit is > 0 and <= 1e9) },
        new("tickLimit", "integer",
            "Ticks of work after which the verdict is unknown. Unlike a time limit, it is reproducible.",
            o => o.TickLimit, (o, text) => Parse<long>(text) is { } value ? o with { TickLimit = value } : null)
        { IsUniversal = true, Range = ("at least 1", o => o.TickLimit >= 1) },
        new("proof", "boolean", "Write a proof for an unsatisfiable verdict.",
            o => o.Proof is true ? true : null, (o, text) => ParseFlag(text) is { } value ? o with { Proof = value } : null),
        new("proofFormat", "string",
            "The proof's format: drat, the default; lrat, which verified checkers read; or dsr, which allows symmetry "
            + "breaking.",
            o => o.ProofFormat, (o, text) => o with { ProofFormat = text })
        { Range = ("drat, lrat or dsr", o => ProofFormats.All.Contains(o.ProofFormat)) },
        new("binaryProof", "boolean", "Write the proof in binary form, which is shorter than text.",
            o => o.BinaryProof, (o, text) => ParseFlag(text) is { } value ? o with { BinaryProof = value } : null),
        new("proofDefinitions", "boolean",
            "Let the proof define new variables, as counting and parity need to. Default: true, except for lrat when "
            + "binaryProof is given, since that is how Lean asks, whose checker takes none.",
            o => o.ProofDefinitions is false ? false : null,
            (o, text) => ParseFlag(text) is { } value ? o with { ProofDefinitions = value } : null),
        new("assume", "array", "Literals to fix, such as 1,-2. They count as unit clauses of the formula.",
            o => o.Assume, (o, text) => ParseLiterals(text) is { } value ? o with { Assume = value } : null)
        { IsUniversal = true, Range = ("literals, and 0 is none", o => o.Assume?.Contains(0) != true) },
        new("shards", "integer", "Spread the job over this many workers of a service.",
            o => o.Shards is 1 ? null : o.Shards,
            (o, text) => Parse<int>(text) is { } value ? o with { Shards = value } : null)
        { Range = ("from 1 to 64", o => o.Shards is >= 1 and <= 64) },
        new("learners", "integer",
            "How many clause learners work side by side, in portfolio or with assist. Each can use a thread, and "
            + "takes memory of its own. Default: 2.",
            o => o.Learners, (o, text) => Parse<int>(text) is { } value ? o with { Learners = value } : null)
        {
            Range = ($"from 1 to {SolveOptions.MostLearners}", o => o.Learners is >= 1 and <= SolveOptions.MostLearners),
        },
        new("cardinality", "boolean",
            "Find at-most-k constraints in the clauses and add them up, in portfolio or with assist. Default: true.",
            o => o.Cardinality is false ? false : null,
            (o, text) => ParseFlag(text) is { } value ? o with { Cardinality = value } : null),
        new("parity", "boolean",
            "Find XOR constraints in the clauses and solve them as equations, in portfolio or with assist. "
            + "Default: true.",
            o => o.Parity is false ? false : null,
            (o, text) => ParseFlag(text) is { } value ? o with { Parity = value } : null),
        new("symmetry", "boolean",
            "Find symmetries of the clauses and break them, in portfolio or with assist. Default: true.",
            o => o.Symmetry is false ? false : null,
            (o, text) => ParseFlag(text) is { } value ? o with { Symmetry = value } : null),
        new("lenient", "boolean", "Read a formula even if it has fewer clauses than its header declares.",
            o => o.Lenient, (o, text) => ParseFlag(text) is { } value ? o with { Lenient = value } : null)
        { IsUniversal = true },
        new("resolvents", "integer", "The most clauses that bounded resolution may add. Default: 10000.",
            o => o.Resolvents, (o, text) => Parse<int>(text) is { } value ? o with { Resolvents = value } : null)
        { Range = ("from 0 to 200000", o => o.Resolvents is >= 0 and <= 200_000) },
        new("restriction", "number", "The largest share of the variables that unique-to-general guesses first. Default: 0.1.",
            o => o.Restriction, (o, text) => Parse<double>(text) is { } value ? o with { Restriction = value } : null)
        { Range = ("from 0 to 1", o => o.Restriction is >= 0 and <= 1) },
        new("analysis", "string", "An analysis to run in place of an algorithm. Its report is the result's analysis field.",
            o => o.Analysis, (o, text) => o with { Analysis = text })
        { IsForAnalysis = true },
        new("variable", "integer", "The variable whose tree is built.",
            o => o.Variable, (o, text) => Parse<int>(text) is { } value ? o with { Variable = value } : null)
        { IsForAnalysis = true, Range = ("at least 1", o => o.Variable >= 1) },
        new("depth", "integer", "The depth of the tree. Default: 2, or 1 if that would be too large.",
            o => o.Depth, (o, text) => Parse<int>(text) is { } value ? o with { Depth = value } : null)
        { IsForAnalysis = true, Range = ("from 0 to 12", o => o.Depth is >= 0 and <= 12) },
        new("order", "array",
            "The variables to take first, such as 3,1,2 or 4-6. The others follow in an order drawn from the seed.",
            o => o.Order, (o, text) => ParseVariables(text) is { } value ? o with { Order = value } : null)
        {
            ListsVariables = true,
            IsForAnalysis = true,
            Range = ("distinct variables", o => o.Order?.Where(v => v > 0).Distinct().Count() == o.Order?.Count),
        },
        new("bits", "string", "The values of the guessed variables in turn, such as 0110.",
            o => o.Bits, (o, text) => o with { Bits = text })
        { IsForAnalysis = true, Range = ("a string of 0 and 1", o => !o.Bits.AsSpan().ContainsAnyExcept('0', '1')) },
        new("solution", "array", "The solution to study, with one literal for each variable, such as 1,-2,3.",
            o => o.Solution, (o, text) => ParseLiterals(text) is { } value ? o with { Solution = value } : null)
        { IsForAnalysis = true },
        new("limit", "integer", "The most solutions to list, or 0 for all. Default: 100.",
            o => o.Limit, (o, text) => Parse<int>(text) is { } value ? o with { Limit = value } : null)
        { IsForAnalysis = true, Range = ("at least 1, or 0 for all", o => o.Limit >= 0) },
        new("project", "array",
            "Count or list solutions on these variables only, such as 1,2,5 or 1-6. "
            + "Default: those of the file's 'c p show' and 'c ind' lines, or else all.",
            o => o.Project, (o, text) => ParseVariables(text) is { } value ? o with { Project = value } : null)
        {
            ListsVariables = true,
            IsForAnalysis = true,
            Range = ("one or more variables", o => o.Project is [_, ..] && o.Project.All(variable => variable > 0)),
        },
        new("cacheBytes", "integer",
            "The memory for a count's cache, or for the proof that gives a first core. Default: 256 MiB.",
            o => o.CacheBytes, (o, text) => Parse<long>(text) is { } value ? o with { CacheBytes = value } : null)
        { IsForAnalysis = true, Range = ("from 0 to 1 GiB", o => o.CacheBytes is >= 0 and <= 1 << 30) },
        new("samples", "integer", "Estimate from this many runs. Default: exact up to 12 variables, and else 1000.",
            o => o.Samples, (o, text) => Parse<int>(text) is { } value ? o with { Samples = value } : null)
        { IsForAnalysis = true, Range = ("at least 10", o => o.Samples >= 10) },
    ];

    /// <summary>Sets the option called <paramref name="name"/> from its text.</summary>
    /// <exception cref="OptionException">There is no such option, or the text is not of its type.</exception>
    public static SolveOptions With(this SolveOptions options, string name, string text)
    {
        var option = All.FirstOrDefault(option => option.Name == name)
            ?? throw new OptionException(
                name,
                $"Unknown option '{Excerpt.Of(name)}'. The options are {string.Join(", ", All.Select(o => o.Name))}.");
        return option.Parse(options, text.Trim())
            ?? throw new OptionException(name, $"{name} must be {Expectation(option)}, not '{Excerpt.Of(text)}'.");
    }

    /// <summary>
    /// Refuses any option that is set but out of range, or neither universal nor in <paramref name="applicable"/>.
    /// </summary>
    internal static void Check(SolveOptions options, string subject, IReadOnlyList<string> applicable)
    {
        foreach (var option in All.Where(option => option.Get(options) is not null))
        {
            if (!option.IsUniversal && !applicable.Contains(option.Name))
            {
                throw new OptionException(option.Name, $"{option.Name} does not apply to {subject}.");
            }

            if (option.Range is var (words, holds) && !holds(options))
            {
                throw new OptionException(option.Name, $"{option.Name} must be {words}.");
            }
        }
    }

    private static string Expectation(OptionSpec option) => option.Type switch
    {
        "integer" => "a whole number",
        "number" => "a number such as 0.5",
        "boolean" => "true or false",
        _ when option.ListsVariables => $"a list of up to {MostInRanges} variables such as 1,2 or 1-3",
        _ => "a list of literals such as 1,-2",
    };

    // NumberStyles.Float has no thousands separator, so "1,5" is refused instead of being read as 15.
    private static T? Parse<T>(string text)
        where T : struct, System.Numerics.INumber<T> =>
        T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;

    private static bool? ParseFlag(string text) => text.ToLowerInvariant() switch
    {
        "" or "true" or "1" => true,
        "false" or "0" => false,
        _ => null,
    };

    private static string[] ItemsOf(string text) => text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Takes no range, since 1-6 may be a slip for 1 -6.</summary>
    private static int[]? ParseLiterals(string text)
    {
        var literals = Array.ConvertAll(ItemsOf(text), Parse<int>);
        return literals.Contains(null) ? null : Array.ConvertAll(literals, literal => literal.GetValueOrDefault());
    }

    private static int[]? ParseVariables(string text)
    {
        List<int> variables = [];
        foreach (var item in ItemsOf(text))
        {
            if (Parse<int>(item) is { } variable)
            {
                variables.Add(variable);
            }
            else if (item.Split('-').Select(Parse<int>).ToList() is [{ } first, { } last]
                && first <= last && last - first < MostInRanges - variables.Count)
            {
                variables.AddRange(Enumerable.Range(first, last - first + 1));
            }
            else
            {
                return null;
            }
        }

        return [.. variables];
    }
}
