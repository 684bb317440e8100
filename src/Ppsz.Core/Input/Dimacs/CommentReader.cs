using System.Text;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Input.Dimacs;

/// <summary>
/// Reads the comments that mean something to other tools: the names of variables, and the directives of model counters.
/// A comment never makes a file unreadable.
/// </summary>
internal sealed class CommentReader(DimacsScanner scanner, bool readsNames)
{
    private const string Weights =
        "The file gives weights to literals. They are not used: every solution counts as 1.";

    private const string Multiplier =
        "The file asks for its count to be multiplied by a factor. That is not done: the count is of the file as it is.";

    private const string Maximum =
        "The file asks for the values of some variables that give the highest count. They are counted like all others.";

    private const string NothingShown =
        "The file calls itself projected, but has no 'c p show' line. All variables are counted.";

    private readonly List<string> unheeded = [];
    private readonly Dictionary<int, string> names = [];
    private HashSet<int>? projection;
    private (long Variable, long Line) highest;
    private string? fault;
    private bool hasCertainNames;

    public bool HasNames => names.Count > 0;

    /// <summary>Whether the file calls itself a problem of projected counting.</summary>
    public bool ClaimsProjection { get; set; }

    public int? ProjectionSize => projection?.Count;

    /// <summary>Reads on from a 'c' of its own, and stops anywhere before the end of that line.</summary>
    public void Read()
    {
        var token = scanner.NextInLine();
        if (token is not (Token.Word or Token.Number))
        {
            return;
        }

        if (char.IsAsciiDigit((char)scanner.Bytes[0]) || Is("varname"u8) || Is("var"u8) || Is("variable"u8))
        {
            ReadName();
        }
        else if (Is("p"u8) && scanner.NextInLine() == Token.Word)
        {
            ReadDirective();
        }
        else if (Is("ind"u8) && NextNumeric() is { } first)
        {
            ReadProjection(first);
        }
        else if (Is("t"u8) && scanner.NextInLine() == Token.Word)
        {
            ClaimsProjection |= Is("pmc"u8) || Is("pwmc"u8);
        }
        else if (OpensUnheeded() is { } warning)
        {
            Note(warning);
        }
    }

    /// <summary>Reads on from the word that opens a list of the projection's variables.</summary>
    public void ReadProjection() => ReadProjection(scanner.NextInLine());

    public CountingTerms TermsFor(int variableCount)
    {
        if (highest.Variable > variableCount)
        {
            fault ??= $"The projection on line {highest.Line} has the variable {highest.Variable}, "
                + $"but the formula has {variableCount} variables.";
        }

        return new CountingTerms
        {
            Projection = fault is null ? projection?.Order().ToArray() : null,
            ProjectionFault = fault,
            Unheeded = ClaimsProjection && projection is null ? [.. unheeded, NothingShown] : unheeded,
        };
    }

    public IReadOnlyDictionary<int, string> NamesFor(int variableCount) =>
        new SortedList<int, string>(names.Where(name => name.Key <= variableCount).ToDictionary());

    private bool Is(ReadOnlySpan<byte> word) => Ascii.EqualsIgnoreCase(scanner.Bytes, word);

    /// <summary>In a file that marks its names as such, other comments are prose.</summary>
    private void ReadName()
    {
        if ((!readsNames && HasNames) || NameComment.Of(scanner.RestOfLine()) is not { } comment)
        {
            return;
        }

        if (comment.IsCertain && !hasCertainNames)
        {
            hasCertainNames = true;
            names.Clear();
        }

        if (comment.IsCertain == hasCertainNames)
        {
            names.TryAdd(comment.Variable, comment.Name);
        }
    }

    /// <summary>The lines of the model counting competitions, after their 'p'.</summary>
    private void ReadDirective()
    {
        if (Is("show"u8))
        {
            ReadProjection();
        }
        else if (Is("weight"u8))
        {
            Note(Weights);
        }
    }

    /// <summary>The directives of MiniC2D and WeightMC, of Arjun and B+E, and of MaxCount.</summary>
    private string? OpensUnheeded() =>
        Is("weights"u8) || Is("w"u8) ? (NextNumeric() is null ? null : Weights)
        : Is("must"u8) ? (scanner.NextInLine() == Token.Word && Is("multiply"u8) ? Multiplier : null)
        : Is("max"u8) && NextNumeric() is not null && scanner.NextInLine() == Token.Number ? Maximum
        : null;

    /// <summary>The next token of the line, if it starts as a number does.</summary>
    private Token? NextNumeric() => scanner.NextInLine() is (Token.Number or Token.Word) and var token
        && scanner.Bytes[0] is (>= (byte)'0' and <= (byte)'9') or (byte)'-'
            ? token
            : null;

    private void Note(string warning)
    {
        if (!unheeded.Contains(warning))
        {
            unheeded.Add(warning);
        }
    }

    /// <summary>The closing 0 may be missing, since the end of the line says the same.</summary>
    private void ReadProjection(Token token)
    {
        projection ??= [];
        for (; token == Token.Number && scanner.Value > 0; token = scanner.NextInLine())
        {
            highest = scanner.Value > highest.Variable ? (scanner.Value, scanner.Place.Line) : highest;
            projection.Add((int)Math.Min(scanner.Value, Formula.MaxVariable));
        }

        token = token == Token.Number && scanner.Value == 0 ? scanner.NextInLine() : token;
        if (token is Token.Number or Token.Word)
        {
            fault ??= $"The projection on line {scanner.Place.Line} has '{scanner.Text}'. "
                + "It must be a list of variables that ends in 0.";
        }
    }
}
