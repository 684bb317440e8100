using System.Text.RegularExpressions;
using Microsoft.Net.Http.Headers;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Jobs;

/// <summary>
/// Names downloads after the formula. A name may be an archive's path, so only its last part is used.
/// </summary>
internal static partial class DownloadName
{
    public static string OfUpload(JobRow job) => FileOf(job.Name) is { Length: > 0 } file ? file : $"{job.Id}.cnf";

    /// <summary>Such as <c>hole.drat</c> for <c>hole.cnf.gz</c>. The id stands in for a missing name.</summary>
    public static string Of(string? name, Guid id, string extension) =>
        $"{(Extensions().Replace(FileOf(name), "") is { Length: > 0 } stem ? stem : id)}.{extension}";

    /// <summary>Names an answer that a browser should show rather than save.</summary>
    public static void NameInline(this HttpResponse response, string name)
    {
        var disposition = new ContentDispositionHeaderValue("inline");
        disposition.SetHttpFileName(name);
        response.Headers.ContentDisposition = disposition.ToString();
    }

    // A leading dot would hide the file, or make it one that a shell reads at its start.
    private static string FileOf(string? name) =>
        Unsafe().Replace((name ?? "").Split('/', '\\')[^1], "_").TrimStart('.', ' ');

    [GeneratedRegex(@"(\.(i?cnf|dimacs|json|txt|tar))?(\.(t?gz|xz|bz2|zst|zip))?$", RegexOptions.IgnoreCase)]
    private static partial Regex Extensions();

    [GeneratedRegex("""[<>:"|?*\p{Cf}]""")]
    private static partial Regex Unsafe();
}
