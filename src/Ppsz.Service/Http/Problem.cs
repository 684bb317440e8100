using System.Text.Json.Serialization;
using Microsoft.AspNetCore.WebUtilities;
using Npgsql;
using Ppsz.Core;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Search;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Http;

/// <summary>An error, as RFC 9457 problem details.</summary>
/// <param name="Status">The HTTP status.</param>
/// <param name="Detail">The cause and, where there is one, the remedy.</param>
internal sealed record Problem(int Status, string Detail)
{
    public const string ContentType = "application/problem+json";

    /// <summary>Always `about:blank`: the status says what kind of error it is.</summary>
    [JsonPropertyOrder(-2)]
    public string Type { get; init; } = "about:blank";

    /// <summary>The name of the status.</summary>
    [JsonPropertyOrder(-1)]
    public string Title => ReasonPhrases.GetReasonPhrase(Status);

    /// <summary>The option that is wrong.</summary>
    public string? Option { get; init; }

    /// <summary>The service's limit that was hit, such as `MaxFormulaBytes`.</summary>
    public string? Setting { get; init; }

    /// <summary>The line of the formula that is wrong, counted from 1.</summary>
    public long? Line { get; init; }

    /// <summary>The column in that line, counted from 1.</summary>
    public long? Column { get; init; }

    /// <summary>What is wrong with the formula, without the place.</summary>
    public string? Cause { get; init; }

    /// <summary>Seconds after which the same request may succeed, as in the `Retry-After` header.</summary>
    public int? RetryAfter { get; init; }

    public static Problem NoDatabase { get; } =
        new(StatusCodes.Status503ServiceUnavailable, "The database is not available. Accepted jobs are safe; try again shortly.")
        { RetryAfter = 2 };

    public static Problem NoMemory { get; } =
        new(StatusCodes.Status503ServiceUnavailable, "Other work takes up the service's memory. Try again shortly.")
        { RetryAfter = 15 };

    /// <summary>Its detail is the cause, the setting as the operator writes it, and the remedy.</summary>
    public static Problem OverLimit(int status, string cause, string setting, string remedy = "") =>
        new(status, $"{cause} (Ppsz__Limits__{setting}). {remedy}".TrimEnd()) { Setting = setting };

    /// <summary>The same for the value of an option.</summary>
    public static OptionException OptionOverLimit(string option, string cause, string setting) =>
        new(option, OverLimit(StatusCodes.Status400BadRequest, cause, setting).Detail)
        {
            Data = { [nameof(Setting)] = setting },
        };

    /// <summary>What to tell the client about an error, or null if it is a fault of ours.</summary>
    public static Problem? Of(Exception error) => error switch
    {
        RefusalException refusal => refusal.Problem,
        OptionException option => new(StatusCodes.Status400BadRequest, option.Message)
        {
            Option = option.Option,
            Setting = option.Data[nameof(Setting)] as string,
        },
        DimacsException formula =>
            new(formula.IsTooLarge ? StatusCodes.Status413PayloadTooLarge : StatusCodes.Status400BadRequest, formula.Message)
            {
                Line = formula.Line,
                Column = formula.Column,
                Cause = formula.Cause,
                Option = formula.Option,
                Setting = SettingOf(formula),
            },
        BlobGoneException => new(StatusCodes.Status409Conflict, error.Message),
        BadHttpRequestException request => new(request.StatusCode, Excerpt.Of(request.Message, 300)),
        _ when error.GetBaseException() is OutOfMemoryException => NoMemory,
        _ => Database.IsOutage(error) ? OfOutage(error) : null,
    };

    /// <summary>Names the outages that need the operator. The server's own words could name users and paths.</summary>
    public static Problem OfOutage(Exception error)
    {
        var cause = (error.GetBaseException() as PostgresException)?.SqlState switch
        {
            ['2', '8', ..] => "refuses the service's credentials",
            PostgresErrorCodes.ReadOnlySqlTransaction => "is read-only",
            PostgresErrorCodes.DiskFull => "has a full disk",
            _ => null,
        };
        return cause is null
            ? NoDatabase
            : NoDatabase with { Detail = $"The database {cause}. Accepted jobs are safe." };
    }

    public Task WriteAsync(HttpResponse response)
    {
        response.StatusCode = Status;
        if (RetryAfter is { } seconds)
        {
            response.Headers.RetryAfter = $"{seconds}";
        }

        return response.WriteAsJsonAsync(this, options: null, ContentType);
    }

    private static string? SettingOf(DimacsException fault) => fault switch
    {
        { IsTooLarge: true } => nameof(LimitSettings.MaxFormulaBytes),
        _ when fault.Cause.Contains("beyond the variable limit") => nameof(LimitSettings.MaxVariables),
        _ => null,
    };
}

/// <summary>Ends a request with a <see cref="Http.Problem"/>.</summary>
internal sealed class RefusalException(Problem problem) : Exception(problem.Detail)
{
    public Problem Problem => problem;

    public static RefusalException BadRequest(string detail) => new(new(StatusCodes.Status400BadRequest, detail));

    public static RefusalException NotFound(string detail) => new(new(StatusCodes.Status404NotFound, detail));

    public static RefusalException Conflict(string detail) => new(new(StatusCodes.Status409Conflict, detail));

    public static RefusalException TooLarge(string cause, string setting, string remedy = "") =>
        new(Problem.OverLimit(StatusCodes.Status413PayloadTooLarge, cause, setting, remedy));

    public static RefusalException TooMany(string cause, string setting, int retryAfter, string remedy = "") =>
        new(Problem.OverLimit(StatusCodes.Status429TooManyRequests, cause, setting, remedy) with
        {
            RetryAfter = retryAfter,
        });
}
