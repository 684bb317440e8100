using System.Diagnostics;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Takes in a clause of external literals that stands in the proof. The solver may have fixed, replaced or eliminated
/// some of its variables since it was written, so it is rewritten or dropped to match.
/// </summary>
internal sealed class ClauseImport(ClauseDatabase database)
{
    private Lit[] translated = [];

    public void TakeNext(ClauseQueue queue)
    {
        var clause = queue.Take(out var header);
        database.Ticks += 4 * clause.Length;
        var isNeeded = Translate(clause, header, out var size, out var isChanged);
        if (isNeeded && isChanged && size > 0)
        {
            database.Proof?.Add(translated.AsSpan(0, size));
        }

        if ((!isNeeded || (isChanged && size > 0)) && database.MayRetract(clause.Length, header))
        {
            database.Proof?.Log.Delete(clause);
        }

        if (isNeeded)
        {
            header.Marks |= isChanged ? ClauseMarks.Owned : ClauseMarks.None;
            database.Adopt(translated.AsSpan(0, size), header);
        }
    }

    /// <summary>The image of an external literal whose variable is about to be used.</summary>
    public Lit Use(Lit external)
    {
        if (VariableMap.IsUnused(database.Variables.ImageOf(external)))
        {
            database.AddVariables(database.Variables.Representative(external).Variable, 1);
        }

        return database.Variables.ImageOf(external);
    }

    /// <summary>Returns false for a clause that is always true, or is learned and has an eliminated variable.</summary>
    private bool Translate(ReadOnlySpan<Lit> clause, ClauseHeader header, out int size, out bool isChanged)
    {
        Arrays.Reserve(ref translated, clause.Length);
        var marks = database.Marks;
        marks.Reset();
        (size, isChanged) = (0, false);
        foreach (var external in clause)
        {
            var image = Use(external);
            var isInternal = VariableMap.IsInternal(image);
            if (isInternal ? marks.Has(~image) : image != ~VariableMap.True)
            {
                Debug.Assert(!VariableMap.IsEliminated(image) || header.Is(ClauseMarks.Learned));
                return false;
            }

            if (isInternal && !marks.Has(image))
            {
                marks.Add(image);
                translated[size++] = image;
            }

            isChanged |= database.Variables.IsReplaced(external.Variable);
        }

        isChanged |= size < clause.Length;
        return true;
    }
}
