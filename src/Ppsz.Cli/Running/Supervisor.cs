using System.Diagnostics;
using System.Runtime.InteropServices;
using Ppsz.Cli.Printing;
using Ppsz.Core.Search;

namespace Ppsz.Cli.Running;

/// <summary>
/// Watches over a verb's work: keeps the time limit, hears Ctrl-C and SIGTERM, and draws the progress bar. The work
/// runs on another thread, so that a read that never returns can be left behind.
/// </summary>
internal sealed class Supervisor : IDisposable
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(250);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly CancellationTokenSource stop = new();
    private readonly PosixSignalRegistration[] signals;
    private readonly bool? showsProgress;
    private volatile bool isInterrupted;
    private bool hasAdvised;
    private TimeSpan nextDrawing = TimeSpan.FromSeconds(0.5);

    /// <param name="timeLimit">Seconds from now.</param>
    /// <param name="showsProgress">Null draws the bar only on a terminal.</param>
    public Supervisor(double? timeLimit = null, bool? showsProgress = null)
    {
        TimeLimit = timeLimit;
        this.showsProgress = showsProgress;
        signals =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Hear),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Hear),
        ];
    }

    /// <summary>Why <see cref="Await"/> cancelled its work: one of <see cref="StopReason"/>.</summary>
    public string Reason => isInterrupted ? StopReason.Cancelled : StopReason.TimeLimit;

    public TimeSpan Elapsed => clock.Elapsed;

    /// <summary>Seconds from the start. It may change between two calls of <see cref="Await"/>.</summary>
    public double? TimeLimit { get; set; }

    /// <summary>What the progress bar says after the elapsed time. The work sets it.</summary>
    public string Status { get; set; } = "reading";

    private bool ShowsProgress => showsProgress ?? !Console.IsErrorRedirected;

    /// <summary>Puts a search's progress in the bar. Its first advice also gets a line of its own.</summary>
    public void Show(SearchProgress progress)
    {
        Status = ProgressBar.Of(progress);
        if (progress.Advice is { } advice && ShowsProgress && !hasAdvised)
        {
            hasAdvised = true;
            Terminal.Note($"advice: {AdviceText.InFlags(advice)}");
        }
    }

    /// <summary>
    /// Runs <paramref name="work"/> and waits for it. After a stop, the work has a moment to return what it has.
    /// </summary>
    /// <exception cref="OperationCanceledException">It was stopped, and returned nothing.</exception>
    public T Await<T>(Func<CancellationToken, T> work, TimeSpan? grace = null)
    {
        var task = Task.Factory.StartNew(
            () => work(stop.Token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (Task.WaitAny([task], Glance) < 0 && !isInterrupted && !(Elapsed.TotalSeconds >= TimeLimit))
        {
            Draw();
        }

        if (!task.IsCompleted)
        {
            stop.Cancel();
            Task.WaitAny([task], grace ?? Grace);
        }

        Terminal.ClearStatus();
        return task.IsCompleted ? task.GetAwaiter().GetResult() : throw new OperationCanceledException();
    }

    public void Dispose()
    {
        Array.ForEach(signals, signal => signal.Dispose());
        stop.Dispose();
    }

    /// <summary>The first signal asks for an orderly stop, and a second one ends the process.</summary>
    private void Hear(PosixSignalContext signal) => (signal.Cancel, isInterrupted) = (!isInterrupted, true);

    private void Draw()
    {
        if (Elapsed >= nextDrawing && ShowsProgress)
        {
            nextDrawing = Elapsed + TimeSpan.FromSeconds(Console.IsErrorRedirected ? 1 : 0.1);
            Terminal.ShowStatus($"{ProgressBar.Duration(Elapsed.TotalSeconds)} {Status}");
        }
    }
}
