using Ppsz.Load;

// Each scenario has a size, which `name=size` changes.
(string Name, int Size, string Meaning, Func<Deployment, int, Task> Run)[] scenarios =
[
    ("latency", 300, "small jobs, one after the other, from submit to answer", Traffic.LatencyAsync),
    ("throughput", 5000, "small jobs from eight clients, as fast as they are accepted", Traffic.ThroughputAsync),
    ("streams", 500, "open event streams, and the database connections under them", Traffic.StreamsAsync),
    ("listing", 100_000, "stored jobs, and the time to list a page", Traffic.ListingAsync),
    ("turns", 8, "endless jobs on two workers, and the time of a small job among them", LongJobs.TurnsAsync),
    ("takeover", 1500, "variables in a job whose worker is stopped and then killed", LongJobs.TakeoverAsync),
    ("shards", 390, "variables in an unsatisfiable job, on one worker process and on two", LongJobs.ShardsAsync),
    ("estimate", 15, "unsatisfiable jobs, and how far off their time estimates were", LongJobs.EstimateAsync),
];

var chosen = args.Select(argument => argument.Split('=', 2))
    .Select(parts => (Scenario: Array.Find(scenarios, scenario => scenario.Name == parts[0]), Size: parts.ElementAtOrDefault(1)))
    .ToList();
if (chosen.Count == 0 || chosen.Exists(choice => choice.Scenario.Run is null || !uint.TryParse(choice.Size ?? "1", out _)))
{
    Console.Error.WriteLine("Usage: Ppsz.Load SCENARIO[=SIZE]...\nEach starts its own service processes and database on loopback.\n");
    Array.ForEach(scenarios, scenario => Console.Error.WriteLine($"  {$"{scenario.Name}={scenario.Size}",-17} {scenario.Meaning}"));
    return 1;
}

foreach (var (scenario, size) in chosen)
{
    Console.WriteLine($"{scenario.Name}:");
    await using var deployment = new Deployment();
    await scenario.Run(deployment, int.TryParse(size, out var given) ? given : scenario.Size);
}

return 0;
