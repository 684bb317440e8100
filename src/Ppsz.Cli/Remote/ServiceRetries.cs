using System.Diagnostics;
using System.Net.Sockets;
using Ppsz.Cli.Printing;
using Ppsz.Cli.Running;

namespace Ppsz.Cli.Remote;

/// <summary>Calls a service. When the service restarts or is down, it waits and goes on.</summary>
internal sealed class ServiceRetries(ServiceClient service, Supervisor supervisor)
{
    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan FarewellTime = TimeSpan.FromSeconds(5);

    // How long the present outage has lasted.
    private readonly Stopwatch outage = new();

    /// <summary>One try at cancelling what is at <paramref name="address"/>, after Ctrl-C.</summary>
    public static T Cancel<T>(Func<CancellationToken, Task<T>> cancel, string address, TimeSpan? time = null)
    {
        try
        {
            using var farewell = new CancellationTokenSource(time ?? FarewellTime);
            return cancel(farewell.Token).GetAwaiter().GetResult();
        }
        catch (Exception error) when (IsOutage(error))
        {
            throw new UsageException($"{address} could not be cancelled, and may go on. {error.Message}");
        }
    }

    /// <summary>Ends the outage in the middle of a long call.</summary>
    public void HasAnswered() => outage.Reset();

    /// <summary>
    /// Tries until there is an answer. An address that has never answered is more likely wrong than down.
    /// </summary>
    public T Persist<T>(Func<CancellationToken, Task<T>> attempt, string address) => supervisor.Await(
        stop =>
        {
            for (outage.Reset(); ; outage.Start())
            {
                stop.ThrowIfCancellationRequested();
                try
                {
                    return attempt(stop).GetAwaiter().GetResult();
                }
                catch (Exception error) when (IsOutage(error))
                {
                    stop.ThrowIfCancellationRequested();
                    if (!service.HasConnected || outage.Elapsed > LongestOutage)
                    {
                        throw new UsageException($"Cannot reach {address}: {error.GetBaseException().Message}");
                    }

                    // A queued or paused job is silent for long, which is no cause for alarm.
                    if (!outage.IsRunning && error is not OperationCanceledException)
                    {
                        Terminal.Note($"Trying {address} again: {error.GetBaseException().Message}");
                    }

                    supervisor.Status = "reconnecting";
                    var pause = (error as OutageException)?.RetryAfter
                        ?? TimeSpan.FromMilliseconds(250) + (outage.Elapsed / 4);
                    stop.WaitHandle.WaitOne(pause < LongestPause ? pause : LongestPause);
                }
            }
        },
        grace: FarewellTime);

    private static bool IsOutage(Exception error) =>
        error is OutageException or HttpRequestException or HttpIOException or OperationCanceledException
            or IOException { InnerException: SocketException };
}
