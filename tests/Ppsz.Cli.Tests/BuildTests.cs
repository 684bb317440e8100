using System.IO.Compression;
using System.Net;
using System.Net.Sockets;
using System.Runtime.Intrinsics.X86;
using System.Text;
using Ppsz.Cli.Tests.Support;

namespace Ppsz.Cli.Tests;

/// <summary>The settings that decide whether a build works on a user's machine. It needs no network.</summary>
public sealed class BuildTests : IDisposable
{
    private readonly TempFolder folder = new();

    public static TheoryData<string, string, string> Levels => new()
    {
        { "RuntimeIdentifier=linux-x64", "", Avx512BW.IsSupported ? "x86-64-v4" : LevelWithoutAvx512 },
        { "RuntimeIdentifier=linux-x64", "DOTNET_EnableAVX512", LevelWithoutAvx512 },
        { "RuntimeIdentifier=linux-x64", "DOTNET_EnableAVX2", "x86-64-v2" },
        { "RuntimeIdentifier=linux-x64;IlcInstructionSet=x86-64-v2", "", "x86-64-v2" },
        { "RuntimeIdentifier=linux-arm64", "", "" },
    };

    private static string LevelWithoutAvx512 => Avx2.IsSupported ? "x86-64-v3" : "x86-64-v2";

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Levels))]
    public async Task Native_code_gets_the_widest_level_of_the_processor(string properties, string hidden, string level)
    {
        var exit = await ChildProcess.RunAsync(
            "dotnet",
            [
                "msbuild", Path.Combine(Checkout.Root, "src", "Ppsz.Cli"), "-t:ChooseInstructionSet",
                $"-p:{properties}", "-getProperty:IlcInstructionSet", "--disable-build-servers",
            ],
            hidden == "" ? [] : [$"{hidden}=0"]);
        Assert.Equal((0, level), (exit.Code, exit.Output.Trim()));
    }

    [Theory]
    [InlineData(true, "", "warning NU1901", "warning NU1902", "warning NU1903", "warning NU1904")]
    [InlineData(true, "true", "error NU1901", "error NU1902", "error NU1903", "error NU1904")]
    [InlineData(false, "true", "warning NU1900")]
    public async Task An_advisory_fails_a_build_only_on_request(bool hasAdvisories, string fails, params string[] lines)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        _ = ServeAdvisoriesAsync(listener, hasAdvisories);
        var exit = await ChildProcess.RunAsync(
            "dotnet",
            ["restore", WriteProject($"http://{listener.LocalEndpoint}"), "--disable-build-servers"],
            $"FailOnAdvisories={fails}",
            "CI=true",
            $"NUGET_HTTP_CACHE_PATH={folder.PathOf("cache")}");
        Assert.All(lines, line => Assert.Contains(line, exit.Output, StringComparison.Ordinal));
        Assert.Equal(lines[0].StartsWith("error", StringComparison.Ordinal), exit.Code != 0);
    }

    /// <summary>NuGet's protocol for advisories, with one of each severity for the package, or with no JSON.</summary>
    private static async Task ServeAdvisoriesAsync(TcpListener listener, bool hasAdvisories)
    {
        var root = $"http://{listener.LocalEndpoint}";
        var advisories = string.Join(',', Enumerable.Range(0, 4)
            .Select(severity => $$"""{"url": "{{root}}/{{severity}}", "severity": {{severity}}, "versions": "1.0"}"""));
        while (true)
        {
            using var client = await listener.AcceptTcpClientAsync();
            using var request = new StreamReader(client.GetStream());
            var body = (await request.ReadLineAsync())?.Split(' ')[1] switch
            {
                _ when !hasAdvisories => "Closed for maintenance",
                "/index.json" => $$"""
                    {"version": "3.0.0", "resources": [{"@id": "{{root}}/list", "@type": "VulnerabilityInfo/6.7.0"}]}
                    """,
                "/list" => $$"""[{"@name": "all", "@id": "{{root}}/all", "@updated": "2026-01-01T00:00:00Z"}]""",
                _ => $$"""{"flawed": [{{advisories}}]}""",
            };
            while (await request.ReadLineAsync() is { Length: > 0 })
            {
                // The headers do not matter.
            }

            await client.GetStream().WriteAsync(Encoding.UTF8.GetBytes($"HTTP/1.0 200 OK\r\n\r\n{body}"));
        }
    }

    /// <summary>A project with the checkout's settings and one package, from a feed of its own.</summary>
    private string WriteProject(string auditSource)
    {
        folder.Write("package/flawed.nuspec", """
            <package><metadata>
              <id>flawed</id><version>1.0.0</version><authors>a</authors><description>d</description>
            </metadata></package>
            """);
        var feed = Directory.CreateDirectory(folder.PathOf("feed")).FullName;
        ZipFile.CreateFromDirectory(folder.PathOf("package"), Path.Combine(feed, "flawed.1.0.0.nupkg"));
        folder.Write("nuget.config", $"""
            <configuration>
              <packageSources><clear /><add key="feed" value="{feed}" /></packageSources>
              <auditSources>
                <clear /><add key="audit" value="{auditSource}/index.json" allowInsecureConnections="true" />
              </auditSources>
            </configuration>
            """);
        folder.Write("Directory.Build.props", $"""
            <Project>
              <Import Project="{Checkout.Root}/Directory.Build.props" />
              <PropertyGroup>
                <ArtifactsPath>{folder.PathOf("artifacts")}</ArtifactsPath>
                <RestorePackagesPath>{folder.PathOf("packages")}</RestorePackagesPath>
              </PropertyGroup>
            </Project>
            """);
        return folder.Write("user.csproj", """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><UseAppHost>false</UseAppHost></PropertyGroup>
              <ItemGroup><PackageReference Include="flawed" Version="1.0.0" /></ItemGroup>
            </Project>
            """);
    }
}
