using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>Moves what a learner has learned to its successor on a simplified formula.</summary>
internal static class Handover
{
    /// <summary>
    /// <paramref name="kept"/> gives the old number of each of the successor's variables. A clause with any other
    /// variable is forgotten.
    /// </summary>
    public static void Send(Learner earlier, List<int> kept, Learner successor)
    {
        var database = earlier.Database;
        var numbers = new int[database.Trail.Literals.Length];
        Array.Fill(numbers, -1);
        for (var variable = 0; variable < kept.Count; variable++)
        {
            numbers[kept[variable]] = variable;
        }

        List<Lit> renamed = [];
        for (var clause = database.LoadedEnd; clause < database.Arena.End; clause = database.Arena.After(clause))
        {
            if (database.Arena.HeaderOf(clause) is { IsForgettable: true } header)
            {
                Post(database.Arena[clause], header.Glue);
            }
        }

        while (!earlier.Inbox.IsEmpty)
        {
            Post(earlier.Inbox.Take(out var glue), glue);
        }

        foreach (var fact in database.Trail.Facts)
        {
            Post([fact], 0);
        }

        void Post(ReadOnlySpan<Lit> clause, int glue)
        {
            renamed.Clear();
            foreach (var literal in clause)
            {
                if (numbers[literal.Variable] < 0)
                {
                    database.Retract(clause);
                    return;
                }

                renamed.Add(Lit.Of(numbers[literal.Variable], literal.Value));
            }

            successor.Inbox.Add(CollectionsMarshal.AsSpan(renamed), glue);
        }
    }
}
