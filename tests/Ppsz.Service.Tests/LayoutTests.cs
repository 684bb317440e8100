using Ppsz.Core.Tests.Architecture;
using Ppsz.Service.Settings;

namespace Ppsz.Service.Tests;

/// <summary>Holds the service to the table of folders in docs/design/architecture.md.</summary>
public sealed class LayoutTests
{
    private static readonly Layers Service = new(typeof(PpszSettings).Assembly);

    private static readonly string[][] Rows =
    [
        ["Settings"],
        ["Storage"],
        ["Memory", "Http"],
        ["Scheduling", "Uploads"],
        ["Workers", "Jobs"],
        ["Sets", "Callbacks"],
        ["Hosting"],
    ];

    [Fact]
    public void No_folder_depends_on_one_above_it() => Service.AssertOrdered(Rows);

    [Fact]
    public void No_two_types_have_one_name() => Assert.Empty(Service.AmbiguousNames);

    [Fact]
    public void No_folder_is_crowded() => Assert.Empty(Service.CrowdedFolders);
}
