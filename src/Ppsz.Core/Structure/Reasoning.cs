using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Transformations;

namespace Ppsz.Core.Structure;

/// <summary>
/// A kind of reasoning that resolution cannot imitate. It looks for its structure in the clauses, and ends with a
/// refutation, a model, some short clauses that the formula implies, or nothing.
/// </summary>
/// <param name="input">The formula as submitted.</param>
/// <param name="log">
/// Null if no proof is wanted. The variables from the input's count on are this reasoning's own to define.
/// </param>
internal abstract class Reasoning(ClauseSet input, ProofLog? log) : ITransformation
{
    // Short enough for the caller to notice a cancellation between two pieces.
    private const long LongestPiece = 1 << 22;

    private IEnumerator<Pause>? pauses;

    public long Ticks => Effort.Ticks;

    public bool IsDone { get; private set; }

    public ClauseSet? Result { get; private set; } = input;

    /// <summary>Whether it has found structure that is worth a large share of the work.</summary>
    public bool IsPromising { get; protected set; }

    /// <summary>A model of the input, if it has come upon one.</summary>
    public bool[]? Model { get; private set; }

    /// <summary>How it has refuted or satisfied the input, in a sentence that a person can follow.</summary>
    public string? Explanation { get; protected set; }

    /// <summary>
    /// Clauses of one or two literals that stand in the proof. The input implies them, unless this reasoning preserves
    /// only satisfiability.
    /// </summary>
    public List<Lit[]> Implied { get; } = [];

    protected ClauseSet Input { get; } = input;

    protected ProofLog? Log { get; } = log;

    protected Effort Effort { get; } = new();

    public void Advance(long until, CancellationToken cancellation)
    {
        while (!IsDone && Ticks < until)
        {
            cancellation.ThrowIfCancellationRequested();
            Effort.PauseAt = Math.Min(until, Ticks + LongestPiece);
            pauses ??= Run().GetEnumerator();
            if (!pauses.MoveNext())
            {
                (IsDone, pauses) = (true, null);
                Effort.Ticks++;
            }
        }
    }

    public bool[] ModelOfInput(bool[] values, SplitMix? random = null) => values;

    /// <summary>
    /// All the work, with a pause whenever <see cref="Effort.Spend"/> asks for one. What it holds in local variables is
    /// let go when it ends.
    /// </summary>
    protected abstract IEnumerable<Pause> Run();

    /// <summary>Ends the proof with the empty clause, which must follow by unit propagation.</summary>
    protected void Refute(string explanation)
    {
        Log?.Add();
        (Result, Explanation) = (null, explanation);
    }

    protected void Satisfy(bool[] model, string explanation) => (Model, Explanation) = (model, explanation);
}
