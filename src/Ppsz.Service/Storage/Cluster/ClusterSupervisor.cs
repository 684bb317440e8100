using System.ComponentModel;
using Ppsz.Service.Settings;

namespace Ppsz.Service.Storage;

/// <summary>
/// Starts the private cluster's server again when it has died. The server may have been adopted, and so be no child to
/// wait for. The rest of the service sees an outage like any other.
/// </summary>
internal sealed partial class ClusterSupervisor(PrivateCluster cluster, ILogger<ClusterSupervisor> logger)
    : BackgroundService
{
    private const int LongestPauseSeconds = 30;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (var seconds = 1; ; seconds = KeepRunning() ? 1 : Math.Min(2 * seconds, LongestPauseSeconds))
        {
            await Task.Delay(TimeSpan.FromSeconds(seconds), stoppingToken);
        }
    }

    private bool KeepRunning()
    {
        try
        {
            if (!cluster.IsRunning)
            {
                LogDied(cluster.LogFile);
                cluster.Revive();
                LogRevived();
            }

            return true;
        }
        catch (Exception error)
            when (error is StartupException or IOException or UnauthorizedAccessException or Win32Exception)
        {
            LogNotRevived(error.Message.ReplaceLineEndings(" "));
            return false;
        }
    }

    [LoggerMessage(LogLevel.Error, "The private database is not running, and is being restarted. Its log is {LogFile}")]
    private partial void LogDied(string logFile);

    [LoggerMessage(LogLevel.Information, "The private database is running again")]
    private partial void LogRevived();

    [LoggerMessage(LogLevel.Error, "The private database did not start, and will be tried again: {Cause}")]
    private partial void LogNotRevived(string cause);
}

internal static class ClusterServices
{
    /// <param name="services">The process's services.</param>
    /// <param name="cluster">Null if the database is not ours to run.</param>
    public static void AddSupervisorOf(this IServiceCollection services, PrivateCluster? cluster)
    {
        if (cluster is not null)
        {
            services.AddSingleton(cluster).AddHostedService<ClusterSupervisor>();
        }
    }
}
