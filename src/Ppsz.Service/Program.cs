using Ppsz.Service.Hosting;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;

try
{
    // An installed tool finds appsettings.json and wwwroot only beside itself.
    var builder = WebApplication.CreateBuilder(new WebApplicationOptions
    {
        Args = ["--hostBuilder:reloadConfigOnChange=false", .. args],
        ContentRootPath = AppContext.BaseDirectory,
    });
    var settings = PpszSettings.Read(builder.Configuration);
    var connectionString = builder.Configuration.GetConnectionString("Postgres") ?? "";
    using var cluster = connectionString.Length == 0 ? PrivateCluster.Join(settings.DataDirectory) : null;

    builder.Listen(settings);
    builder.AddTelemetry();
    builder.Services.AddPpsz(settings, cluster?.ConnectionString ?? connectionString);
    builder.Services.ExemptProbesFromAllowedHosts();
    builder.Services.AddSupervisorOf(cluster);

    await using var app = builder.Build();
    if (cluster is not null)
    {
        app.Logger.LogPrivateCluster(cluster.ConnectionString, cluster.EnvironmentFile);
    }

    app.UsePpsz(settings);
    await app.RunAsync();
    return 0;
}
catch (OperationCanceledException)
{
    // It was told to stop before it had started.
    return 0;
}
catch (Exception error) when (error is StartupException or IOException)
{
    await Console.Error.WriteLineAsync($"ppsz-service: {error.Message}");
    return 1;
}
