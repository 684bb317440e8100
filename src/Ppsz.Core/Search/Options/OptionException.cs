namespace Ppsz.Core.Search;

/// <summary>An option is unknown, has a bad value, or does not apply. The message is meant for the user.</summary>
/// <param name="option">The option's name in the API, such as <c>leadShare</c>.</param>
/// <param name="message">The cause and, where there is one, the remedy.</param>
public sealed class OptionException(string option, string message) : Exception(message)
{
    /// <summary>The option's name in the API, such as <c>leadShare</c>. A long unknown name is shortened.</summary>
    public string Option { get; } = Excerpt.Of(option);
}
