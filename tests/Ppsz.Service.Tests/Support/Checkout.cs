namespace Ppsz.Service.Tests.Support;

internal static class Checkout
{
    /// <summary>The tests run in artifacts/bin/Ppsz.Service.Tests/&lt;configuration&gt;.</summary>
    public static string PathOf(string relative) =>
        Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../..", relative));
}
