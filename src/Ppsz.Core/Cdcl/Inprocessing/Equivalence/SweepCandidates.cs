using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Which literals of a neighbourhood may still be equivalent or always true, given the models seen so far. Each
/// variable is taken with the sign that is true in the first model, and has a fingerprint of the models in which that
/// literal was false. So equivalent literals have one fingerprint, and that of a literal that is always true is zero.
/// </summary>
internal sealed class SweepCandidates(Occurrences formula, Neighbourhood neighbourhood)
{
    private ulong[] fingerprints = [];
    private bool[] firstValues = [];
    private bool[] values = [];
    private bool[] isNeeded = [];
    private SplitMix random;

    public Lit LiteralOf(int variable) => Lit.Of(variable, firstValues[variable]);

    public bool MayBeUnit(int variable) => fingerprints[variable] == 0;

    /// <summary>
    /// The first variable whose literal may be equivalent to this one's. It may be the variable itself.
    /// </summary>
    public int FirstAlike(int variable)
    {
        formula.Ticks += 4 + (variable / 8);
        return fingerprints.AsSpan(0, variable + 1).IndexOf(fingerprints[variable]);
    }

    /// <summary>Makes the variable a candidate for nothing.</summary>
    public void Drop(int variable) => fingerprints[variable] = random.Next() | 1;

    /// <summary>Takes in the solver's model.</summary>
    public void Refine(CdclSolver solver, bool isFirst)
    {
        var count = neighbourhood.VariableCount;
        Arrays.Reserve(ref fingerprints, count);
        Arrays.Reserve(ref firstValues, count);
        Arrays.Reserve(ref values, count);
        Arrays.Reserve(ref isNeeded, count);

        // Each neighbourhood starts alike, so nothing here has to be saved.
        random = isFirst ? default : random;
        var stamp = random.Next();
        for (var variable = 0; variable < count; variable++)
        {
            values[variable] = solver.IsTrue(Lit.Of(variable, true));
            firstValues[variable] = isFirst ? values[variable] : firstValues[variable];
            fingerprints[variable] =
                isFirst ? 0 : fingerprints[variable] + (values[variable] == firstValues[variable] ? 0 : stamp);
        }

        DropFlippable(count);
        formula.Ticks += (6 * count) + (2 * neighbourhood.Literals.Count);
    }

    /// <summary>
    /// A variable that is no clause's only true literal can be flipped alone, which gives another model at no cost. In
    /// it, the variable differs from all that it was alike.
    /// </summary>
    private void DropFlippable(int count)
    {
        Array.Clear(isNeeded, 0, count);
        var (supports, last) = (0, 0);
        foreach (var literal in CollectionsMarshal.AsSpan(neighbourhood.Literals))
        {
            if (literal == Neighbourhood.End)
            {
                isNeeded[last] |= supports == 1;
                supports = 0;
            }
            else
            {
                var isTrue = values[literal.Variable] == literal.Value;
                (supports, last) = (supports + (isTrue ? 1 : 0), isTrue ? literal.Variable : last);
            }
        }

        for (var variable = 0; variable < count; variable++)
        {
            if (!isNeeded[variable])
            {
                Drop(variable);
            }
        }
    }
}
