using System.Text;
using System.Text.RegularExpressions;
using Microsoft.EntityFrameworkCore;

namespace Ppsz.Service.Storage;

/// <summary>Which jobs to list. A part that is null lets all pass.</summary>
internal sealed partial record JobFilter(JobState? State, string? Name, string? Verdict, Guid? Set)
{
    /// <summary>The last letters that have a case are Adlam's.</summary>
    private const int EndOfCasedLetters = 0x1F000;

    /// <summary>The forms of each letter that has several, such as Σ, σ and ς.</summary>
    private static readonly Lazy<ILookup<Rune, Rune>> OtherCases = new(() =>
        Enumerable.Range(0, EndOfCasedLetters).Where(Rune.IsValid).Select(code => new Rune(code))
            .Where(letter => Fold(letter) != letter).ToLookup(Fold));

    public IQueryable<JobRow> Select(PpszDb db)
    {
        // macOS writes the Ä of a file's name as an A and two dots, which normalize() joins.
        var (pattern, id) = (InAnyCase(Name ?? ""), IdPattern(Name ?? ""));
        var jobs = Name is null && Verdict is null ? db.Jobs : db.Jobs.FromSql($"""
            SELECT * FROM ppsz.jobs
            WHERE ({Verdict is null} OR result->>'verdict' = {Verdict ?? ""})
                AND ({Name is null} OR name ~ {pattern}
                    OR CASE WHEN octet_length(name) > length(name) THEN normalize(name) ~ {pattern} END
                    OR ({id != ""} AND (id::text LIKE {id} OR right(id::text, 8) LIKE {id})))
            """);
        jobs = State is null ? jobs : jobs.Where(job => job.State == State);
        return Set is null ? jobs : jobs.Where(job => job.SetId == Set);
    }

    /// <summary>
    /// A regular expression that spells out the cases, since the database knows only those of its locale.
    /// </summary>
    private static string InAnyCase(string text) => string.Concat(text.EnumerateRunes().Select(Fold).Select(letter =>
        letter.IsAscii && !Rune.IsLetterOrDigit(letter)
            ? $@"\{letter}"
            : $"(?:{string.Join('|', OtherCases.Value[letter].Append(letter))})"));

    private static Rune Fold(Rune letter) => Rune.ToLowerInvariant(Rune.ToUpperInvariant(letter));

    /// <summary>For the start of an id, or of its last eight digits, by which the page names a job.</summary>
    private static string IdPattern(string text) =>
        PartOfId().Match(text.Trim().ToLowerInvariant()) is { Success: true } part ? $"{part.Groups["id"]}%" : "";

    // A shorter text is more likely a part of a name.
    [GeneratedRegex("^(job +(?<id>[0-9a-f-]+)|(?<id>[0-9a-f-]{6,}))$")]
    private static partial Regex PartOfId();
}
