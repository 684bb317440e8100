using System.Security.Cryptography;
using System.Text;
using Ppsz.Service.Settings;

namespace Ppsz.Service.Http;

/// <summary>Recognizes keys. It compares their hashes, so the time that it takes tells nothing about a key.</summary>
internal sealed class KeyRing(PpszSettings settings)
{
    private readonly Dictionary<string, string> owners =
        settings.ApiKeys.ToDictionary(entry => Hash(entry.Value), entry => entry.Key);

    /// <summary>The owner whose key the request has. Without keys everybody is the owner "".</summary>
    /// <exception cref="RefusalException">The key is missing or unknown.</exception>
    public string OwnerOf(HttpRequest request)
    {
        if (owners.Count == 0)
        {
            return "";
        }

        var key = KeyOf(request);
        if (key is not null && owners.TryGetValue(Hash(key), out var owner))
        {
            return owner;
        }

        request.HttpContext.Response.Headers.WWWAuthenticate = "Bearer";
        throw new RefusalException(new Problem(StatusCodes.Status401Unauthorized, key is null
            ? "This service needs a key. Send it as 'Authorization: Bearer KEY' or 'X-Api-Key: KEY'."
            : "The key is not known."));
    }

    /// <summary>A browser can only send the administrator's key as the password of Basic authentication.</summary>
    public bool IsAdministrator(HttpRequest request) =>
        settings.AdminKey.Length > 0 && (KeyOf(request) ?? BasicPassword(request)) is { } key
            && Hash(key) == Hash(settings.AdminKey);

    private static string? KeyOf(HttpRequest request) => Credential(request, "Bearer ") ?? request.Headers["X-Api-Key"];

    private static string? BasicPassword(HttpRequest request)
    {
        var encoded = Credential(request, "Basic ") ?? "";
        var decoded = new byte[encoded.Length];
        return Convert.TryFromBase64String(encoded, decoded, out var length)
            && Encoding.UTF8.GetString(decoded, 0, length).Split(':', 2) is [_, var password] ? password : null;
    }

    private static string? Credential(HttpRequest request, string scheme) =>
        request.Headers.Authorization.ToString() is var header
            && header.StartsWith(scheme, StringComparison.OrdinalIgnoreCase)
            ? header[scheme.Length..].Trim()
            : null;

    private static string Hash(string key) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(key)));
}
