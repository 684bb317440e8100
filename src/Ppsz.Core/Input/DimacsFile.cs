using System.Collections.ObjectModel;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Dimacs;

/// <summary>What <see cref="DimacsReader"/> made of an input.</summary>
/// <param name="Formula">The clauses, in the input's order.</param>
/// <param name="Warnings">
/// One sentence for each kind of thing that was skipped or mended. Show them to the user.
/// </param>
public sealed record DimacsFile(Formula Formula, IReadOnlyList<string> Warnings)
{
    /// <summary>Whether any comment looks like the name of a variable.</summary>
    public bool HasNames { get; init; }

    /// <summary>
    /// The names that comments such as <c>c 12 NAME</c> give to variables, if <see cref="DimacsOptions.ReadsNames"/> is
    /// set. They are the file's own text, of at most 200 characters each and without control characters.
    /// </summary>
    public IReadOnlyDictionary<int, string> Names { get; init; } = ReadOnlyDictionary<int, string>.Empty;
}
