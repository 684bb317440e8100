using Hangfire;
using Hangfire.PostgreSql;
using Microsoft.Extensions.DependencyInjection;
using Ppsz.Service.Memory;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Sets;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Tests.Support;

/// <summary>The parts of a node inside the test's own process, with nothing running by itself.</summary>
internal sealed class Node(TestDatabase tables) : IDisposable
{
    private readonly ServiceProvider parts = new ServiceCollection().AddMetrics().AddLogging()
        .AddSingleton(_ => new Database(tables.ConnectionString))
        .AddSingleton<JobStorage>(parts =>
            new PostgreSqlStorage(parts.GetRequiredService<Database>(), new() { PrepareSchemaIfNecessary = false }))
        .AddSingleton(new WorkerSettings { LeaseSeconds = 3600, TurnSeconds = 3600 })
        .AddSingleton(new MemoryRoom(1L << 30))
        .AddSingleton<JobMetrics>().AddSingleton<WorkNotifications>().AddSingleton<Tickets>()
        .AddSingleton<CallbackQueue>()
        .AddSingleton<JobStore>().AddSingleton<Scheduler>().AddSingleton<SetCommands>()
        .BuildServiceProvider();

    public JobStore Jobs => Get<JobStore>();

    public TestDatabase Tables => tables;

    /// <summary>On a new database.</summary>
    public static async Task<Node> CreateAsync(TestCluster cluster) => new(await cluster.NewDatabaseAsync());

    public static JobRow NewJob(int? shards = null, string? callback = null, Guid? set = null) => new()
    {
        Owner = "",
        Formula = new(1, 1, 1, 1, ""),
        Upload = Blob.Empty(),
        Warnings = [],
        Options = new() { Shards = shards },
        Callback = callback,
        SetId = set,
    };

    public T Get<T>()
        where T : notnull => parts.GetRequiredService<T>();

    public Task<T?> QueryAsync<T>(string sql) => tables.QueryAsync<T>(sql);

    public async Task<Guid> AddAsync(JobRow job, bool hasClientLeft = false)
    {
        await Jobs.AddAsync([new([job], () => new MemoryStream())], int.MaxValue, set: null, new(hasClientLeft));
        return job.Id;
    }

    public void Dispose() => parts.Dispose();
}
