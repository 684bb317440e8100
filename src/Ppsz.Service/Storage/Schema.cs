using Hangfire.PostgreSql;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using Ppsz.Service.Settings;

namespace Ppsz.Service.Storage;

/// <summary>
/// Brings our tables and Hangfire's up to date. If the database is down at the start, the service starts all the same,
/// is not ready, and keeps trying.
/// </summary>
internal sealed partial class Schema(Database database, ILogger<Schema> logger) : BackgroundService
{
    private const long LockKey = 0x7070737A;

    private readonly TaskCompletionSource ready = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Ready => ready.Task;

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await TryInstallAsync(cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!Ready.IsCompleted)
        {
            await Task.Delay(TimeSpan.FromSeconds(1), stoppingToken);
            await TryInstallAsync(stoppingToken);
        }
    }

    private async Task TryInstallAsync(CancellationToken cancellation)
    {
        try
        {
            // Nodes that start together take turns. The connection is not pooled, so closing it releases the lock.
            await using var connection = database.CreateUnpooledConnection(commandTimeout: 0);
            await connection.OpenAsync(cancellation);
            await using var takeLock = new NpgsqlCommand($"SELECT pg_advisory_lock({LockKey})", connection);
            await takeLock.ExecuteNonQueryAsync(cancellation);

            await using var db = database.Open();

            // Even with nothing to apply, migrating would build a second model and compare the two.
            if ((await db.Database.GetPendingMigrationsAsync(cancellation)).Any())
            {
                // Indexing a large table takes as long as it takes.
                db.Database.SetCommandTimeout(0);
                await db.Database.MigrateAsync(cancellation);
            }

            PostgreSqlObjectsInstaller.Install(connection);
            ready.SetResult();
        }
        catch (Exception error) when (Database.IsTransient(error))
        {
            LogWaiting(error.GetBaseException().Message);
        }
        catch (Exception error) when (error is NpgsqlException or ArgumentException)
        {
            LogRefused(error.Message);
            throw new StartupException("The service cannot use its database. Check ConnectionStrings__Postgres.");
        }
    }

    [LoggerMessage(LogLevel.Warning, "Waiting for the database: {Cause}")]
    private partial void LogWaiting(string cause);

    [LoggerMessage(LogLevel.Error, "The database refused: {Cause}")]
    private partial void LogRefused(string cause);
}
