using Ppsz.Core.Proofs;

namespace Ppsz.Core.Search;

/// <summary>
/// What to run and within which limits, for the library, the service and the command line alike. Null means the
/// default. <see cref="OptionTable"/> describes each option and reads it from text.
/// </summary>
public sealed record SolveOptions
{
    internal const int UsualLearners = 2;
    internal const int MostLearners = 64;

    /// <summary>The algorithm's name; <c>general</c> by default.</summary>
    public string? Algorithm { get; init; }

    /// <summary>
    /// Whether clause learning and a walk join <c>general</c> when its tree is too large to close soon. By default they
    /// do, unless <see cref="Algorithm"/>, <see cref="LeadShare"/>, <see cref="Heuristic"/> or <see cref="Tau"/> is
    /// set.
    /// </summary>
    public bool? Assist { get; init; }

    /// <summary>The proof heuristic that decides whether a variable is forced.</summary>
    public string? Heuristic { get; init; }

    /// <summary>The paper's τ; ⌈log₂ n⌉ by default.</summary>
    public int? Tau { get; init; }

    /// <summary>The lead's share of all work, from 0 up to but not including 1.</summary>
    public double? LeadShare { get; init; }

    /// <summary>
    /// The seed of a randomized algorithm, 0 by default. For <c>general</c> and <c>portfolio</c> there is none by
    /// default, and each seed, 0 included, gives another run and usually another model.
    /// </summary>
    public long? Seed { get; init; }

    /// <summary>
    /// Seconds of work, loading included. The host keeps this limit, since no clock reaches a search.
    /// </summary>
    public double? TimeLimit { get; init; }

    /// <summary>The search stops at the end of the first step that reaches this many ticks.</summary>
    public long? TickLimit { get; init; }

    /// <summary>Whether an unsatisfiable verdict comes with a proof.</summary>
    public bool? Proof { get; init; }

    /// <summary><c>drat</c>, the default, <c>lrat</c> or <c>dsr</c>. Setting it implies <see cref="Proof"/>.</summary>
    public string? ProofFormat { get; init; }

    /// <summary>Whether the proof is binary instead of text. Setting it implies <see cref="Proof"/>.</summary>
    public bool? BinaryProof { get; init; }

    /// <summary>
    /// Whether the proof may define new variables, as counting, parity and variable addition need to. By default it
    /// may, except in LRAT for which <see cref="BinaryProof"/> is set, to either value.
    /// </summary>
    public bool? ProofDefinitions { get; init; }

    /// <summary>Literals that are added to the formula as unit clauses.</summary>
    public IReadOnlyList<int>? Assume { get; init; }

    /// <summary>The number of searches that share the work; see <see cref="ShardMerge"/>.</summary>
    public int? Shards { get; init; }

    /// <summary>How many clause learners work side by side, where any do; 2 by default.</summary>
    public int? Learners { get; init; }

    /// <summary>Whether at-most-k constraints are added up beside the learners; true by default.</summary>
    public bool? Cardinality { get; init; }

    /// <summary>Whether XOR constraints are eliminated beside the learners; true by default.</summary>
    public bool? Parity { get; init; }

    /// <summary>Whether symmetries are broken beside the learners; true by default.</summary>
    public bool? Symmetry { get; init; }

    /// <summary>Whether the reader accepts a formula with fewer clauses than it declares.</summary>
    public bool? Lenient { get; init; }

    /// <summary>The most clauses that bounded resolution may add.</summary>
    public int? Resolvents { get; init; }

    /// <summary>The largest share of the variables that <c>unique-to-general</c> guesses first.</summary>
    public double? Restriction { get; init; }

    /// <summary>The name of an analysis to run in place of an algorithm.</summary>
    public string? Analysis { get; init; }

    /// <summary>The variable whose tree an analysis builds.</summary>
    public int? Variable { get; init; }

    /// <summary>The depth of that tree.</summary>
    public int? Depth { get; init; }

    /// <summary>The variables that come first in an analysis's order.</summary>
    public IReadOnlyList<int>? Order { get; init; }

    /// <summary>The guesses of a decoder, as a string of 0 and 1.</summary>
    public string? Bits { get; init; }

    /// <summary>The solution that an analysis is about: one literal for each variable.</summary>
    public IReadOnlyList<int>? Solution { get; init; }

    /// <summary>The most solutions to list, or 0 for all.</summary>
    public int? Limit { get; init; }

    /// <summary>
    /// The variables that tell solutions apart when they are counted or listed. It replaces the formula's own
    /// <see cref="Formulas.Formula.Projection"/>.
    /// </summary>
    public IReadOnlyList<int>? Project { get; init; }

    /// <summary>The bytes that an analysis may spend on its cache of counts, or on the proof behind a core.</summary>
    public long? CacheBytes { get; init; }

    /// <summary>How many runs an estimate is made of.</summary>
    public int? Samples { get; init; }

    /// <summary><see cref="Assume"/>, or null if that is empty.</summary>
    internal IReadOnlyList<int>? Assumptions => Assume is [_, ..] ? Assume : null;

    /// <summary>
    /// <see cref="ProofDefinitions"/> or its default. Lean's checker takes no new variable, and the command line that
    /// it calls, of any release, asks a service for LRAT and always says whether it is to be binary.
    /// </summary>
    internal bool MayDefineVariables =>
        Proof is not true
        || (ProofDefinitions ?? this is not { ProofFormat: ProofFormats.Lrat, BinaryProof: not null });

    internal int LearnerCount => Learners ?? UsualLearners;

    /// <summary>
    /// <see cref="Assist"/> or its default. Checked options always name their algorithm, so checking them again cannot
    /// turn it on, and neither can checking those that were stored before the option existed.
    /// </summary>
    internal bool IsAssisted =>
        Assist ?? this is { Algorithm: null, Analysis: null, LeadShare: null, Heuristic: null, Tau: null };
}
