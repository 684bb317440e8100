using Ppsz.Core.Proofs;
using static System.FormattableString;

namespace Ppsz.Core.Search;

/// <summary>
/// Says what to try next, from the state of a run. It goes by ticks and never by the clock, so a run gets the same
/// advice at the same point on any machine. Options appear under their names in the API, as <c>name=value</c> or, for
/// a limit, as the bare name; the command line relies on that to turn them into flags.
/// </summary>
internal static class Adviser
{
    // A few seconds of work. Before that, a running search is given no advice.
    private const long LeastTicks = 1_000_000_000;

    // Clause learning gives no sign of an end that is near, so it gets ten times as long.
    private const long LeastTicksWithLearning = 10 * LeastTicks;

    // Some minutes of work. A tree that needs more than this is out of reach.
    private const double Reach = 2e11;

    /// <summary>What an engine puts in its progress when its proof keeps it from breaking symmetry.</summary>
    public static Suggestion ForSymmetry { get; } = new(
        "The formula has symmetry that would shorten the search, but this proof format cannot express breaking it.",
        new SolveOptions { ProofFormat = ProofFormats.Dsr });

    /// <summary>Adds advice to the progress of a run that is unlikely to end soon as it is.</summary>
    public static SearchProgress Advise(SearchProgress progress, SolveOptions options)
    {
        if (progress.Ticks < LeastTicks && progress.Suggestion is null)
        {
            return progress;
        }

        var suggestion = Suggest(progress, options);
        return progress with { Advice = Words(suggestion, options) ?? Warn(progress), Suggestion = suggestion };
    }

    /// <summary>The advice for a run that has stopped for a <see cref="StopReason"/>.</summary>
    public static (string Advice, Suggestion? Suggestion) AfterStop(
        string reason, SearchProgress progress, SolveOptions options)
    {
        var again = reason switch
        {
            StopReason.TimeLimit or StopReason.TickLimit => $"To search further, allow a larger {reason}.",
            StopReason.SizeLimit => "The list is as long as it may be. Assume or project to get fewer solutions.",
            StopReason.MemoryLimit => "The search has outgrown its memory. Allow it more, or use fewer learners.",
            StopReason.Cancelled => "Run it again to get an answer.",
            StopReason.Analyzed => "The analysis is complete. Solve the formula to get a verdict.",
            _ => "This algorithm has nothing left to try.",
        };
        var suggestion = Suggest(progress, options);
        var state = suggestion is null ? Warn(progress) ?? Describe(progress)
            : Learns(options) ? Describe(progress)
            : null;
        string?[] sentences = [again, state, Words(suggestion, options)];
        return (string.Join(' ', sentences.OfType<string>()), suggestion);
    }

    private static bool Learns(SolveOptions options) => options.Algorithm == "portfolio" || options.IsAssisted;

    private static Suggestion? Suggest(SearchProgress progress, SolveOptions options)
    {
        if (options.Analysis is not null)
        {
            return null;
        }

        if (Learns(options))
        {
            return progress.Suggestion?.Cause == ForSymmetry.Cause && options.ProofDefinitions is not false
                ? ForSymmetry
                : SuggestForLearning(progress, options);
        }

        if (options.Algorithm is not (null or "general"))
        {
            // These are the table's other complete algorithms. It lies above this folder, so a test compares the two.
            var cause = options.Algorithm is "general-literal" or "unique"
                ? "This algorithm follows its paper line for line, which is slow on all but tiny formulas."
                : "This algorithm has found no model, and it cannot show that there is none.";
            return new Suggestion(cause, new SolveOptions { Algorithm = "general", Assist = true });
        }

        var state = progress switch
        {
            { EstimatedTicksLeft: <= Reach } => null,
            { EstimatedTicksLeft: { } left } => $"needs about {Times(left, progress)} times the work done so far",
            { Explored: null } => "is running alone",
            _ => "is not closing its tree at a steady pace",
        };
        return state is null ? null : new Suggestion(
            $"The General-case search {state}. Clause learning and a walk often answer such a formula much sooner.",
            new SolveOptions { Assist = true });
    }

    private static Suggestion? SuggestForLearning(SearchProgress progress, SolveOptions options)
    {
        if (progress.Ticks < LeastTicksWithLearning || !IsLearning(progress) || progress.EstimatedTicksLeft <= Reach)
        {
            return null;
        }

        var state = progress.EstimatedTicksLeft is null
            ? "Clause learning has run for a long time, and no end is in sight."
            : "By its own estimate the search is far from its end.";
        return options.LearnerCount is < SolveOptions.MostLearners and var learners
            ? new Suggestion(
                $"{state} More learners may answer sooner, if each has a thread.",
                new SolveOptions { Learners = Math.Min(2 * learners, SolveOptions.MostLearners) })
            : new Suggestion(
                $"{state} Another course may be shorter.", new SolveOptions { Seed = NextSeed(options) });
    }

    private static bool IsLearning(SearchProgress progress) => progress.ShareOf("cdcl") > 0.4;

    private static long NextSeed(SolveOptions options) => unchecked((options.Seed ?? 0) + 1);

    private static string? Words(Suggestion? suggestion, SolveOptions options)
    {
        var shards = options.Shards > 1 ? "" : " A service with several workers can share the job, with shards=2.";
        var seed = Invariant($"seed={NextSeed(options)}");
        return suggestion switch
        {
            null => null,
            { Options.Algorithm: { } name } => $"{suggestion.Cause} Try algorithm={name} with assist=true.",
            { Options.Learners: { } learners } => $"{suggestion.Cause} Try learners={learners} with as many threads."
                + $"{shards} With {seed} the search takes another course, which may be shorter.",
            { Options.ProofFormat: { } format } => $"{suggestion.Cause} Try proofFormat={format}.",
            { Options.Seed: not null } => $"{suggestion.Cause} Try {seed}.{shards}",
            _ => $"{suggestion.Cause} Try assist=true.",
        };
    }

    /// <summary>The walk does most of the work only where no search is likely to refute the formula.</summary>
    private static string? Warn(SearchProgress progress) =>
        progress.Ticks >= LeastTicks && progress.ShareOf("walk") > 0.6
            ? "The search tree is too large to close, so most of the work goes into looking for a model. "
                + "If there is none, this run is unlikely to end."
            : null;

    private static string? Describe(SearchProgress progress) => progress switch
    {
        { EstimatedTicksLeft: { } left } =>
            $"At its present pace the search needs about {Times(left, progress)} times the work done so far.",
        { Learning: { } learning } when IsLearning(progress) =>
            $"Clause learning has {learning.RemainingVariables} variables left after {learning.Conflicts} conflicts, "
            + "and there is no telling how much longer it needs.",
        _ => null,
    };

    private static string Times(double ticksLeft, SearchProgress progress) => (ticksLeft / progress.Ticks) switch
    {
        < 10 and var times => Invariant($"{Math.Max(times, 0.1):0.#}"),
        var times => Invariant($"{times:N0}"),
    };
}
