using Ppsz.Core.Dimacs;
using Ppsz.Core.Search;
using Ppsz.Service.Http;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Uploads;

/// <summary>Reads the names of a job's variables from its stored upload.</summary>
internal sealed class VariableNames(BlobStore blobs, LargeReads largeReads)
{
    public async Task<IReadOnlyDictionary<int, string>> ReadAsync(JobRow job, CancellationToken cancellation)
    {
        return job.IsLarge || job.Upload.Bytes >= LargeReads.Threshold
            ? await largeReads.RunAsync(() => Read(new BlobReader(Chunks())), cancellation)
            : Read(new MemoryStream(await blobs.ReadAsync(job.Id, job.Upload, cancellation)));

        IEnumerable<byte[]> Chunks() => Enumerable.Range(0, job.Upload.Chunks)
            .Select(position => blobs.ReadChunkAsync(job.Id, job.Upload, position).GetAwaiter().GetResult());

        IReadOnlyDictionary<int, string> Read(Stream upload) =>
            DimacsReader.Read(upload, job.Reading with { ReadsNames = true }, cancellation).Names;
    }

    /// <summary>While other large reads leave no room for the names, an answer goes without them.</summary>
    public async Task<SolveResult> AddToAsync(SolveResult result, JobRow job, CancellationToken cancellation)
    {
        try
        {
            return job.Formula.HasNames is true ? result with { Names = await ReadAsync(job, cancellation) } : result;
        }
        catch (Exception error) when (error is RefusalException or OutOfMemoryException)
        {
            return result;
        }
    }
}
