namespace Ppsz.Service.Tests.Support;

/// <summary>A service on a database of its own, which several tests use one after the other.</summary>
public abstract class ServiceFixture(TestCluster cluster, params string[] settings) : IAsyncLifetime
{
    public TestDatabase Database { get; private set; } = null!;

    public ServiceProcess Process { get; private set; } = null!;

    public HttpClient Http => Process.Http;

    public async ValueTask InitializeAsync()
    {
        Database = await cluster.NewDatabaseAsync();
        Process = await Database.StartAsync(settings);
    }

    /// <summary>For a test that looks at whole tables: deletes the jobs and tickets of the tests before it.</summary>
    public async Task<TestDatabase> EmptiedAsync()
    {
        await Database.QueryAsync<object>(
            "DELETE FROM ppsz.jobs; DELETE FROM hangfire.jobqueue; DELETE FROM hangfire.job");
        return Database;
    }

    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return Process.DisposeAsync();
    }
}

/// <summary>With the default settings. In the collection of this name, no test may break it or fill it.</summary>
public sealed class SharedService(TestCluster cluster) : ServiceFixture(cluster, "Ppsz__Workers__Count=2");

/// <summary>Without workers, so a job waits until its test starts one.</summary>
public sealed class SharedApi(TestCluster cluster) : ServiceFixture(cluster, "Ppsz__Role=api");

[CollectionDefinition(nameof(SharedService))]
public sealed class SharedServiceTests : ICollectionFixture<SharedService>;
