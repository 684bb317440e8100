using Ppsz.Core.Formulas;

namespace Ppsz.Core.Dimacs;

/// <summary>What <see cref="DimacsReader"/> made of an input.</summary>
/// <param name="Formula">The clauses, in the input's order.</param>
/// <param name="Warnings">
/// One sentence for each kind of thing that was skipped or mended. Show them to the user.
/// </param>
public sealed record DimacsFile(Formula Formula, IReadOnlyList<string> Warnings);
