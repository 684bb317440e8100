using Ppsz.Service.Sets;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Tests;

public sealed class SetCallbackTests(TestCluster cluster)
{
    [Fact]
    public async Task A_cancelled_set_queues_its_callbacks_in_a_few_round_trips_and_each_is_posted()
    {
        const int Jobs = 20;
        await using var receiver = await Receiver.StartAsync(_ => Task.CompletedTask);
        var database = await cluster.NewDatabaseAsync();
        await using var sender = await database.StartAsync(
            "Ppsz__Role=api", $"Ppsz__Callbacks__AllowedOrigins__0={receiver.Origin}",
            "Ppsz__Callbacks__Secret=a secret that only the tests use");
        using var node = new Node(database);
        var set = new SetRow { Owner = "", Algorithms = [], Refused = [] };
        JobRow[] jobs = [.. Enumerable.Range(0, Jobs).Select(_ => Node.NewJob(callback: receiver.Origin, set: set.Id))];
        await node.Jobs.AddAsync([new([.. jobs], () => new MemoryStream())], Jobs, set, default);

        Assert.InRange(await RoundTrips.OfAsync(() => node.Get<SetCommands>().CancelAsync(set.Id)), 1, Jobs - 1);
        var deliveries = await Task.WhenAll(jobs.Select(_ => receiver.NextAsync()));
        Assert.Equal(
            jobs.Select(job => $"{job.Id}").Order(),
            deliveries.Select(delivery => delivery.Headers["X-Ppsz-Delivery"].Split('.')[0]).Order());
    }
}
