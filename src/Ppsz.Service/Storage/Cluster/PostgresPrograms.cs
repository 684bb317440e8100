using System.Diagnostics;
using Ppsz.Service.Settings;

namespace Ppsz.Service.Storage;

/// <summary>Runs PostgreSQL's programs. They refuse to run as root, so root runs them as <c>postgres</c>.</summary>
internal sealed class PostgresPrograms
{
    private readonly string directory;

    /// <param name="version">The major version that made the cluster, or null for the newest that is installed.</param>
    public PostgresPrograms(string? version) =>
        directory = Candidates(version).FirstOrDefault(folder => File.Exists(Path.Combine(folder, "pg_ctl")))
            ?? throw new StartupException(
                "PostgreSQL's server programs are not installed. Install them (apt-get install postgresql, "
                + "dnf install postgresql-server, brew install postgresql@17), or set ConnectionStrings__Postgres.");

    /// <summary>The account that the server runs under, if it is not ours.</summary>
    private static string? Account => Environment.IsPrivilegedProcess ? "postgres" : null;

    /// <summary>Lets the server's account pass through a directory of ours, though not list it.</summary>
    public static void LetPass(string path)
    {
        if (Account is not null && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, File.GetUnixFileMode(path) | UnixFileMode.OtherExecute);
        }
    }

    /// <summary>Makes a directory that only the server's account can enter.</summary>
    public static void CreateOwnDirectory(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            throw new StartupException("The private database needs Linux or macOS. Set ConnectionStrings__Postgres.");
        }

        Directory.CreateDirectory(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        if (Account is not null && Execute("chown", null, [Account, path]) is (not 0, var output))
        {
            throw new StartupException($"As root, the private database needs an account named {Account}. {output}");
        }

        if (Execute("test", Account, ["-w", path]).ExitCode != 0)
        {
            throw new StartupException(
                $"The account {Account ?? Environment.UserName} cannot reach {path}. Set Ppsz__DataDirectory to a "
                + "place whose parents it may enter, such as /var/lib/ppsz.");
        }
    }

    public static bool IsSameDirectory(string one, string other) =>
        one == other || Execute("test", null, [one, "-ef", other]).ExitCode == 0;

    /// <summary>A process's program and arguments with spaces between them, or nothing if it is not there.</summary>
    public static string CommandLineOf(int id)
    {
        try
        {
            // A container often has no ps.
            return OperatingSystem.IsLinux()
                ? File.ReadAllText($"/proc/{id}/cmdline").Replace('\0', ' ')
                : Execute("ps", null, ["-ww", "-o", "args=", "-p", $"{id}"]).Output;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }

    public void Run(string program, params string[] arguments)
    {
        if (Execute(Path.Combine(directory, program), Account, arguments) is (not 0, var output))
        {
            throw new StartupException($"{program} {string.Join(' ', arguments)} failed. {output}");
        }
    }

    private static (int ExitCode, string Output) Execute(string program, string? account, string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            UserName = account,
            WorkingDirectory = "/",
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "C" },
        })!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd() + errors.Result;
        process.WaitForExit();
        return (process.ExitCode, output.Trim());
    }

    /// <summary>
    /// Where Debian, the PostgreSQL project's RPMs and Homebrew keep each version, and then the PATH.
    /// </summary>
    private static IEnumerable<string> Candidates(string? version)
    {
        (string Parent, string Prefix)[] layouts =
        [
            ("/usr/lib/postgresql", ""), ("/usr", "pgsql-"),
            ("/opt/homebrew/opt", "postgresql@"), ("/usr/local/opt", "postgresql@"),
        ];
        return layouts.Where(layout => Directory.Exists(layout.Parent))
            .SelectMany(
                layout => Directory.GetDirectories(layout.Parent, layout.Prefix + (version ?? "??")).OrderDescending())
            .Select(folder => Path.Combine(folder, "bin"))
            .Concat(
                (Environment.GetEnvironmentVariable("PATH") ?? "").Split(':', StringSplitOptions.RemoveEmptyEntries));
    }
}
