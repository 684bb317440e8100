using Ppsz.Core.Dimacs;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Tests.Support;

/// <summary>Formulas on which the General-case search alone gets nowhere.</summary>
internal static class HardFormulas
{
    /// <summary>An unsatisfiable circuit from Yosys, which is easy for clause learning.</summary>
    public static Formula Adder { get; } = Read("adder-identity.cnf");

    /// <summary>Structured, and out of reach of every search.</summary>
    public static Formula Pigeons { get; } = Read("pigeons.cnf");

    /// <summary>Random, and out of reach of every search.</summary>
    public static Formula Endless { get; } = SmallFormulas.Uniform(1, 700, 3200);

    private static Formula Read(string name)
    {
        using var file = File.OpenRead(Path.Combine(AppContext.BaseDirectory, "Algorithms", "Fixtures", name));
        return DimacsReader.Read(file).Formula;
    }
}
