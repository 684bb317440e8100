namespace Ppsz.Core.Tests.Architecture;

/// <summary>Holds the library to the table of folders in docs/design/architecture.md.</summary>
public sealed class LayoutTests
{
    private static readonly Layers Library = new(typeof(Solver).Assembly);

    private static readonly string[][] Rows =
    [
        ["Formulas"],
        ["Checkpoints", "Output"],
        ["Input", "Bounds", "Generators"],
        ["Proofs"],
        ["Transformations"],
        ["Cdcl"],
        ["Structure"],
        ["Search"],
        ["Papers", "Walk"],
        ["Lookahead"],
        ["Algorithms"],
        ["Questions"],
        ["Studies"],
        ["Kinds"],
    ];

    [Fact]
    public void No_folder_depends_on_one_above_it_and_no_search_on_another() =>
        Library.AssertOrdered(Rows, apart: ["Lookahead", "Cdcl", "Walk"]);

    [Fact]
    public void No_two_types_have_one_name() => Assert.Empty(Library.AmbiguousNames);

    [Fact]
    public void No_folder_is_crowded() => Assert.Empty(Library.CrowdedFolders);
}
