using Npgsql;
using Ppsz.Service.Storage;

[assembly: AssemblyFixture(typeof(TestCluster))]

// While one test waits, another has the cores. Many more at once would use up the server's connections.
[assembly: Xunit.v3.Parallelization(MaxThreads = 3)]

namespace Ppsz.Service.Tests.Support;

/// <summary>A real PostgreSQL server. The tests share one, and each has a database of its own in it.</summary>
public sealed class TestCluster : IDisposable
{
    private readonly string directory = Directory.CreateTempSubdirectory("ppsz-test-").FullName;
    private readonly Lazy<Task<string>> template;

    public TestCluster()
    {
        Server = PrivateCluster.Join(directory);
        template = new(MakeTemplateAsync);
    }

    internal PrivateCluster Server { get; }

    /// <summary>A copy of one in which a real service has made the tables.</summary>
    public async Task<TestDatabase> NewDatabaseAsync() => await CopyAsync(await template.Value, NewName());

    public Task<TestDatabase> NewEmptyDatabaseAsync() => CopyAsync("template0", NewName());

    /// <summary>A new database whose owner is no superuser, and logs in with a password.</summary>
    public async Task<TestDatabase> NewOwnedDatabaseAsync(string user, string password)
    {
        await File.AppendAllTextAsync(
            Path.Combine(directory, "postgres", "pg_hba.conf"), $"local all {user} scram-sha-256\n");
        var administrator = new TestDatabase(Server.ConnectionString);
        await administrator.QueryAsync<object>(
            $"CREATE ROLE {user} LOGIN PASSWORD '{password}'; SELECT pg_reload_conf()");
        await administrator.QueryAsync<object>($"CREATE DATABASE {user} OWNER {user}");
        return new TestDatabase($"{Server.ConnectionString};Database={user};Username={user};Password={password}");
    }

    /// <summary>A service that has a new database to itself.</summary>
    public async Task<ServiceProcess> StartAsync(params string[] settings) =>
        await (await NewDatabaseAsync()).StartAsync(settings);

    public void Dispose()
    {
        Server.Dispose();
        Directory.Delete(directory, recursive: true);
    }

    private static string NewName() => $"test_{Guid.NewGuid():N}";

    private async Task<TestDatabase> CopyAsync(string original, string name)
    {
        var administrator = new TestDatabase(Server.ConnectionString);
        await administrator.QueryAsync<object>($"CREATE DATABASE {name} TEMPLATE {original}");
        return new TestDatabase(
            new NpgsqlConnectionStringBuilder(Server.ConnectionString) { Database = name }.ToString());
    }

    private async Task<string> MakeTemplateAsync()
    {
        var name = NewName();
        var database = await CopyAsync("template0", name);

        // No test cuts the power, and none lasts long enough to need a vacuum.
        await database.QueryAsync<object>("ALTER SYSTEM SET fsync = off");
        await database.QueryAsync<object>("ALTER SYSTEM SET autovacuum = off");
        await database.QueryAsync<object>("SELECT pg_reload_conf()");
        await using var api = await database.StartAsync("Ppsz__Role=api");
        return name;
    }
}

public sealed class TestDatabase(string connectionString)
{
    public string ConnectionString => connectionString;

    /// <summary>Starts a node with one search slot, unless the settings say otherwise.</summary>
    public Task<ServiceProcess> StartAsync(params string[] settings) => ServiceProcess.StartColdAsync(
        [$"ConnectionStrings__Postgres={connectionString}", "Ppsz__Workers__Count=1", .. settings]);

    /// <summary>The first column of the first row, if there is one.</summary>
    public async Task<T?> QueryAsync<T>(string sql)
    {
        await using var connection = new NpgsqlConnection($"{connectionString};Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync() is T value ? value : default;
    }

    /// <summary>Waits until a query gives true.</summary>
    public Task UntilAsync(string sql) => Eventually.ReadAsync(() => QueryAsync<bool>(sql), holds => holds);
}
