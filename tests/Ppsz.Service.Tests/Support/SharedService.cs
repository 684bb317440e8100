namespace Ppsz.Service.Tests.Support;

/// <summary>One service with the default settings, for the tests that neither break nor fill it.</summary>
public sealed class SharedService(TestCluster cluster) : IAsyncLifetime
{
    public TestDatabase Database { get; private set; } = null!;

    public ServiceProcess Process { get; private set; } = null!;

    public HttpClient Http => Process.Http;

    public async ValueTask InitializeAsync()
    {
        Database = await cluster.NewDatabaseAsync();
        Process = await Database.StartAsync("Ppsz__Workers__Count=2");
    }

    public ValueTask DisposeAsync() => Process.DisposeAsync();
}

[CollectionDefinition(nameof(SharedService))]
public sealed class SharedServiceTests : ICollectionFixture<SharedService>;
