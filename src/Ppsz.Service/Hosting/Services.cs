using System.Text.Json.Serialization;
using Hangfire;
using Hangfire.PostgreSql;
using Ppsz.Service.Callbacks;
using Ppsz.Service.Http;
using Ppsz.Service.Jobs;
using Ppsz.Service.Memory;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Sets;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;
using Ppsz.Service.Uploads;
using Ppsz.Service.Workers;

namespace Ppsz.Service.Hosting;

/// <summary>What a process of each role is made of.</summary>
internal static class Services
{
    public static void AddPpsz(this IServiceCollection services, PpszSettings settings, string connectionString)
    {
        services.AddSingleton(settings).AddSingleton(settings.Workers).AddSingleton(settings.Limits)
            .AddSingleton(_ => new Database(connectionString))
            .AddSingleton<JobStore>().AddSingleton<BlobStore>().AddSingleton<WorkNotifications>()
            .AddSingleton<JobMetrics>()
            .AddSingleton<Readiness>().AddRunning<Schema>().AddRunning<Tickets>().AddRunning<Sweeper>()
            .AddSingleton(new MemoryRoom(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes))
            .AddSingleton<JobViews>().AddCallbacks(settings.Callbacks)
            .AddHangfire(ConfigureHangfire)
            .ConfigureHttpJsonOptions(
                json => json.SerializerOptions.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull);
        if (settings.WarmUp)
        {
            services.AddRunning<WarmUp>();
        }

        if (settings.Role != Role.Api)
        {
            services.AddSingleton<Scheduler>().AddSingleton<ITurnTaker, TurnTaker>().AddRunning<WorkerServer>();
        }

        if (settings.Role != Role.Worker)
        {
            services.AddSingleton<KeyRing>().AddSingleton<OwnerLimits>()
                .AddSingleton<LargeReads>().AddSingleton<BodyReader>().AddSingleton<Inspector>()
                .AddSingleton<Submitter>().AddSingleton<SetStore>().AddSingleton<SetSubmitter>().AddRunning<JobFeed>()
                .AddSingleton<SetCommands>().AddSingleton<VariableNames>().AddRunning<Watchers>().AddApiDocument();
        }
    }

    private static IServiceCollection AddRunning<T>(this IServiceCollection services)
        where T : class, IHostedService =>
            services.AddSingleton<T>().AddHostedService(provider => provider.GetRequiredService<T>());

    private static void ConfigureHangfire(IServiceProvider services, IGlobalConfiguration hangfire)
    {
        // Tickets have no culture or continuations, each of which costs queries, and the sweeper does their retrying.
        GlobalJobFilters.Filters.Clear();
        hangfire.UseFilter(new StatisticsHistoryAttribute())
            .UseFilter(new AutomaticRetryAttribute { Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete })
            .SetDataCompatibilityLevel(CompatibilityLevel.Version_180)
            .UseSimpleAssemblyNameTypeSerializer()
            .UsePostgreSqlStorage(
                storage => storage.UseConnectionFactory(services.GetRequiredService<Database>()),
                new PostgreSqlStorageOptions
                {
                    PrepareSchemaIfNecessary = false,
                    EnableLongPolling = true,
                    // Only for a notification that is missed.
                    QueuePollInterval = TimeSpan.FromSeconds(1),
                    // A turn can last for days, and its ticket must not be handed out again meanwhile.
                    UseSlidingInvisibilityTimeout = true,
                    InvisibilityTimeout = TimeSpan.FromSeconds(30),
                    // Locks are rows, which a killed process leaves behind for this long.
                    DistributedLockTimeout = TimeSpan.FromSeconds(5),
                });
    }
}
