using System.Diagnostics;
using System.Net.Sockets;
using System.Transactions;
using Hangfire.PostgreSql;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Npgsql;
using Ppsz.Service.Settings;

namespace Ppsz.Service.Storage;

/// <summary>
/// The one connection pool. EF and Hangfire both draw from it and neither holds a connection open, so within
/// <see cref="Transact"/> they get the same connection, and a job and its callback commit together.
/// </summary>
internal sealed class Database : IConnectionFactory, IDisposable
{
    private const string IdleInTransactionTimeout = "25P03";

    /// <summary>
    /// The limit keeps a stalled process from holding a job or a ticket locked. Compiling the sums over large sets
    /// would take far longer than running them. PgBouncer would refuse both as startup options.
    /// </summary>
    private const string SessionSettings = "SET idle_in_transaction_session_timeout = '10s'; SET jit = off";

    private readonly PooledDbContextFactory<PpszDb> contexts;

    public Database(string connectionString)
    {
        Source = new NpgsqlDataSourceBuilder(WithDefaults(connectionString).ConnectionString)
            .UsePhysicalConnectionInitializer(
                connection => new NpgsqlCommand(SessionSettings, connection).ExecuteNonQuery(),
                connection => new NpgsqlCommand(SessionSettings, connection).ExecuteNonQueryAsync())
            .Build();
        contexts = new PooledDbContextFactory<PpszDb>(new DbContextOptionsBuilder<PpszDb>()
            .UseNpgsql(Source, PpszDb.Configure)
            .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)
            .Options);
    }

    public NpgsqlDataSource Source { get; }

    public static TransactionScope Transact() => new(
        TransactionScopeOption.Required,
        new TransactionOptions { IsolationLevel = IsolationLevel.ReadCommitted, Timeout = TransactionManager.MaximumTimeout },
        TransactionScopeAsyncFlowOption.Enabled);

    /// <summary>
    /// Whether an error means that the database cannot serve now, so that the same call may work later, if need be
    /// after the operator has mended something.
    /// </summary>
    public static bool IsOutage(Exception? error) => error switch
    {
        null => false,

        // These end the session: a refused password, for one, or a write-ahead log that cannot be written.
        PostgresException { InvariantSeverity: "FATAL" or "PANIC" } => true,

        // A table has changed under a prepared statement, which Npgsql prepares again when it is next used.
        PostgresException { Routine: "RevalidateCachedQuery" } => true,
        PostgresException refusal => IsTransient(refusal) || refusal.SqlState == PostgresErrorCodes.IoError,

        // The driver can trip over its own state when a connection breaks in the middle of a write.
        NullReferenceException or ObjectDisposedException => CameThroughDriver(error),
        _ => error is NpgsqlException || IsTransient(error) || IsOutage(error.InnerException),
    };

    /// <summary>Whether an outage is of a kind that a wrong connection string cannot cause.</summary>
    public static bool IsTransient(Exception? error) => error switch
    {
        null => false,
        PostgresException { SqlState: IdleInTransactionTimeout } => true,
        PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction or PostgresErrorCodes.QueryCanceled } => true,
        NpgsqlException { IsTransient: true } or SocketException or TransactionException => true,
        _ => IsTransient(error.InnerException),
    };

    /// <summary>Whether an error comes from the database at all, be it an outage or a refused statement.</summary>
    public static bool IsSourceOf(Exception? error) =>
        error is not null
        && (error is NpgsqlException or DbUpdateException || IsOutage(error) || IsSourceOf(error.InnerException));

    /// <summary>Whether the database works, but has refused a statement.</summary>
    public static bool IsRefusal(Exception error) => IsSourceOf(error) && !IsOutage(error);

    /// <summary>Whether an outage may be no more than one statement that takes too much time or memory.</summary>
    public static bool IsOverrun(Exception error) => error.GetBaseException() is TimeoutException or PostgresException
    {
        SqlState: PostgresErrorCodes.QueryCanceled or PostgresErrorCodes.LockNotAvailable
            or PostgresErrorCodes.OutOfMemory,
    };

    public PpszDb Open() => contexts.CreateDbContext();

    /// <summary>
    /// Runs statements in one round trip, and reads the first row of the last. It is for those that run often, since EF
    /// would write their SQL anew each time. Each must return a result.
    /// </summary>
    public async Task<T?> FirstRowAsync<T>(Func<NpgsqlDataReader, T> read, params FormattableString[] statements)
    {
        await using var connection = await Source.OpenConnectionAsync();
        await using var batch = new NpgsqlBatch(connection);
        foreach (var sql in statements)
        {
            object[] places = [.. Enumerable.Range(1, sql.ArgumentCount).Select(number => $"${number}")];
            var command = new NpgsqlBatchCommand(string.Format(null, sql.Format, places));
            command.Parameters.AddRange(Array.ConvertAll(sql.GetArguments(), each => new NpgsqlParameter(null, each)));
            batch.BatchCommands.Add(command);
        }

        await using var row = await batch.ExecuteReaderAsync();
        for (var skipped = 1; skipped < statements.Length; skipped++)
        {
            await row.NextResultAsync();
        }

        return await row.ReadAsync() ? read(row) : default;
    }

    public NpgsqlConnection GetOrCreateConnection() => Source.CreateConnection();

    /// <summary>A connection that has to log in now, and whose session ends when it is closed.</summary>
    public NpgsqlConnection CreateUnpooledConnection(int commandTimeout) => new(
        new NpgsqlConnectionStringBuilder(Source.ConnectionString) { Pooling = false, CommandTimeout = commandTimeout }
            .ConnectionString);

    public void Dispose() => Source.Dispose();

    private static bool CameThroughDriver(Exception error) =>
        new StackTrace(error).GetFrames().Any(frame => frame.GetMethod()?.Module == typeof(NpgsqlConnection).Module);

    private static NpgsqlConnectionStringBuilder WithDefaults(string connectionString)
    {
        var settings = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "ppsz",
            MaxPoolSize = 20,
            Timeout = 5,
            CommandTimeout = 20,
            MaxAutoPrepare = 64,
            GssEncryptionMode = GssEncryptionMode.Disable,
            // A session can stay read-only after the database has been mended, or stay with a former primary.
            ConnectionLifetime = 60,
        };
        try
        {
            foreach (var (key, value) in new NpgsqlConnectionStringBuilder(connectionString))
            {
                settings[key] = value;
            }
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The parser's message can quote the password.
            throw new StartupException(
                "ConnectionStrings__Postgres must look like Host=…;Database=…;Username=…;Password=…, with Npgsql's keywords.");
        }

        // A listener sends nothing, so only this shows it that the server has vanished. Unix sockets refuse it.
        if (settings.TcpKeepAliveTime == 0 && settings.Host?.IndexOfAny(['/', '@']) < 0)
        {
            settings.TcpKeepAliveTime = 10;
        }

        // Hangfire's listener reconnects with the string that a connection shows it, which must still have the
        // password.
        settings.PersistSecurityInfo = true;

        // The shared transaction depends on the first. A reset would undo the settings, and cost more than a query.
        (settings.Enlist, settings.NoResetOnClose) = (true, true);
        return settings;
    }
}
