namespace Ppsz.Cli.Tests.Support;

/// <summary>Places in the repository. Every project builds into artifacts/bin/PROJECT/CONFIGURATION.</summary>
internal static class Checkout
{
    public static string Configuration { get; } = new DirectoryInfo(AppContext.BaseDirectory).Name;

    public static string Root { get; } = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "..", "..", "..", ".."));

    public static string Satisfiable { get; } = Path.Combine(Root, "examples", "petersen.cnf");

    public static string Unsatisfiable { get; } = Path.Combine(Root, "examples", "pigeonhole.cnf");

    public static string Built(string project, string file) =>
        Path.Combine(Root, "artifacts", "bin", project, Configuration, file);

    public static string Fixture(string name) =>
        Path.Combine(Root, "tests", "Ppsz.Core.Tests", "Dimacs", "Fixtures", name);
}
