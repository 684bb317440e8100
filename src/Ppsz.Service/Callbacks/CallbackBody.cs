using System.Text;
using Ppsz.Service.Jobs;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Callbacks;

/// <summary>What is posted: the whole job if a receiver can be expected to take it, and else its small parts.</summary>
internal static class CallbackBody
{
    // nginx refuses a larger body unless it is told otherwise.
    private const int MostBytes = 1 << 20;

    public static async Task<byte[]> OfAsync(JobRow job, JobViews views, CancellationToken cancellation)
    {
        (string Field, Blob? Blob)[] parts =
        [
            ("result.model", job.Evidence.Model),
            ("result.analysis", job.Evidence.Analysis),
            ("result.queries", job.Evidence.Queries),
        ];

        // A report can have a gigabyte, so it is not read only to be measured.
        if (parts.Sum(part => part.Blob?.Bytes) <= MostBytes
            && JsonOf(await views.WholeAsync(job, cancellation)) is { Length: <= MostBytes } whole)
        {
            return whole;
        }

        var brief = JobViews.ForProgress(job);
        var stored = parts.Where(part => part.Blob is not null).Select(part => part.Field);
        return JsonOf(brief with { Omitted = [.. brief.Omitted ?? [], .. stored] });
    }

    private static byte[] JsonOf(Job job) => Encoding.UTF8.GetBytes(PpszDb.ToJson(job));
}
