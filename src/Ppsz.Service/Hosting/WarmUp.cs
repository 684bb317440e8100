using System.Text.Json;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;
using Ppsz.Core;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Generators;
using Ppsz.Core.Search;
using Ppsz.Service.Jobs;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Hosting;

/// <summary>
/// Rehearses a job before the service listens. Otherwise the first real one would wait seconds for the runtime to
/// compile the search, and for EF to compile its queries.
/// </summary>
internal sealed class WarmUp(
    PpszSettings settings, Schema schema, JobStore jobs, BlobStore blobs, IOptions<JsonOptions> json) : IHostedService
{
    /// <summary>The runtime optimizes a method in the background once it has been called often.</summary>
    private const int Searches = 6;

    public Task StartAsync(CancellationToken cancellationToken) => Task.WhenAll(
        settings.Role == Role.Api ? Task.CompletedTask : Task.Run(Search, cancellationToken),
        schema.Ready.IsCompleted ? RehearseAsync(cancellationToken) : Task.CompletedTask);

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private static void Search()
    {
        for (var seed = 0; seed < Searches; seed++)
        {
            Solver.Solve(RandomFormulas.Uniform(200, 880, 3, seed));
        }
    }

    /// <summary>Takes a job through the tables, in a transaction that is never committed.</summary>
    private async Task RehearseAsync(CancellationToken cancellation)
    {
        using var text = new MemoryStream("p cnf 2 2\n1 2 0\n-1 0\n"u8.ToArray());
        var job = new JobRow
        {
            Owner = nameof(WarmUp),
            Formula = new(Variables: 2, Clauses: 2, Literals: 3, Width: 2, Sha256: ""),
            Upload = Blob.OfLength(text.Length),
            Warnings = [],
            Options = new SolveOptions().Within(settings.Limits),
        };
        try
        {
            using var transaction = Database.Transact();
            await jobs.AddAsync([new([job], () => text)], int.MaxValue, set: null, cancellation);
            var upload = new MemoryStream(await blobs.ReadAsync(job.Id, job.Upload, cancellation));
            var formula = DimacsReader.Read(upload, job.Reading, cancellation).Formula;
            var result = Solver.Solve(formula, job.Options, cancellation: cancellation);
            await jobs.ChangeAsync(job.Id, locked =>
                (locked.Result, locked.Shards[0].Report) = (result, new(result.Ticks, result)));
            JsonSerializer.Serialize(JobViews.Brief((await jobs.FindAsync(job.Id))!), json.Value.SerializerOptions);
        }
        catch (Exception error) when (Database.IsSourceOf(error))
        {
            // Readiness reports it.
        }
    }
}
