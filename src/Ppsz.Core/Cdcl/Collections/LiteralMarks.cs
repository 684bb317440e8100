using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>A set of literals that is emptied in constant time. It is scratch memory for whoever resets it.</summary>
internal sealed class LiteralMarks
{
    private ushort[] stamps = [];
    private ushort stamp = 1;

    public void Grow(int variableCount) => Arrays.Reserve(ref stamps, 2 * variableCount);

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
