using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl.Inprocessing;

/// <summary>A set of literals that is emptied in constant time.</summary>
internal sealed class LiteralMarks(int variableCount)
{
    private readonly ushort[] stamps = new ushort[2 * variableCount];
    private ushort stamp = 1;

    public bool Has(Lit literal) => stamps[literal.Code] == stamp;

    public void Add(Lit literal) => stamps[literal.Code] = stamp;

    /// <summary>Makes the set hold just these literals.</summary>
    public void Reset(params ReadOnlySpan<Lit> literals)
    {
        if (++stamp == 0)
        {
            Array.Clear(stamps);
            stamp = 1;
        }

        foreach (var literal in literals)
        {
            Add(literal);
        }
    }
}
