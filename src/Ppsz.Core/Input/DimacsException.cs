namespace Ppsz.Core.Dimacs;

/// <summary>
/// The input is no CNF formula, is ambiguous, or is beyond a limit. The message is meant for the user.
/// </summary>
/// <param name="cause">What is wrong and, where there is one, the remedy.</param>
/// <param name="line">The line, counted from 1, if the fault has a place.</param>
/// <param name="column">The column, counted from 1, if the fault has a place.</param>
public sealed class DimacsException(string cause, long? line = null, long? column = null)
    : Exception(line is null ? cause : $"line {line}, column {column}: {cause}")
{
    /// <summary>The line of the decompressed text, counted from 1, if the fault has a place.</summary>
    public long? Line { get; } = line;

    /// <summary>The column, counted from 1, if the fault has a place.</summary>
    public long? Column { get; } = column;

    /// <summary>The message without the place.</summary>
    public string Cause { get; } = cause;

    /// <summary>Whether the input is refused for its size in bytes, whatever it says.</summary>
    public bool IsTooLarge { get; init; }

    /// <summary>The option beside a formula in JSON that is wrong, if the fault is in one.</summary>
    public string? Option { get; internal init; }

    internal static DimacsException TooLarge(long maxBytes) =>
        new($"The input is larger than the limit of {maxBytes} bytes, counted after decompression.")
        {
            IsTooLarge = true,
        };
}
