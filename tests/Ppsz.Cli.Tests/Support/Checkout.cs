using Ppsz.Service.Tests.Support;

namespace Ppsz.Cli.Tests.Support;

/// <summary>Places in the repository. Every project builds into artifacts/bin/PROJECT/CONFIGURATION.</summary>
internal static class Checkout
{
    public static string Configuration { get; } = new DirectoryInfo(AppContext.BaseDirectory).Name;

    public static string Root { get; } = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "..", "..", "..", ".."));

    public static string Satisfiable { get; } = Path.Combine(Root, "examples", "petersen.cnf");

    public static string Unsatisfiable { get; } = Path.Combine(Root, "examples", "pigeonhole.cnf");

    /// <summary>A circuit that is easy for clause learning and too hard for the General-case search.</summary>
    public static string Adder { get; } = HardFixture("adder-identity.cnf");

    /// <summary>Structured, and out of reach of every search.</summary>
    public static string Pigeons { get; } = HardFixture("pigeons.cnf");

    /// <summary>The command's launcher. Its assembly is beside it.</summary>
    public static string Command { get; } = ServiceProcess.PathOf("Ppsz.Cli", "ppsz");

    public static string Fixture(string name) =>
        Path.Combine(Root, "tests", "Ppsz.Core.Tests", "Input", "Fixtures", name);

    private static string HardFixture(string name) =>
        Path.Combine(Root, "tests", "Ppsz.Core.Tests", "Algorithms", "Fixtures", name);
}
