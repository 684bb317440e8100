using Ppsz.Core.Formulas;

namespace Ppsz.Core.Transformations;

/// <summary>
/// Work that turns a formula into another. Its course depends only on what it was made from, never on where it pauses,
/// so advancing a new one to the same ticks restores it. A <see cref="TransformationInfo"/> makes it.
/// </summary>
internal interface ITransformation
{
    long Ticks { get; }

    bool IsDone { get; }

    /// <summary>
    /// Once it is done, the new formula, whose clauses stand in the proof. Null if the input has no model; the proof
    /// then ends in the empty clause.
    /// </summary>
    ClauseSet? Result { get; }

    /// <summary>Works until it is done or <see cref="Ticks"/> has reached <paramref name="until"/>.</summary>
    /// <exception cref="OperationCanceledException">Cancelled. The same call then goes on with the work.</exception>
    void Advance(long until, CancellationToken cancellation);

    /// <summary>Turns a model of <see cref="Result"/> into one of the input.</summary>
    /// <param name="values">The model.</param>
    /// <param name="random">Draws the values that are left open, if a seed asks for variety.</param>
    bool[] ModelOfInput(bool[] values, SplitMix? random = null);
}
