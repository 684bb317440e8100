using Ppsz.Core;
using Ppsz.Core.Search;
using Ppsz.Service.Settings;

namespace Ppsz.Service.Http;

/// <summary>Keeps users from aiming the service at any address but those that the operator has listed.</summary>
internal static class CallbackAddress
{
    private const int MaxLength = 2000;
    private const string Setting = "Ppsz__Callbacks__AllowedOrigins";

    /// <summary>The URL in the <c>callback</c> option, or null if there is none.</summary>
    /// <exception cref="OptionException">It is no URL, or is not allowed.</exception>
    public static Uri? Check(string? text, CallbackSettings settings)
    {
        if (string.IsNullOrEmpty(text))
        {
            return null;
        }

        if (settings.AllowedOrigins.Count == 0)
        {
            throw Refusal($"is off on this service, until its operator lists the allowed origins ({Setting})");
        }

        if (text.Any(char.IsControl) || CallbackSettings.ParseUrl(text) is not { AbsoluteUri.Length: <= MaxLength } url)
        {
            throw Refusal($"must be an http or https URL of at most {MaxLength} characters, with no user or password");
        }

        return settings.Allows(url)
            ? url
            : throw Refusal($"may not go to {Excerpt.Of(OriginOf(url))}, which is not an allowed origin ({Setting})");
    }

    /// <summary>All of a URL that may be logged. Its path and its query can hold a secret.</summary>
    public static string OriginOf(Uri url) => url.GetLeftPart(UriPartial.Authority);

    private static OptionException Refusal(string cause) => new("callback", $"callback {cause}.");
}
