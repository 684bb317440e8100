using System.Diagnostics;

namespace Ppsz.Service.Tests;

public sealed class ToolPackageTests
{
    [Fact]
    public async Task The_service_installs_as_a_tool_and_solves_outside_the_checkout()
    {
        var folder = Directory.CreateTempSubdirectory("ppsz-tool-").FullName;
        var configuration = new DirectoryInfo(AppContext.BaseDirectory).Name == "release" ? "Release" : "Debug";
        await DotnetAsync(
            folder, "pack", Checkout.PathOf("src/Ppsz.Service"), "-c", configuration, "--no-build", "-o", "packages");
        await DotnetAsync(folder, "tool", "install", "Ppsz.Service", "--source", "packages", "--tool-path", "tools");

        var tool = new ProcessStartInfo(Path.Combine(folder, "tools", "ppsz-service")) { WorkingDirectory = "/" };
        await using (var service = await ServiceProcess.StartAsync(tool))
        {
            Assert.Equal(Samples.TinyModel, (await service.Http.SolveAsync(Samples.Tiny))["result.model"]);
            var page = await File.ReadAllTextAsync(Checkout.PathOf("src/Ppsz.Service/wwwroot/index.html"));
            Assert.Equal(page, (await service.Http.ReadAsync("/")).Text);
            Assert.Contains("swagger-ui", (await service.Http.ReadAsync("/swagger")).Text);
        }

        Directory.Delete(folder, recursive: true);
    }

    private static async Task DotnetAsync(string folder, params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
        };
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        using var dotnet = Process.Start(start)!;
        var output = await dotnet.StandardOutput.ReadToEndAsync().WaitAsync(Eventually.Patience);
        await dotnet.WaitForExitAsync();
        Assert.True(dotnet.ExitCode == 0, output);
    }
}
