namespace Ppsz.Core.Input.Dimacs;

/// <summary>Names what a file is, or what has happened to it, from the first word that is not DIMACS CNF.</summary>
internal static class Refusals
{
    public const string BadHeader = "The header must read 'p cnf VARIABLES CLAUSES', with two whole numbers.";

    public const string LongHeader = "The header has more than its two numbers.";

    private const string Weighted = "This is weighted MaxSAT (WCNF). Only plain CNF is solved.";

    private const string WeightedCount =
        "This is a weighted counting problem. Remove the weights to solve it, or to count each solution as 1.";

    private const string Graph = "This is a graph, not a CNF formula. Encode the problem as clauses first.";
    private const string Xor = "XOR clauses are not supported. Encode them as plain clauses.";

    /// <summary>For the word after a header's 'p'.</summary>
    public static string? OtherFormat(string format) => format.ToLowerInvariant() switch
    {
        "wcnf" => Weighted,
        "wpcnf" => WeightedCount,
        "edge" or "edges" or "col" or "tw" or "sp" => Graph,
        "xnf" or "xcnf" => Xor,
        "icnf" or "gcnf" or "knf" or "cnf+" or "dnf" or "sat" or "satx" or "sate" or "satex" =>
            $"This is the format '{format}'. Only 'p cnf' and 'p inccnf' are solved.",
        _ => null,
    };

    /// <summary>For a fault that <c>curl -d</c> can cause. It leaves no line break at all.</summary>
    public static string PerhapsJoined(string cause, DimacsScanner scanner) => scanner.HasLineBreak
        ? cause
        : $"{cause} If the line breaks were lost on the way, send the file with curl --data-binary, not with -d.";

    /// <summary>For the word that the scanner is at.</summary>
    public static string Word(DimacsScanner scanner, bool startsLine) =>
        scanner.Text is ['0', '-' or 'c', ..] and var word
            ? PerhapsJoined($"'{word}' is not a literal. A space or a line break may be missing after the 0.", scanner)
            : Word(scanner.Text, startsLine);

    /// <summary>For a number with a leading zero.</summary>
    public static string Padded(DimacsScanner scanner) =>
        PerhapsJoined($"'{scanner.Text}' is either one literal, or a 0 and the start of the next clause.", scanner);

    private static string Word(string word, bool startsLine) => (startsLine, word) switch
    {
        _ when word.Contains("\\u0000", StringComparison.Ordinal) =>
            "This is binary data, not the text of a CNF formula.",
        (true, "a" or "e") => $"'{word}' starts a quantifier line of QDIMACS. Only plain CNF is solved.",
        (true, "h") => Weighted,
        (true, "w") => WeightedCount,
        (true, "x" or ['x', '-' or (>= '1' and <= '9'), ..]) => $"'{word}' is not a literal. {Xor}",
        (true, "aag" or "aig") => "This is an AIGER circuit, not a CNF formula. Encode it as clauses first.",
        (true, ['<', ..]) => "This looks like a web page, not a CNF formula. Download the raw file.",
        (true, "[" or ['[', '[' or '-' or (>= '1' and <= '9'), ..]) =>
            "This looks like a list of clauses in JSON. Put it in an object: {\"clauses\": [[1, -2]]}.",
        (true, ['`', '`', '`', ..]) => "This line is the fence of a Markdown code block. Remove both fences.",
        (true, ['/', '/' or '*', ..]) => $"'{word}' is not a literal. DIMACS comments start with 'c'; JSON has none.",
        _ when word.Contains("\\u001B[", StringComparison.Ordinal) =>
            $"'{word}' has a terminal's colour code in it. Save the formula without colours.",
        (_, "\"" or "0\"" or [.., '"', '}' or ',']) =>
            $"'{word}' is not a literal. A string with raw line breaks is not valid JSON: write each one as \\n.",
        (_, "-0") => "'-0' is not a literal. Variables are numbered from 1, and 0 ends a clause.",
        _ => $"'{word}' is not a literal. A clause is whole numbers between spaces, and ends in 0.",
    };
}
