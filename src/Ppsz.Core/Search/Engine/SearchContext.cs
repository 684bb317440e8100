using System.Text.Json.Serialization.Metadata;
using Ppsz.Core.Bounds;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Transformations;

namespace Ppsz.Core.Search;

/// <summary>All that an engine is given.</summary>
/// <param name="Formula">The formula as submitted, followed by the assumed literals.</param>
/// <param name="Clauses">The same formula, normalized.</param>
/// <param name="Options">Checked options, with the algorithm's defaults filled in.</param>
/// <param name="Shard">Which of <see cref="ShardCount"/> shards this is.</param>
/// <param name="Proof">The proof, if one is wanted. Searches move their lines into it when they commit.</param>
internal sealed record SearchContext(
    Formula Formula, ClauseSet Clauses, SolveOptions Options, int Shard, ProofLog? Proof)
{
    public string Algorithm =>
        Options.Algorithm ?? throw new InvalidOperationException("An analysis has no algorithm.");

    public SearchSetup Setup { get; init; } = new();

    /// <summary>What the job's question needs a transformation of the formula to keep.</summary>
    public Preserves MustPreserve { get; init; } = Preserves.Satisfiability;

    /// <summary>The JSON form of the report, for a kind of job that has one.</summary>
    public JsonTypeInfo? ReportForm { get; init; }

    public ProofSteps AllowedSteps => Options switch
    {
        { MayDefineVariables: false } => ProofSteps.Implied,
        { ProofFormat: ProofFormats.Dsr } => ProofSteps.Substituting,
        { ProofFormat: null } when Proof is null => ProofSteps.Substituting,
        _ => ProofSteps.Defining,
    };

    /// <summary>
    /// Divides the learners' intervals, so that a test reaches inprocessing and cubes on a tiny formula.
    /// </summary>
    public int IntervalDivisor => Setup.IntervalDivisor;

    /// <summary>How many of the formula's clauses were submitted. One for each assumed literal follows them.</summary>
    public int SubmittedClauses => Formula.ClauseCount - (Options.Assume?.Count ?? 0);

    /// <summary>The numbers of those unit clauses, counted from 0.</summary>
    public IEnumerable<int> AssumedClauses =>
        Enumerable.Range(SubmittedClauses, Formula.ClauseCount - SubmittedClauses);

    public int ShardCount => Options.Shards ?? 1;

    /// <summary>The paper's k, which is at least 3.</summary>
    public int K => Math.Max(3, Clauses.Width);

    /// <summary>The paper's τ: ⌈log₂ n⌉ and at least 1, unless the options set it.</summary>
    public int Tau => Options.Tau ?? Cutoff.Tau(Clauses.VariableCount);

    /// <summary>
    /// The seed of <c>general</c> or <c>portfolio</c>, if one is given. Everything else has its own use for a seed.
    /// </summary>
    public long? VarietySeed => Options.Algorithm is "general" or "portfolio" ? Options.Seed : null;

    /// <summary>Adds the assumptions to a formula, and normalizes it.</summary>
    public static SearchContext For(
        Formula formula, SolveOptions options, SearchSetup setup, CancellationToken cancellation)
    {
        formula = formula.Assuming(options.Assume ?? []);
        var clauses = ClauseSet.From(formula, cancellation);
        var proof = options.Proof is true ? new ProofLog(clauses.Names) : null;
        return new SearchContext(formula, clauses, options, setup.Shard, proof) { Setup = setup };
    }

    /// <summary>A log for a search that works on <paramref name="clauses"/>, or null if no proof is wanted.</summary>
    public ProofLog? NewLog(ClauseSet clauses) => Proof is null ? null : new ProofLog(clauses.Names);

    /// <summary>
    /// The same over <see cref="Clauses"/>, with numbers for new variables that no other definer or shard has.
    /// </summary>
    /// <param name="definer">0 for the learners, and one of its own for each kind of reasoning.</param>
    public ProofLog? NewDefiningLog(int definer)
    {
        var (first, step) = new NewVariables(Formula.VariableCount, Shard, ShardCount).Of(definer);
        return Proof is null ? null : new ProofLog(Clauses.Names, first, step);
    }
}
