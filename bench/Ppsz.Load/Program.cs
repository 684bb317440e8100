using Ppsz.Load;

Dictionary<string, string?> given = new()
{
    ["seed"] = "1",
    ["service"] = null,
    ["peer"] = null,
    ["ppsz"] = "ppsz",
    ["formula"] = null,
};

// Each scenario has a size, which `name=size` changes. One that returns a figure is compared with the peer's.
(string Name, int Size, string Meaning, Func<Deployment, int, Task> Run)[] scenarios =
[
    ("latency", 300, "small jobs, one after the other, from submit to answer", Traffic.LatencyAsync),
    ("throughput", 5000, "small jobs from eight clients, as fast as they are accepted", Traffic.ThroughputAsync),
    ("start", 5, "starts on a database that exists, until /readyz answers", Starts.ReadyAsync),
    ("first", 10, "hard jobs from the moment that /readyz answers, beside the command",
        (deployment, count) => Starts.FirstJobsAsync(deployment, count, given["ppsz"]!)),
    ("streams", 500, "open event streams, and the database connections under them", Traffic.StreamsAsync),
    ("listing", 100_000, "stored jobs, and the time to list a page", Traffic.ListingAsync),
    ("cancel", 1000, "files in a set of two algorithms, and the time to cancel and delete it", LargeSets.CancelAsync),
    ("sets", 50, "finished sets of 2,000 jobs, and the time to list them", LargeSets.ListAsync),
    ("turns", 8, "endless jobs on two workers, and the time of a small job among them", LongJobs.TurnsAsync),
    ("takeover", 1500, "variables in a job whose worker is stopped and then killed", LongJobs.TakeoverAsync),
    ("shards", 430, "variables in an unsatisfiable job, on one worker process and on two",
        (deployment, variables) => LongJobs.ShardsAsync(
            deployment, given["formula"] is { } path ? File.ReadAllBytes(path) : Requests.Random3Sat(variables, 1))),
    ("estimate", 15, "unsatisfiable jobs, and how far off their time estimates were", LongJobs.EstimateAsync),
    ("soak", 300, "random faults under mixed jobs, whose results must not change",
        (deployment, count) => new Soak(deployment, int.Parse(given["seed"]!, provider: null)).RunAsync(count)),
];

foreach (var argument in args.DefaultIfEmpty(""))
{
    var parts = argument.Split('=', 2);
    if (parts is [var key, var value] && given.ContainsKey(key) && (key != "seed" || int.TryParse(value, out _)))
    {
        given[key] = value;
        continue;
    }

    var (name, size, _, run) = Array.Find(scenarios, scenario => scenario.Name == parts[0]);
    if (run is null || (parts is [_, var number] && !int.TryParse(number, out size)) || size < 1)
    {
        Console.Error.WriteLine("""
            Usage: Ppsz.Load [seed=NUMBER] [service=PROGRAM] [peer=PROGRAM] [ppsz=PROGRAM] [formula=FILE] SCENARIO[=SIZE]...
            service and peer start the service and another release of it, as run.sh does. ppsz is the command.
            formula takes the place of the generated one in the scenario shards.
            Each scenario starts its own service processes and database on loopback.
            """);
        Array.ForEach(scenarios, each => Console.Error.WriteLine($"  {each.Name + "=" + each.Size,-17} {each.Meaning}"));
        return 1;
    }

    try
    {
        Console.WriteLine($"{name}:");
        if (await RunAsync(given["service"]) is { } ours && given["peer"] is { } peer)
        {
            Console.WriteLine($"{name}, the peer:");
            Console.WriteLine($"  ours / the peer's: {ours / await RunAsync(peer):0.00}");
        }
    }
    catch (Exception error)
    {
        // Left unhandled, it could end this process before the deployment has stopped the ones that it started.
        Console.Error.WriteLine(error);
        return 1;
    }

    async Task<double?> RunAsync(string? program)
    {
        await using var deployment = new Deployment(program);
        var running = run(deployment, size);
        await running;
        return running is Task<double> figure ? await figure : null;
    }
}

return 0;
