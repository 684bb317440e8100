using System.Diagnostics.Metrics;
using System.Text.Json;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Scheduling;

/// <summary>
/// The service's instruments. Counters are this process's own; the queue's gauges are the same on every node.
/// </summary>
internal sealed class JobMetrics
{
    public const string MeterName = "Ppsz";

    private readonly Counter<long> ticks;
    private readonly Counter<long> finished;
    private readonly Counter<long> verdicts;
    private readonly Counter<long> lostWorkers;
    private readonly Histogram<double> wait;
    private readonly Gauge<int> depth;
    private readonly Gauge<int> running;
    private readonly Gauge<double> tickRate;
    private long ticksSinceSample;
    private long sampledAt = Environment.TickCount64;

    public JobMetrics(IMeterFactory meters)
    {
        var meter = meters.Create(MeterName);
        ticks = meter.CreateCounter<long>("ppsz.ticks", description: "Work done by this process.");
        tickRate = meter.CreateGauge<double>("ppsz.ticks_per_second", description: "This process's present speed.");
        finished = meter.CreateCounter<long>("ppsz.jobs.finished", description: "Jobs that ended here, by state.");
        verdicts = meter.CreateCounter<long>("ppsz.verdicts", description: "Jobs that completed here, by verdict.");
        lostWorkers = meter.CreateCounter<long>(
            "ppsz.workers.lost", description: "Searches taken from a silent worker.");
        depth = meter.CreateGauge<int>("ppsz.queue.depth", description: "Searches that wait for a turn.");
        running = meter.CreateGauge<int>("ppsz.searches.running", description: "Searches that a worker holds.");
        wait = meter.CreateHistogram<double>(
            "ppsz.queue.wait", "s", "How long a search waited for a turn.", tags: null,
            advice: new() { HistogramBucketBoundaries = [0.01, 0.05, 0.1, 0.5, 1, 5, 15, 60, 300, 3600] });
    }

    public void Worked(long count)
    {
        ticks.Add(count);
        Interlocked.Add(ref ticksSinceSample, count);
    }

    public void Waited(TimeSpan time) => wait.Record(Math.Max(0, time.TotalSeconds));

    public void LostWorker() => lostWorkers.Add(1);

    public void Finished(JobRow job)
    {
        finished.Add(1, Label("state", job.State));
        if (job is { State: JobState.Completed, Result: { } result })
        {
            verdicts.Add(1, Label("verdict", result.Verdict));
        }
    }

    public void Cancelled(int jobs) => finished.Add(jobs, Label("state", JobState.Cancelled));

    public void Sample(int waitingShards, int runningShards)
    {
        depth.Record(waitingShards);
        running.Record(runningShards);
        var now = Environment.TickCount64;
        tickRate.Record(Interlocked.Exchange(ref ticksSinceSample, 0) * 1000.0 / Math.Max(1, now - sampledAt));
        sampledAt = now;
    }

    private static KeyValuePair<string, object?> Label(string name, Enum value) =>
        new(name, JsonNamingPolicy.CamelCase.ConvertName(value.ToString()));
}
