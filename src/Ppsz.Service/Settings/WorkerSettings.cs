using System.ComponentModel.DataAnnotations;

namespace Ppsz.Service.Settings;

/// <summary>The <c>Ppsz:Workers</c> section.</summary>
internal sealed class WorkerSettings
{
    /// <summary>How many searches a process runs at once; 0 fills its cores.</summary>
    [Range(0, 1024)]
    public int Count { get; set; }

    [Range(1, 1024)]
    public int Threads { get; set; }

    [Range(0.1, 3600)]
    public double TurnSeconds { get; set; }

    [Range(0.1, 3600)]
    public double CheckpointSeconds { get; set; }

    [Range(2.0, 3600)]
    public double LeaseSeconds { get; set; }

    [Range(1, 1000)]
    public int MaxCrashes { get; set; }

    [Range(0.1, 86400)]
    public double MaxRefusalSeconds { get; set; }

    internal int Slots => Count > 0 ? Count : Math.Max(1, Environment.ProcessorCount / Threads);
}
