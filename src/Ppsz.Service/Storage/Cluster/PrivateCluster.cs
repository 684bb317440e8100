using System.Text.RegularExpressions;
using Ppsz.Service.Settings;

namespace Ppsz.Service.Storage;

/// <summary>
/// The PostgreSQL server of a service without a connection string. It has no TCP port, only a socket in a private
/// directory. A process adopts a server that is already running, and the last process to leave stops it.
/// </summary>
internal sealed partial class PrivateCluster : IDisposable
{
    private const string User = "ppsz";

    private readonly string root;
    private readonly string data;
    private readonly string sockets;
    private readonly PostgresPrograms programs;
    private readonly Postmaster server;
    private readonly FileStream membership;

    private PrivateCluster(string root)
    {
        this.root = root;
        data = Path.Combine(root, "postgres");
        server = new Postmaster(data);
        Directory.CreateDirectory(root);
        PostgresPrograms.LetPass(root);
        using var turn = WaitForTurn();
        var versionFile = Path.Combine(data, "PG_VERSION");
        programs = new PostgresPrograms(File.Exists(versionFile) ? File.ReadAllText(versionFile).Trim() : null);
        if (!Directory.Exists(data))
        {
            Create();
        }

        var isRunning = server.IsRunning;
        sockets = isRunning ? server.SocketDirectory : SocketsOfMembers() ?? NewSockets();
        if (!isRunning)
        {
            StartServer();
        }

        ConnectionString = $"Host={sockets};Username={User};Database=postgres";
        WriteEnvironment();
        membership = new FileStream(MembersFile, FileMode.OpenOrCreate, FileAccess.Read, FileShare.Read);
    }

    public string ConnectionString { get; }

    /// <summary>A shell script that points psql, pg_dump and pg_restore at the server.</summary>
    public string EnvironmentFile => Path.Combine(root, "postgres.env");

    public string LogFile => Path.Combine(data, "server.log");

    public bool IsRunning => server.IsRunning;

    private string MembersFile => Path.Combine(root, "members.lock");

    /// <param name="directory">Where the cluster lives; empty for the default.</param>
    public static PrivateCluster Join(string directory)
    {
        var root = directory.Length > 0 ? Path.GetFullPath(directory) : DefaultDirectory();
        try
        {
            return new PrivateCluster(root);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StartupException(
                $"The private database cannot use {root}; set Ppsz__DataDirectory. {error.Message}");
        }
    }

    public void StartServer()
    {
        PostgresPrograms.CreateOwnDirectory(sockets);
        server.Forget(sockets);
        programs.Run(
            "pg_ctl", "start", "-w", "-t", "600", "-D", data, "-l", LogFile,
            "-o", $"-c listen_addresses= -p {Postmaster.Port} -k '{sockets}'");
    }

    /// <summary>Starts a server that has died, on the same socket, unless another process has done so.</summary>
    public void Revive()
    {
        using var turn = WaitForTurn();
        if (!Directory.Exists(data))
        {
            throw new DirectoryNotFoundException($"{data} is gone.");
        }

        if (!server.IsRunning)
        {
            StartServer();
        }
    }

    public void StopServer()
    {
        programs.Run("pg_ctl", "stop", "-w", "-m", "fast", "-D", data);
        if (!PostgresPrograms.IsSameDirectory(sockets, data))
        {
            Directory.Delete(sockets);
        }
    }

    public void Dispose()
    {
        using var turn = WaitForTurn();
        membership.Dispose();
        using var alone = TryLock(MembersFile);
        if (alone is not null && server.MaySignal)
        {
            StopServer();
        }
    }

    // The postgres account cannot enter root's home.
    private static string DefaultDirectory() => Path.Combine(
        Environment.IsPrivilegedProcess
            ? "/var/lib"
            : Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "ppsz");

    /// <summary>A socket's path has at most 103 bytes on some systems, and commas or quotes would split it.</summary>
    [GeneratedRegex("^[A-Za-z0-9_./-]{1,84}$")]
    private static partial Regex FitsSocket();

    [GeneratedRegex("PGHOST='([^']+)' ")]
    private static partial Regex HostInEnvironment();

    private static FileStream? TryLock(string path)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }

    private string NewSockets() =>
        FitsSocket().IsMatch(data) ? data : Directory.CreateTempSubdirectory("ppsz-").FullName;

    /// <summary>Processes that have outlived their server go on looking for it in the same place.</summary>
    private string? SocketsOfMembers()
    {
        using var alone = TryLock(MembersFile);
        return alone is null && File.Exists(EnvironmentFile)
            && HostInEnvironment().Match(File.ReadAllText(EnvironmentFile)) is { Success: true } host
                ? host.Groups[1].Value
                : null;
    }

    /// <summary>Where the data directory's path does not suit a socket, the place changes with each start.</summary>
    private void WriteEnvironment()
    {
        var host = sockets.Replace("'", @"'\''", StringComparison.Ordinal);
        File.WriteAllText(
            EnvironmentFile, $"export PGHOST='{host}' PGPORT={Postmaster.Port} PGUSER={User} PGDATABASE=postgres\n");
    }

    /// <summary>Only one process at a time may create, start or stop the server.</summary>
    private FileStream WaitForTurn()
    {
        FileStream? turn;
        while ((turn = TryLock(Path.Combine(root, "setup.lock"))) is null)
        {
            Thread.Sleep(50);
        }

        return turn;
    }

    /// <summary>Builds the cluster aside, so that one that was interrupted is never taken for a whole one.</summary>
    private void Create()
    {
        var draft = data + ".new";
        if (Directory.Exists(draft))
        {
            Directory.Delete(draft, recursive: true);
        }

        PostgresPrograms.CreateOwnDirectory(draft);
        programs.Run("initdb", "-D", draft, "-U", User, "-E", "UTF8", "--no-locale", "--auth=peer");
        File.WriteAllText(Path.Combine(draft, "pg_hba.conf"), $"local all {User} peer map=ppsz\n");
        File.WriteAllText(Path.Combine(draft, "pg_ident.conf"), $"ppsz \"{Environment.UserName}\" {User}\n");
        Directory.Move(draft, data);
    }
}
