using System.Net.Sockets;

namespace Ppsz.Service.Storage;

/// <summary>
/// What a cluster's <c>postmaster.pid</c> says of its server. The file outlives a crash or a reboot, after which its
/// number may be any process's, and pg_ctl would take that one for the server.
/// </summary>
internal sealed class Postmaster(string data)
{
    public const string Port = "5432";

    private string PidFile => Path.Combine(data, "postmaster.pid");

    public string SocketDirectory => Line(4);

    /// <summary>A server in another container answers on its socket, though its number means nothing here.</summary>
    public bool IsRunning => MaySignal || (IsAboutThisCluster && SocketDirectory != "" && Answers);

    /// <summary>Whether the number is that of this cluster's server.</summary>
    public bool MaySignal =>
        IsAboutThisCluster && int.TryParse(Line(0), out var id)
        && PostgresPrograms.CommandLineOf(id).Contains($"postgres -D {Line(1)} ", StringComparison.Ordinal);

    /// <summary>A copy of a running cluster has the original's file, while a link is just another path.</summary>
    private bool IsAboutThisCluster => PostgresPrograms.IsSameDirectory(Line(1), data);

    private string SocketFile => Path.Combine(SocketDirectory, $".s.PGSQL.{Port}");

    private bool Answers
    {
        get
        {
            try
            {
                using var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
                socket.Connect(new UnixDomainSocketEndPoint(SocketFile));
                return true;
            }
            catch (SocketException)
            {
                return false;
            }
        }
    }

    /// <summary>Deletes a dead server's lock files. No new server starts while their number is in use.</summary>
    public void Forget(string sockets)
    {
        File.Delete(Path.Combine(sockets, $".s.PGSQL.{Port}.lock"));
        File.Delete(PidFile);
    }

    private string Line(int index) =>
        File.Exists(PidFile) ? File.ReadLines(PidFile).ElementAtOrDefault(index) ?? "" : "";
}
