using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Structure;

/// <summary>
/// Writes the definitions and lemmas of a proof by decision diagrams, whose leaves are the constants
/// <see cref="True"/> and <see cref="False"/>. Clauses go into batches, to be deleted together: drat-trim reads every
/// live clause for each defining one.
/// </summary>
/// <param name="firstVariable">The first variable that it may define.</param>
/// <param name="log">Null if the clauses are only wanted in their batches.</param>
/// <param name="effort">Takes the ticks.</param>
internal sealed class ProofBuilder(int firstVariable, ProofLog? log, Effort effort)
{
    public static readonly Lit True = new(-2);
    public static readonly Lit False = ~True;

    private const int TicksPerLine = 100;

    private int next = firstVariable;

    public ProofLog? Log => log;

    public Lit NewVariable() => Lit.Of(next++, true);

    /// <summary>Writes a clause without its constants, unless that leaves it always true or empty.</summary>
    public void Add(List<Lit[]> batch, params ReadOnlySpan<Lit> clause)
    {
        effort.Ticks += TicksPerLine;
        Span<Lit> kept = stackalloc Lit[clause.Length];
        var length = 0;
        foreach (var literal in clause)
        {
            if (literal == True || kept[..length].Contains(~literal))
            {
                return;
            }

            if (literal != False && !kept[..length].Contains(literal))
            {
                kept[length++] = literal;
            }
        }

        if (length > 0)
        {
            log?.Add(kept[..length]);
            batch.Add([.. kept[..length]]);
        }
    }

    /// <summary>Deletes all but the units, which checkers keep anyway.</summary>
    public void Delete(List<Lit[]> batch)
    {
        effort.Ticks += TicksPerLine / 2 * batch.Count;
        foreach (var clause in batch.Where(clause => clause.Length > 1))
        {
            log?.Delete(clause);
        }

        batch.Clear();
    }
}
