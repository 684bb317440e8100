using System.Text;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Input.Dimacs;

/// <summary>
/// Tells the lines of a file apart: a title, comments, the header, clauses, queries, and what ends the formula.
/// </summary>
internal sealed class DimacsParser(DimacsScanner scanner, DimacsOptions options)
{
    private const int MostTitleLines = 100;
    private const byte DosEndOfFile = 0x1A;

    private readonly int maxVariable = Math.Min(options.MaxVariables, Formula.MaxVariable);
    private readonly List<string> warnings = [];
    private readonly CommentReader commentReader = new(scanner, options.ReadsNames);
    private readonly List<Query> queries = [];
    private ClauseCollector clauses = new(scanner);
    private Header? header;
    private bool isDeclaredIncremental;
    private Place lastQuery;
    private int highestAssumed;
    private long comments;
    private bool hasHashComments;
    private bool hasRepeatedHeader;
    private bool isAtEnd;

    public DimacsFile Parse()
    {
        ReadTop();
        while (!isAtEnd)
        {
            if (ReadLine() is { } error)
            {
                throw error;
            }
        }

        if (hasRepeatedHeader)
        {
            warnings.Add("The same header is given more than once above the clauses. It is read as one.");
        }

        if (hasHashComments)
        {
            warnings.Add("Text after '#' is skipped as a comment.");
        }

        CheckThirdNumber();
        var formula = isDeclaredIncremental || queries.Count > 0
            ? FinishIncremental()
            : clauses.Finish(header, options.Lenient, warnings);
        var variables = Math.Max(formula.VariableCount, highestAssumed);
        var file = new DimacsFile(formula.With(variables, queries, commentReader.TermsFor(variables)), warnings)
        {
            HasNames = commentReader.HasNames,
        };
        return options.ReadsNames ? file with { Names = commentReader.NamesFor(variables) } : file;
    }

    /// <summary>Without any sign of a projection it could be a literal, or the top weight of MaxSAT.</summary>
    private void CheckThirdNumber()
    {
        if (header?.Shown is not { } declared || declared == commentReader.ProjectionSize)
        {
            return;
        }

        warnings.Add(commentReader.ProjectionSize is not null || commentReader.ClaimsProjection
            ? $"The header declares a projection on {declared} variables, and the file lists "
                + $"{commentReader.ProjectionSize ?? 0}. The header's number is ignored."
            : throw header.Place.Error(
                $"{Refusals.LongHeader} A third is the size of a projection, and the file has no 'c p show' line."));
    }

    /// <summary>
    /// No count is declared, or none that can be trusted, so every 0 ends a clause and nothing else does.
    /// </summary>
    private Formula FinishIncremental()
    {
        if (!isDeclaredIncremental)
        {
            warnings.Add("The file has queries ('a' lines), so it is read as if its header were 'p inccnf'.");
        }

        var count = clauses.Count + (clauses.IsInClause ? 1 : 0);
        if (queries.Count > 0 && count > queries[^1].ClauseCount)
        {
            // In a plain formula the line may be a slip, and its answer would be taken for the verdict on all clauses.
            warnings.Add(isDeclaredIncremental
                ? "There are clauses after the last query. No answer depends on them."
                : throw lastQuery.Error(
                    "This line is a query, and no answer would cover the clauses after it. "
                    + "Remove it, or make the header 'p inccnf'."));
        }

        var variables = Math.Max(clauses.HighestVariable, header?.Variables ?? 0);
        return clauses.Finish(new Header(variables, count, default), lenient: false, warnings);
    }

    /// <summary>
    /// Reads up to the header or the first line of clauses. Other text is a title only if a header follows.
    /// </summary>
    private void ReadTop()
    {
        DimacsException? title = null;
        for (var titleLines = 0; !isAtEnd && header is null && clauses.IsEmpty && titleLines <= MostTitleLines;)
        {
            if (ReadLine() is { } error)
            {
                (title, titleLines) = (title ?? error, titleLines + 1);
                clauses = new ClauseCollector(scanner);
                scanner.SkipLine();
            }
        }

        if (title is not null)
        {
            warnings.Add(header is null ? throw title : $"Text above the header is skipped, from line {title.Line} on.");
        }

        if (header is null && clauses.IsEmpty)
        {
            throw new DimacsException(comments switch
            {
                0 => "The input is empty.",
                1 => Refusals.PerhapsJoined(
                    "The input has no formula on its single line, which is a comment.", scanner),
                _ => "The input has no formula, only comments.",
            });
        }
    }

    /// <summary>
    /// Reads a line. If it is no DIMACS, stops inside it and returns why: it may yet turn out to be a title.
    /// </summary>
    private DimacsException? ReadLine()
    {
        for (var isFirst = true; ; isFirst = false)
        {
            switch (scanner.Next())
            {
                case Token.Number when Math.Abs(scanner.Value) > maxVariable:
                    return BeyondLimit();
                case Token.Number:
                    if (scanner.IsPadded && !clauses.IsInDoubt)
                    {
                        clauses.Doubt(scanner.Place.Error(Refusals.Padded(scanner)));
                    }

                    clauses.Add((int)scanner.Value);
                    break;
                case Token.Word:
                    return ReadWord(isFirst);
                case var end:
                    isAtEnd = end == Token.End;
                    clauses.EndLine();
                    return null;
            }
        }
    }

    private DimacsException BeyondLimit() =>
        scanner.Place.Error($"The literal {scanner.Text} is beyond the variable limit of {maxVariable}.");

    private DimacsException? ReadWord(bool startsLine)
    {
        if ((startsLine || !clauses.IsInClause) && SkipComment(startsLine))
        {
            return null;
        }

        if (startsLine && Ascii.EqualsIgnoreCase(scanner.Bytes, "p"u8))
        {
            return ReadHeader();
        }

        if (startsLine && header is not null && scanner.Bytes.SequenceEqual("vp"u8))
        {
            commentReader.ReadProjection();
            scanner.SkipLine();
            return null;
        }

        // Above the clauses of a plain formula, an 'a' is the quantifier of QDIMACS.
        if (startsLine && scanner.Bytes is [(byte)'a'] && (isDeclaredIncremental || !clauses.IsEmpty))
        {
            ReadQuery();
            return null;
        }

        var hasBegun = header is not null || !clauses.IsEmpty;
        if (hasBegun && (startsLine || !clauses.IsInClause) && scanner.Bytes is [(byte)'%' or DosEndOfFile])
        {
            ReadTrailer();
            return null;
        }

        return scanner.Place.Error(Refusals.Word(scanner, startsLine));
    }

    private void ReadQuery()
    {
        var place = lastQuery = scanner.Place;
        if (clauses.IsInClause)
        {
            throw place.Error("The clause before this query does not end in 0.");
        }

        List<int> assumptions = [];
        Token token;
        while ((token = scanner.NextInLine()) == Token.Number && scanner.Value != 0)
        {
            assumptions.Add(Math.Abs(scanner.Value) <= maxVariable ? (int)scanner.Value : throw BeyondLimit());
            highestAssumed = Math.Max(highestAssumed, Math.Abs(assumptions[^1]));
        }

        var endsLine = token == Token.Number && scanner.NextInLine() switch
        {
            Token.Word => SkipComment(startsLine: false),
            var after => after == Token.LineEnd,
        };
        queries.Add(endsLine
            ? new Query(clauses.Count, assumptions.ToArray())
            : throw place.Error("A query is an 'a', the literals to assume and a 0, on one line."));
    }

    /// <summary>
    /// After a clause only a 'c' of its own opens a comment, so that a mistyped literal does not hide a line.
    /// </summary>
    private bool SkipComment(bool startsLine)
    {
        var isHash = scanner.Bytes[0] == '#';
        if (!isHash && !(scanner.Bytes[0] is (byte)'c' or (byte)'C' && (startsLine || scanner.Bytes.Length == 1)))
        {
            return false;
        }

        hasHashComments |= isHash;
        comments++;
        if (!isHash && scanner.Bytes.Length == 1)
        {
            commentReader.Read();
        }

        scanner.SkipLine();
        return true;
    }

    private DimacsException? ReadHeader()
    {
        var place = scanner.Place;
        if (scanner.Next() is not (Token.Word or Token.Number))
        {
            throw place.Error(Refusals.BadHeader);
        }

        var isIncremental = Ascii.EqualsIgnoreCase(scanner.Bytes, "inccnf"u8);
        var isProjected = Ascii.EqualsIgnoreCase(scanner.Bytes, "pcnf"u8);
        commentReader.ClaimsProjection |= isProjected;
        if (!isIncremental && !isProjected && !Ascii.EqualsIgnoreCase(scanner.Bytes, "cnf"u8))
        {
            return Refusals.OtherFormat(scanner.Text) is { } format
                ? throw place.Error(format)
                : place.Error(Refusals.BadHeader);
        }

        if (!clauses.IsEmpty || queries.Count > 0 || header?.Place.Line == place.Line)
        {
            throw place.Error(header is null
                ? "There are numbers above the header, which may be clauses. Move the header up, or remove them."
                : "This is a second header. Give one formula at a time.");
        }

        var variables = isIncremental ? 0 : ReadCount();
        if (variables > maxVariable)
        {
            throw scanner.Place.Error(
                $"The header declares {scanner.Text} variables, beyond the variable limit of {maxVariable}.");
        }

        var count = isIncremental ? 0 : ReadCount();
        if (header is not null
            && (header.Variables, header.Clauses, isDeclaredIncremental) != (variables, count, isIncremental))
        {
            throw place.Error(
                $"This is a second header, and it differs from the one on line {header.Place.Line}. Remove one.");
        }

        (hasRepeatedHeader, isDeclaredIncremental) = (header is not null, isIncremental);
        header = new Header((int)variables, count, place);
        if (isIncremental && scanner.NextInLine() != Token.LineEnd)
        {
            throw place.Error(
                Refusals.PerhapsJoined("The header 'p inccnf' has no numbers, and a line of its own.", scanner));
        }

        ReadRestOfHeaderLine(header);
        return null;

        long ReadCount() => scanner.Next() == Token.Number && scanner.Value >= 0
            ? scanner.Value
            : throw place.Error(
                scanner.Value > 0 ? Refusals.PerhapsJoined(Refusals.BadHeader, scanner) : Refusals.BadHeader);
    }

    /// <summary>
    /// The size of the projection may follow on the header's line. So may whole clauses, if the header's count confirms
    /// that they are clauses.
    /// </summary>
    private void ReadRestOfHeaderLine(Header declared)
    {
        if (ReadLine() is { } error)
        {
            throw error;
        }

        if (clauses.LoneNumber is { } shown)
        {
            (header, clauses) = (declared with { Shown = shown }, new ClauseCollector(scanner));
        }
        else if (!clauses.IsEmpty)
        {
            var extra = declared.Place.Error(Refusals.PerhapsJoined(Refusals.LongHeader, scanner));
            clauses.Doubt(clauses.IsInClause ? throw extra : extra);
        }
    }

    /// <summary>
    /// SATLIB's files end in a '%' and a 0. Anything more after the mark would be dropped, so it is refused.
    /// </summary>
    private void ReadTrailer()
    {
        var mark = scanner.Text;
        for (Token token; (token = scanner.Next()) != Token.End;)
        {
            var isHarmless = token switch
            {
                Token.Number => scanner.Value == 0,
                Token.Word => scanner.Bytes is [DosEndOfFile] || SkipComment(startsLine: true),
                _ => true,
            };
            if (!isHarmless)
            {
                throw scanner.Place.Error(
                    $"'{scanner.Text}' follows the '{mark}' that ends the formula. Remove one of them.");
            }
        }

        isAtEnd = true;
    }
}
