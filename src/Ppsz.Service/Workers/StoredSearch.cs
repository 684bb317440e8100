using System.Text;
using System.Text.Json;
using Ppsz.Core;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;
using Ppsz.Service.Memory;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;
using Ppsz.Shared;

namespace Ppsz.Service.Workers;

/// <summary>Moves a shard's search out of the database and back in.</summary>
internal sealed partial class StoredSearch(
    Lease lease, BlobStore blobs, RetryPolicy retries, PpszSettings settings, MemoryRoom room, ILogger logger)
    : IDisposable
{
    // What an earlier turn, the reader and each checkpoint leave behind would add half to a large job's memory.
    private readonly HeapTrimmer? trimmer = lease.Job.IsLarge ? new() : null;

    private StoredProof? proof;
    private Listing? listing;
    private SavedWork latest = new();
    private long? latestTicks;

    /// <summary>Whether the search must end because there is no room for more solutions.</summary>
    public bool IsOutOfRoom => listing is { IsFull: true } && Job.Kind.NeedsListing;

    private JobRow Job => lease.Job;

    /// <summary>Goes on from the checkpoint, or starts afresh if there is none that can be used.</summary>
    public ResumableSearch Load(CancellationToken cancellation)
    {
        TrimHeap();
        var formula = ReadFormula(cancellation);
        TrimHeap();
        if (lease.Shard.Saved.Checkpoint is { } blob)
        {
            try
            {
                using var checkpoint = Open([blob]);
                return Solver.RestoreFrom(formula, Job.Options, checkpoint, Setup(lease.Shard.Saved), cancellation);
            }
            catch (Exception error) when (error is CheckpointException or InvalidDataException or BlobGoneException)
            {
                LogRestart(logger, Job.Id, lease.Shard.Index, error.Message);
            }
        }

        return Solver.Start(formula, Job.Options, Setup(new SavedWork()), cancellation);
    }

    /// <summary>Writes the search's blobs. They count once the shard's row names them.</summary>
    public SavedWork Write(ResumableSearch search)
    {
        // Saving would first finish a step that was cut short, so then the last checkpoint has to do. But a
        // listing must be as long as the report says, and its steps are short.
        var isCutShort = search.IsMidStep && Job.Kind.Listing is null;
        if (!isCutShort && (search.Ticks != latestTicks || search.IsMidStep || search.IsFinished))
        {
            (latest, latestTicks) = (WriteState(search), search.Ticks);
        }

        var soFar = Job.Kind.HasPartialResults ? search.Result ?? search.Stopped(StopReason.Cancelled) : null;
        return latest with
        {
            // The first solution may be newer than the checkpoint.
            Model = latest.Model ?? StoreModel(soFar),
            Analysis = Store(soFar?.Analysis is { } report ? JsonSerializer.SerializeToUtf8Bytes(report) : null),
            Queries = Store(soFar?.Queries is { } queries ? Encoding.UTF8.GetBytes(PpszDb.ToJson(queries)) : null),
        };
    }

    public void TrimHeap() => trimmer?.TrimIfGrown();

    public Stream Open(IReadOnlyList<Blob> parts) => new BlobReader(
        from part in parts
        from position in Enumerable.Range(0, part.Chunks)
        select retries.Call(() => blobs.ReadChunkAsync(Job.Id, part, position)));

    public void Dispose()
    {
        proof?.Dispose();
        listing?.Dispose();
    }

    private SavedWork WriteState(ResumableSearch search)
    {
        using var checkpoint = new BlobWriter(null, Append);
        search.SaveTo(checkpoint);
        checkpoint.Flush();
        var report = search.ShardReport;
        var provesSomething = Job.Options.Proof is true && report.Result?.Verdict != Verdict.Satisfiable;
        if (provesSomething)
        {
            proof?.Flush();
        }

        listing?.Flush();
        return new SavedWork
        {
            MemoryBytes = search.MemoryBytes > 0 ? search.MemoryBytes : latest.MemoryBytes,
            Listing = listing?.Stored,
            Checkpoint = checkpoint.Stored,
            Proof = provesSomething ? proof?.Kept : null,
            ProofDropped = provesSomething && proof?.Kept is null,
            ClosingProof = Store(
                provesSomething && report.ClosingProof is { } text ? InStoredForm(text) : null),
            Model = StoreModel(report.Result ?? report.Interim),
        };
    }

    [LoggerMessage(LogLevel.Warning, "Job {JobId} shard {Shard} starts again from the beginning: {Cause}")]
    private static partial void LogRestart(ILogger logger, Guid jobId, int shard, string cause);

    public Formula ReadFormula(CancellationToken cancellation)
    {
        using var upload = Open([Job.Upload]);
        return DimacsReader.Read(upload, Job.Reading, cancellation).Formula;
    }

    // Each shard has an equal share of the limit, so whether there is a proof does not depend on which ran first.
    private SearchSetup Setup(SavedWork saved)
    {
        latest = saved;
        proof = new StoredProof(saved, settings.Limits.MaxProofBytes / Job.Shards.Count, Append);
        listing = new Listing(saved.Listing, settings.Limits.MaxListingBytes, Append);
        return new SearchSetup
        {
            Threads = settings.Workers.Threads,
            MaxMemoryBytes = Math.Min(settings.Limits.MaxJobMemoryBytes, room.Bytes),
            Shard = lease.Shard.Index,
            Proof = InStoredForm(proof),
            OnSolution = listing.Add,
            OnAnswer = listing.Add,
        };
    }

    // DRAT that is to become LRAT is stored in the shorter form too. A converter to DRAT holds nothing to dispose of.
    private Stream InStoredForm(Stream output)
    {
        var isBinary = Job.Options is { BinaryProof: true } or { ProofFormat: ProofFormats.Lrat };
        return new ProofConverter(new SolveOptions { BinaryProof = isBinary }, output).Drat;
    }

    private byte[] InStoredForm(string drat)
    {
        using var bytes = new MemoryStream();
        InStoredForm(bytes).Write(Encoding.ASCII.GetBytes(drat));
        return bytes.ToArray();
    }

    private Blob? StoreModel(SolveResult? result) => Store(result?.Model is { } model ? ModelBytes.From(model) : null);

    private Blob? Store(byte[]? bytes) => bytes is null ? null : Append(Blob.Empty(), bytes);

    public Blob Append(Blob blob, ReadOnlyMemory<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var chunk = ChunkRow.Pack(Job.Id, blob, bytes.Span[..Math.Min(bytes.Length, Blob.ChunkSize)]);
            retries.Call(() => lease.WriteAsync(chunk));
            blob = blob.Plus(chunk);
            TrimHeap();
            bytes = bytes[chunk.Length..];
        }

        return blob;
    }
}
