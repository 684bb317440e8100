using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using Ppsz.Cli.Tests.Support;
using static Ppsz.Cli.Tests.Support.Checkout;

namespace Ppsz.Cli.Tests;

/// <summary>
/// Packs what has been built, installs it outside the checkout, and makes it do its main job. It needs no network.
/// </summary>
public sealed partial class PackageTests : IDisposable
{
    // No package of this version can be in any cache.
    private readonly string version = $"0.0.0-test{Guid.NewGuid():N}";
    private readonly TempFolder folder = new();

    private string Feed => folder.PathOf("feed");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_library_runs_the_example_of_its_manual()
    {
        await PackAsync("Ppsz.Core");
        using (var package = ZipFile.OpenRead(Directory.GetFiles(Feed).Single()))
        {
            Assert.NotNull(package.GetEntry("lib/net10.0/Ppsz.Core.xml"));
        }

        folder.Write(
            "user/Program.cs",
            CSharpBlock().Match(File.ReadAllText(Path.Combine(Root, "docs", "library.md"))).Groups[1].Value);
        var project = folder.Write("user/user.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <NuGetAudit>false</NuGetAudit>
                <RestoreSources>{Feed};{await PackageCacheAsync()}</RestoreSources>
                <RestorePackagesPath>{folder.PathOf("packages")}</RestorePackagesPath>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="Ppsz.Core" Version="{version}" />
              </ItemGroup>
            </Project>
            """);
        await DotnetAsync("build", project, "-o", folder.PathOf("built"), "--disable-build-servers");

        var program = folder.PathOf("built/user.dll");
        Assert.EndsWith(
            "s UNSATISFIABLE\nc the proof is verified\n",
            await DotnetAsync(program, Unsatisfiable),
            StringComparison.Ordinal);
        Assert.EndsWith("v 1 2 -3 0\n", await DotnetAsync(program, Fixture("clean.cnf.xz")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_command_line_tool_solves_and_checks()
    {
        var (ppsz, proof) = (await InstallAsync("Ppsz.Cli", "ppsz"), folder.PathOf("proof"));
        Assert.Equal(10, (await ChildProcess.RunAsync(ppsz, ["solve", Fixture("clean.cnf.zst")])).Code);
        Assert.Equal(20, (await ChildProcess.RunAsync(ppsz, ["solve", Unsatisfiable, "--proof", proof])).Code);
        Assert.Equal(0, (await ChildProcess.RunAsync(ppsz, ["check", Unsatisfiable, "--proof", proof])).Code);
    }

    [Fact]
    public async Task The_service_tool_solves_a_job_and_serves_its_pages()
    {
        var tool = await InstallAsync("Ppsz.Service", "ppsz-service");
        var data = Directory.CreateTempSubdirectory("ppsz-test-");
        using var service = new ChildProcess(
            tool, ["--urls", "http://127.0.0.1:0"], $"Ppsz__DataDirectory={data}", "ConnectionStrings__Postgres=");
        try
        {
            await service.SeeAsync("Application started");
            var address = ListeningAddress().Match(service.Output).Value;
            Assert.EndsWith(
                "v 1 2 -3 0\n",
                (await PpszProcess.RunAsync("solve", Fixture("clean.cnf"), "--server", address)).Output,
                StringComparison.Ordinal);

            using var http = new HttpClient();
            Assert.Equal(
                File.ReadAllText(Path.Combine(Root, "src", "Ppsz.Service", "wwwroot", "index.html")),
                await http.GetStringAsync(address, TestContext.Current.CancellationToken));
            (string, string)[] pages = [("swagger", "swagger-ui"), ("examples/petersen.cnf", "p cnf")];
            foreach (var (path, text) in pages)
            {
                var page = await http.GetStringAsync($"{address}/{path}", TestContext.Current.CancellationToken);
                Assert.Contains(text, page, StringComparison.Ordinal);
            }
        }
        finally
        {
            await service.SignalAsync("TERM");
            await service.EndAsync();
            data.Delete(recursive: true);
        }
    }

    private static async Task<string> DotnetAsync(params string[] arguments)
    {
        var exit = await ChildProcess.RunAsync("dotnet", arguments);
        Assert.True(exit.Code == 0, $"dotnet {string.Join(' ', arguments)}\n{exit.Output}\n{exit.Errors}");
        return exit.Output;
    }

    /// <summary>Where the build has put the library's own dependencies.</summary>
    private static async Task<string> PackageCacheAsync() =>
        (await DotnetAsync("msbuild", Path.Combine(Root, "src", "Ppsz.Core"), "-getProperty:NuGetPackageRoot")).Trim();

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CSharpBlock();

    [GeneratedRegex(@"http://127\.0\.0\.1:[1-9][0-9]*")]
    private static partial Regex ListeningAddress();

    private Task<string> PackAsync(string project) => DotnetAsync(
        "pack",
        Path.Combine(Root, "src", project),
        "--no-build",
        "--disable-build-servers",
        $"--configuration={CultureInfo.InvariantCulture.TextInfo.ToTitleCase(Configuration)}",
        $"--output={Feed}",
        $"-p:PackageVersion={version}",
        $"-p:NuspecOutputPath={folder.PathOf("nuspec")}");

    private async Task<string> InstallAsync(string package, string command)
    {
        await PackAsync(package);
        await DotnetAsync(
            "tool", "install", package, "--version", version, "--source", Feed, "--tool-path", folder.PathOf("tools"));
        return folder.PathOf($"tools/{command}");
    }
}
