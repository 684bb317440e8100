using Ppsz.Cli.Tests.Support;

namespace Ppsz.Cli.Tests;

/// <summary>Runs deploy/install.sh with a PATH of stand-ins, so that it can install and download nothing.</summary>
public sealed class InstallScriptTests : IDisposable
{
    private const string Debian12 = "ID=debian VERSION_ID=12";
    private const string InstallsSdk = @"apt-get update.*\napt-get install .* dotnet-sdk-10\.0\n\z";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Debian12, @"\nwget .*/config/debian/12/packages-microsoft-prod\.deb\ndpkg -i .+\n")]
    [InlineData("ID=debian VERSION_ID=13", @"\nwget .*/config/debian/13/packages-microsoft-prod\.deb\ndpkg -i .+\n")]
    [InlineData("ID=ubuntu UBUNTU_CODENAME=jammy", @"\nadd-apt-repository -y ppa:dotnet/backports\n")]
    [InlineData("ID=ubuntu UBUNTU_CODENAME=noble", @"\A")]
    public async Task A_repository_is_added_first_where_the_system_has_no_sdk(string system, string commands)
    {
        var exit = await InstallAsync(system);
        Assert.True(exit.Code == 0, exit.Errors);
        Assert.Matches(commands + InstallsSdk, File.ReadAllText(folder.PathOf("log")));
    }

    [Fact]
    public async Task No_repository_is_added_if_apt_knows_the_sdk()
    {
        await InstallAsync(Debian12, ("apt-cache", "echo Package: dotnet-sdk-10.0"));
        Assert.Matches(@"\A" + InstallsSdk, File.ReadAllText(folder.PathOf("log")));
    }

    [Theory]
    [InlineData(0, @"\z")]
    [InlineData(1000, @"If only the rights were lacking.* sudo dpkg -i .*\n\z")]
    public async Task A_failure_names_the_manual_and_repeats_the_command_only_for_lack_of_rights(int user, string rest)
    {
        var exit = await InstallAsync(Debian12, ("wget", "exit 4"), ("id", $"echo {user}"));
        Assert.Equal(1, exit.Code);
        Assert.Matches(@"\nCould not install dotnet\.\n.*https://learn\.microsoft\.com/.*\n" + rest, exit.Errors);
    }

    private async Task<Exit> InstallAsync(string system, params (string Name, string Script)[] changes)
    {
        var (bin, log, sdks) = (folder.PathOf("bin"), folder.PathOf("log"), folder.PathOf("installed"));
        var record = $"echo \"${{0##*/}} $*\" >>'{log}'";
        (string Name, string Script)[] commands =
        [
            ("bash", "exec /bin/bash \"$@\""),
            ("env", "exec /usr/bin/env \"$@\""),
            ("sudo", "exec \"$@\""),
            ("id", "echo 0"),
            ("cat", $"echo '{system}'"),
            ("mktemp", "echo download"),
            ("rm", ""),
            ("apt-cache", "exit 100"),
            ("apt-get", $"{record}; case $* in *dotnet-sdk-10.0) : >'{sdks}' ;; esac"),
            ("add-apt-repository", record),
            ("wget", record),
            ("dpkg", record),
            ("dotnet", $"[ -e '{sdks}' ] && echo 10.0.100"),
            .. changes,
        ];
        foreach (var (name, script) in commands)
        {
            folder.Write($"bin/{name}", $"#!/bin/sh\n{script}\n");
        }

        await ChildProcess.RunAsync("chmod", ["-R", "+x", bin]);
        return await ChildProcess.RunAsync(
            "/bin/bash", [Path.Combine(Checkout.Root, "deploy", "install.sh"), "dotnet"], $"PATH={bin}", "BASH_ENV=");
    }
}
