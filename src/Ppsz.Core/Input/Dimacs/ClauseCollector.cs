using System.Runtime.CompilerServices;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Input.Dimacs;

/// <summary>What a <c>p cnf</c> line declares. A <c>p inccnf</c> line declares nothing, and has 0 for both.</summary>
internal sealed record Header(int Variables, long Clauses, Place Place)
{
    /// <summary>The third number, with which the model counting competitions give the size of the projection.</summary>
    public int? Shown { get; init; }
}

/// <summary>
/// Gathers the numbers of a file and then decides where its clauses end. A lone 0 may be an empty clause or a slip, and
/// a line without a 0 may go on or not. Either choice can change the verdict, so only the header's count may make it.
/// </summary>
internal sealed class ClauseCollector(DimacsScanner scanner)
{
    private readonly IntSegments literals = new();
    private readonly IntSegments ends = new();

    // The literals that carry a clause on to a new line.
    private readonly IntSegments breaks = new();
    private int clauseStart;
    private int highest;
    private int emptyClauses;
    private int firstTrailingEmpty;
    private bool isLineNew;
    private Place? firstEmpty;
    private Place? firstBreak;
    private int lastBreak;
    private DimacsException? doubt;

    public bool IsEmpty => literals.Count == 0 && ends.Count == 0;

    public bool IsInClause => literals.Count > clauseStart;

    /// <summary>How many clauses have ended.</summary>
    public int Count => ends.Count;

    public int HighestVariable => highest;

    /// <summary>The only number so far, if there is just one and it is positive.</summary>
    public int? LoneNumber => ends.Count == 0 && literals.Count == 1 && literals.ToArray() is [> 0 and var number]
        ? number
        : null;

    public bool IsInDoubt => doubt is not null;

    /// <summary>Adds the number that the scanner is at.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int number)
    {
        if (number == 0)
        {
            EndClause();
            return;
        }

        if (isLineNew)
        {
            AddBreak();
        }

        literals.Add(number);
        highest = Math.Max(highest, Math.Abs(number));
    }

    public void EndLine() => isLineNew = IsInClause;

    /// <summary>
    /// Refuses the file with <paramref name="error"/> unless the header's count turns out to be exact.
    /// </summary>
    public void Doubt(DimacsException error) => doubt ??= error;

    public Formula Finish(Header? header, bool lenient, List<string> warnings)
    {
        var isUnfinished = IsInClause;
        var isUnfinishedOverLines = isUnfinished && lastBreak > clauseStart;
        if (isUnfinished)
        {
            EndClause();
        }

        var count = ends.Count;
        if (count != header?.Clauses && doubt is not null)
        {
            throw doubt;
        }

        int[] starts;
        if (breaks.Count > 0 && emptyClauses == 0 && (long)count + breaks.Count == header?.Clauses)
        {
            warnings.Add(
                "Some lines do not end in 0. They are read as one clause a line, as the header's count confirms.");
            starts = [0, .. ends.ToArray(), .. breaks.ToArray()];
            Array.Sort(starts);
        }
        else
        {
            count = WithoutStrayZeros(header, warnings);
            if (count != header?.Clauses)
            {
                RefuseIfAmbiguous(header, count, isUnfinishedOverLines);
                warnings.Add(Mismatch(header, count, lenient));
            }

            if (isUnfinished)
            {
                warnings.Add(
                    "The last clause has no 0 at its end. It is read as it stands, but the file may be cut short.");
            }

            starts = ends.ToArray(leadingZeros: 1);
        }

        if (highest > header?.Variables)
        {
            warnings.Add($"The formula uses variable {highest}, {header.Variables} declared. All are read.");
        }

        var clauses = starts.Length - 1 - (ends.Count - count);
        return new Formula(
            Math.Max(highest, header?.Variables ?? 0), literals.ToArray(), starts.AsMemory(0, clauses + 1));
    }

    private static string Mismatch(Header? header, int count, bool lenient) => header switch
    {
        null => "There is no header ('p cnf VARIABLES CLAUSES'), so nothing shows whether the file is complete.",
        _ when count > header.Clauses => $"The file has {count} clauses, {header.Clauses} declared. All are read.",
        _ when lenient => $"The file has only {count} of {header.Clauses} clauses declared.",
        _ => throw header.Place.Error(
            $"The file has only {count} of {header.Clauses} clauses declared, so it may be cut short. "
            + "The lenient option reads it as it is."),
    };

    /// <summary>
    /// The number of clauses, leaving out the empty ones that come last and beyond the declared count.
    /// </summary>
    private int WithoutStrayZeros(Header? header, List<string> warnings)
    {
        var count = (int)Math.Min(ends.Count, Math.Max(firstTrailingEmpty, header?.Clauses ?? long.MaxValue));
        if (count < ends.Count)
        {
            warnings.Add("A 0 beyond the declared clauses is ignored, not read as an empty clause.");
        }

        return count;
    }

    private void RefuseIfAmbiguous(Header? header, int count, bool isUnfinishedOverLines)
    {
        var why = header is null ? "there is no header to tell" : $"the header's count of {header.Clauses} does not tell";
        if (emptyClauses > ends.Count - count && firstEmpty is { } empty)
        {
            throw empty.Error(
                $"This 0 is either an empty clause or a slip, and {why}. "
                + "Remove it, or declare the right number of clauses.");
        }

        if ((header is null || isUnfinishedOverLines) && firstBreak is { } carried)
        {
            throw carried.Error(
                $"The line before does not end in 0, so its clause may or may not go on here, and {why}. "
                + "End every clause with 0, and declare the right number of clauses.");
        }
    }

    private void EndClause()
    {
        if (IsInClause)
        {
            firstTrailingEmpty = ends.Count + 1;
        }
        else
        {
            emptyClauses++;
            firstEmpty ??= scanner.Place;
        }

        ends.Add(clauseStart = literals.Count);
        isLineNew = false;
    }

    private void AddBreak()
    {
        breaks.Add(lastBreak = literals.Count);
        firstBreak ??= scanner.Place;
        isLineNew = false;
    }
}
