using System.Text;
using Microsoft.AspNetCore.WebUtilities;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;
using Ppsz.Service.Http;
using Ppsz.Service.Storage;
using Ppsz.Service.Uploads;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Ppsz.Service.Jobs;

/// <summary>The routes that return a job's result and formula, and what is too large for the result.</summary>
internal static class DownloadRoutes
{
    private const string Binary = "application/octet-stream";
    private const string Text = "text/plain";
    private const string Utf8Text = $"{Text}; charset=utf-8";
    private const string Json = "application/json";

    /// <summary>Off by default, since programs count the lines.</summary>
    private static readonly RouteOption Comments =
        new("comments", "boolean", "Start with `c` lines for the job's assumptions and its projection, if it has any.");

    public static void MapDownloadRoutes(this RouteGroupBuilder job)
    {
        job.MapGet("result", ResultAsync)
            .Named("getResult", "Get the result",
                "JSON, or the SAT competition's `s` and `v` lines for `Accept: text/plain`.")
            .Produces<SolveResult>(Status200OK, Json, Text).WithMetadata(new AnswerNote(Status200OK, "The result."))
            .Refuses(Status409Conflict, "The job has not finished, or has failed.");
        job.MapGet("formula", FormulaAsync)
            .Named("getFormula", "Get the formula",
                "The upload, byte for byte. A formula that came in JSON comes back as DIMACS.")
            .Answers<Stream>(Status200OK, "The upload.", Binary);
        job.MapGet("proof", ProofAsync)
            .Named("getProof", "Get the proof",
                "The proof of an unsatisfiable verdict, for a job with `proof=true`, in its `proofFormat`.")
            .Produces<Stream>(Status200OK, Text, Binary)
            .WithMetadata(new AnswerNote(Status200OK, "The proof, as text unless the job has `binaryProof`."))
            .Refuses(Status404NotFound, "There is no such job, or it has no proof; `detail` says why.")
            .Refuses(Status409Conflict, "The job has not finished.");
        job.MapGet("solutions", SolutionsAsync)
            .Named("getSolutions", "Get all solutions",
                "Every solution that a job with `analysis=solutions` has listed, each as one `v` line.")
            .Takes(Comments)
            .Answers<Stream>(Status200OK, "The solutions.", Text)
            .Refuses(Status404NotFound, "There is no such job, or it does not list solutions.")
            .Refuses(Status409Conflict, "The job has not finished, or has failed.");
        job.MapGet("answers", AnswersAsync)
            .Named("getAnswers", "Get all answers to queries",
                "For an incremental formula: an `s` line for each query, with its model or its failed assumptions.")
            .Answers<Stream>(Status200OK, "The answers.", Text)
            .Refuses(Status404NotFound, "There is no such job, or its formula has no queries.")
            .Refuses(Status409Conflict, "The job has not finished, or has failed.");
        job.MapGet("names", NamesAsync)
            .Named("getNames", "Get the names of the variables",
                "The names that comments such as `c 12 NAME` give, by the variables' numbers.")
            .Answers<Dictionary<string, string>>(Status200OK, "The names, which may be none.");
    }

    private static async Task<IResult> ResultAsync(
        Guid id, OwnerJobs owned, JobViews views, VariableNames names, HttpContext http)
    {
        var job = await owned.FindAsync(id);
        var result = await views.ResultAsync(job, http.RequestAborted)
            ?? throw JobRoutes.WrongState(job, "it has no result");
        var asText = http.Request.PrefersToJson(Text);
        http.Response.NameInline(DownloadName.Of(job.Name, id, asText ? "result.txt" : "result.json"));
        if (!asText)
        {
            return Results.Json(result);
        }

        result = await names.AddToAsync(result, job, http.RequestAborted);
        return Results.Stream(
            async body =>
            {
                // The writer is synchronous, which the response is not.
                await using var text = new FileBufferingWriteStream();
                CompetitionText.Write(result, text);
                await text.DrainBufferAsync(body, http.RequestAborted);
            },
            Utf8Text);
    }

    private static async Task<IResult> FormulaAsync(Guid id, OwnerJobs owned, BlobStore blobs, HttpContext http)
    {
        var job = await owned.FindAsync(id);
        return Download(job, [job.Upload], Binary, DownloadName.OfUpload(job), blobs, http);
    }

    private static async Task<IResult> ProofAsync(Guid id, OwnerJobs owned, BlobStore blobs, HttpContext http)
    {
        var job = await owned.FindAsync(id);
        var type = job.Options.BinaryProof is true ? Binary : Text;
        var name = DownloadName.Of(job.Name, id, job.Options.ProofFormat ?? ProofFormats.Drat);
        return job switch
        {
            { Evidence.Proof: { } parts } => Download(job, parts, type, name, blobs, http),
            { IsFinished: false, Options.Proof: true } => throw JobRoutes.WrongState(job, "it has no proof yet"),
            _ => throw RefusalException.NotFound(JobViews.ProofOf(job).Reason!),
        };
    }

    private static async Task<IResult> SolutionsAsync(
        Guid id, OwnerJobs owned, JobViews views, VariableNames names, BlobStore blobs, HttpContext http) =>
        await owned.FindAsync(id) is { Kind.Listing: "solutions" } job
            ? await ListingAsync(job, "solutions.txt", WantsComments(http.Request), views, names, blobs, http)
            : throw RefusalException.NotFound("The job was submitted without analysis=solutions.");

    private static async Task<IResult> AnswersAsync(
        Guid id, OwnerJobs owned, JobViews views, VariableNames names, BlobStore blobs, HttpContext http) =>
        await owned.FindAsync(id) is { Kind.Listing: "answers" } job
            ? await ListingAsync(job, "answers.txt", saysTerms: true, views, names, blobs, http)
            : throw RefusalException.NotFound("The job's formula has no queries.");

    private static async Task<IResult> NamesAsync(Guid id, OwnerJobs owned, VariableNames names, HttpContext http) =>
        Results.Json(await names.ReadAsync(await owned.FindAsync(id), http.RequestAborted));

    /// <summary>A download ignores any other option, which <see cref="Arguments"/> would refuse.</summary>
    private static bool WantsComments(HttpRequest request) => (string?)request.Query[Comments.Name] switch
    {
        null or "false" or "0" => false,
        "" or "true" or "1" => true,
        _ => throw new OptionException(Comments.Name, $"{Comments.Name} must be true or false."),
    };

    private static async Task<IResult> ListingAsync(
        JobRow job, string extension, bool saysTerms, JobViews views, VariableNames names, BlobStore blobs,
        HttpContext http)
    {
        var result = await views.ResultAsync(job, http.RequestAborted)
            ?? throw JobRoutes.WrongState(job, "it has no result");
        var start = saysTerms && TermsOf(result) != ""
            ? TermsOf(await names.AddToAsync(result, job, http.RequestAborted))
            : "";

        // A job from before engine version 3 has no listing, and all its solutions in its report.
        if (job.Evidence.Listing is null && result.Analysis is { } report)
        {
            start += string.Concat(report.GetProperty("solutions").EnumerateArray().Select(
                solution => $"v {string.Concat(solution.EnumerateArray().Select(literal => $"{literal} "))}0\n"));
        }

        var name = DownloadName.Of(job.Name, job.Id, extension);
        return Download(job, job.Evidence.Listing is { } listing ? [listing] : [], Utf8Text, name, blobs, http, start);
    }

    private static string TermsOf(SolveResult result)
    {
        using var text = new MemoryStream();
        CompetitionText.WriteTerms(result, text);
        return Encoding.UTF8.GetString(text.ToArray());
    }

    private static IResult Download(
        JobRow job, IReadOnlyList<Blob> parts, string type, string name, BlobStore blobs, HttpContext http,
        string start = "")
    {
        var first = Encoding.UTF8.GetBytes(start);
        http.Response.ContentLength = first.Length + parts.Sum(part => part.Bytes);
        return Results.Stream(
            async body =>
            {
                await body.WriteAsync(first, http.RequestAborted);
                foreach (var part in parts)
                {
                    await blobs.CopyAsync(job.Id, part, body, http.RequestAborted);
                }
            },
            type,
            name);
    }
}
