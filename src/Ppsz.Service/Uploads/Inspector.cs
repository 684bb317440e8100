using System.Security.Cryptography;
using Ppsz.Core;
using Ppsz.Core.Analysis;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Kinds;
using Ppsz.Core.Search;
using Ppsz.Service.Http;
using Ppsz.Service.Memory;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Uploads;

/// <summary>What is known about an upload that can be solved, and the options to solve it with.</summary>
internal sealed record Inspection(FormulaFacts Formula, IReadOnlyList<string> Warnings, SolveOptions Options)
{
    public JobKind Kind => JobKindTable.Of(Options, hasQueries: Formula.Queries is not null);
}

/// <summary>Reads an upload in full, so that a bad one is refused before it becomes a job.</summary>
internal sealed class Inspector(LimitSettings limits, LargeReads largeReads)
{
    public async Task<Inspection> InspectAsync(Stream upload, SolveOptions options, CancellationToken cancellation)
    {
        if (upload.Length < LargeReads.Threshold && limits.MaxFormulaBytes > LargeReads.Threshold)
        {
            try
            {
                return Inspect(upload, options, LargeReads.Threshold, cancellation);
            }
            catch (DimacsException error) when (error.IsTooLarge)
            {
                // It is small only because it is compressed.
            }
        }

        return await largeReads.RunAsync(
            () => Inspect(upload, options, limits.MaxFormulaBytes, cancellation), cancellation);
    }

    private Inspection Inspect(Stream upload, SolveOptions options, long maxBytes, CancellationToken cancellation)
    {
        upload.Position = 0;
        var reading = new DimacsOptions
        {
            MaxBytes = maxBytes,
            MaxVariables = limits.MaxVariables,
            Lenient = options.Lenient is true,
        };
        var file = DimacsReader.Read(upload, reading, cancellation);
        var formula = file.Formula;
        Solver.Check(options, formula);
        upload.Position = 0;
        var hash = Convert.ToHexStringLower(SHA256.HashData(upload));
        var facts = new FormulaFacts(
            formula.VariableCount, formula.ClauseCount, formula.LiteralCount, formula.Width, hash)
        {
            Queries = formula.Queries.Count > 0 ? formula.Queries.Count : null,
            HasNames = file.HasNames ? true : null,
        };
        if (MemoryEstimate.For(facts, options) is var memory && memory > limits.MaxJobMemoryBytes)
        {
            var remedy = MemoryEstimate.For(facts, options with { Learners = null }) <= limits.MaxJobMemoryBytes
                ? "It would fit with fewer learners."
                : "";
            throw RefusalException.TooLarge(
                $"Solving this formula would take about {memory} bytes of memory, and the limit for a job is "
                + $"{limits.MaxJobMemoryBytes}",
                nameof(limits.MaxJobMemoryBytes), remedy);
        }

        return new Inspection(facts, file.Warnings, WithCacheThatFits(options, limits.MaxJobMemoryBytes - memory));
    }

    /// <summary>
    /// The size of the cache changes the ticks, so one below the default is written into the job's options. A search
    /// counts its state three times over, and the fourth quarter is left for what else it learns.
    /// </summary>
    private static SolveOptions WithCacheThatFits(SolveOptions options, long spareBytes)
    {
        var most = spareBytes / 4;
        var usesCache = options.Analysis is { } name && AnalysisTable.Find(name).Options.Contains("cacheBytes");
        return options.CacheBytes switch
        {
            null when usesCache && most < AnalysisTable.DefaultCacheBytes => options with { CacheBytes = most },
            { } asked when asked > most => throw Problem.OptionOverLimit(
                "cacheBytes", $"cacheBytes may be at most {most} for this formula",
                nameof(LimitSettings.MaxJobMemoryBytes)),
            _ => options,
        };
    }
}
