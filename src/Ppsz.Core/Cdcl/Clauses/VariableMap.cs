using System.Diagnostics;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// A solver has two numberings. The caller's variables, the external ones, keep their numbers for good. The search uses
/// internal ones, which cover only the variables that are still in the formula and are renumbered as it shrinks. This
/// map says what has become of each external variable.
/// </summary>
internal sealed class VariableMap
{
    /// <summary>The image of a literal that is true in every model. Its negation is the image of a false one.</summary>
    public static readonly Lit True = new(-2);

    // The other images that are no internal literal. As with all literals, the lowest bit is the sign.
    private static readonly Lit Eliminated = new(-4);
    private static readonly Lit Unused = new(-6);

    // Added to an external literal's code, it makes the image of a variable that this literal has replaced.
    private const int Replaced = int.MinValue;

    private Lit[] images = [];
    private bool[] isFrozen = [];
    private int[] externals = [];

    public int ExternalCount { get; private set; }

    public int InternalCount { get; private set; }

    public static bool IsInternal(Lit image) => image.Code >= 0;

    public static bool IsConstant(Lit image) => image.Variable == True.Variable;

    /// <summary>Whether the variable's clauses have gone to the reconstruction stack.</summary>
    public static bool IsEliminated(Lit image) => image.Variable == Eliminated.Variable;

    /// <summary>Whether the variable is in no clause yet, and gets an internal number with the first.</summary>
    public static bool IsUnused(Lit image) => image.Variable == Unused.Variable;

    public Lit ExternalOf(Lit literal) => Lit.Of(externals[literal.Variable], literal.Value);

    /// <summary>The external literal that stands for this one: itself, unless an equivalent one replaced it.</summary>
    public Lit Representative(Lit external)
    {
        while (images[external.Variable].Code < Unused.Code)
        {
            external = new Lit((images[external.Variable].Code - Replaced) ^ (external.Code & 1));
        }

        return external;
    }

    /// <summary>The internal literal for an external one, or a mark that says why there is none.</summary>
    public Lit ImageOf(Lit external)
    {
        external = Representative(external);
        return new Lit(images[external.Variable].Code ^ (external.Code & 1));
    }

    public bool IsReplaced(int external) => images[external].Code < Unused.Code;

    /// <summary>Whether an internal variable still stands for its external one.</summary>
    public bool IsActive(int variable) => IsInternal(images[externals[variable]]);

    /// <summary>Whether an internal variable must not be eliminated.</summary>
    public bool IsFrozen(int variable) => isFrozen[externals[variable]];

    /// <summary>Adds external variables, all unused, and returns the first.</summary>
    public int AddExternal(int count)
    {
        var first = ExternalCount;
        ExternalCount += count;
        Arrays.Reserve(ref images, ExternalCount);
        Arrays.Reserve(ref isFrozen, ExternalCount);
        images.AsSpan(first, count).Fill(Unused);
        isFrozen.AsSpan(first, count).Clear();
        return first;
    }

    /// <summary>Gives unused external variables, from <paramref name="first"/> on, the next internal numbers.</summary>
    public void AddInternal(int first, int count)
    {
        Arrays.Reserve(ref externals, InternalCount + count);
        for (var external = first; external < first + count; external++)
        {
            Debug.Assert(IsUnused(images[external]));
            images[external] = Lit.Of(InternalCount, true);
            externals[InternalCount++] = external;
        }
    }

    public void Freeze(Lit external) => isFrozen[Representative(external).Variable] = true;

    public void Eliminate(int variable)
    {
        Debug.Assert(IsActive(variable) && !IsFrozen(variable));
        images[externals[variable]] = Eliminated;
    }

    /// <summary>
    /// Makes an external literal's variable unused if it is eliminated, and returns whether it was. Its clauses must
    /// then be restored.
    /// </summary>
    public bool Revive(Lit external)
    {
        var wasEliminated = IsEliminated(ImageOf(external));
        if (wasEliminated)
        {
            images[Representative(external).Variable] = Unused;
        }

        return wasEliminated;
    }

    /// <summary>Notes that an internal literal is true for good.</summary>
    public void Fix(Lit literal) => images[externals[literal.Variable]] = literal.Value ? True : ~True;

    /// <summary>Notes that an internal variable has been replaced by an equivalent internal literal.</summary>
    public void Replace(int variable, Lit by)
    {
        Debug.Assert(IsActive(variable) && IsActive(by.Variable));
        isFrozen[externals[by.Variable]] |= IsFrozen(variable);
        images[externals[variable]] = new Lit(Replaced + ExternalOf(by).Code);
    }

    /// <summary>Numbers the active variables from 0, and returns each old variable's new number, or −1.</summary>
    public int[] Renumber()
    {
        var (numbers, count) = (new int[InternalCount], 0);
        for (var variable = 0; variable < numbers.Length; variable++)
        {
            numbers[variable] = IsActive(variable) ? count : -1;
            if (numbers[variable] >= 0)
            {
                images[externals[variable]] = Lit.Of(count, true);
                externals[count++] = externals[variable];
            }
        }

        InternalCount = count;
        return numbers;
    }

    /// <summary>Takes over another map, and returns each old internal variable's new number, or −1.</summary>
    public int[] CopyFrom(VariableMap other)
    {
        var numbers = externals[..InternalCount];
        foreach (ref var number in numbers.AsSpan())
        {
            number = Math.Max(-1, other.images[number].Variable);
        }

        Clear();
        AddExternal(other.ExternalCount);
        other.images.AsSpan(0, ExternalCount).CopyTo(images);
        InternalCount = other.InternalCount;
        Arrays.Reserve(ref externals, InternalCount);
        other.externals.AsSpan(0, InternalCount).CopyTo(externals);
        return numbers;
    }

    public void Clear() => (ExternalCount, InternalCount) = (0, 0);

    public void Serialize(StateStream state)
    {
        (ExternalCount, InternalCount) = (state.Exchange(ExternalCount), state.Exchange(InternalCount));
        state.SerializeStart(ref images, ExternalCount);
        state.SerializeStart(ref isFrozen, ExternalCount);
        state.SerializeStart(ref externals, InternalCount);
    }
}
