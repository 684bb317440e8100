using System.Net;
using Ppsz.Service.Settings;

namespace Ppsz.Service.Hosting;

/// <summary>Where the service listens.</summary>
internal static class Listening
{
    public static void Listen(this WebApplicationBuilder builder, PpszSettings settings)
    {
        // Not in appsettings.json, where it would override ASPNETCORE_URLS. Workers take any free port, so that several
        // can share a machine.
        string[] addressSettings = [WebHostDefaults.ServerUrlsKey, WebHostDefaults.HttpPortsKey, WebHostDefaults.HttpsPortsKey];
        if (addressSettings.All(name => string.IsNullOrEmpty(builder.Configuration[name]))
            && !builder.Configuration.GetSection("Kestrel:Endpoints").Exists())
        {
            builder.WebHost.UseUrls(settings.Role == Role.Worker ? "http://127.0.0.1:0" : "http://localhost:8080");
        }

        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = settings.Limits.MaxRequestBytes;

            // Kestrel calls this before it binds, however the address was given.
            kestrel.ConfigureEndpointDefaults(endpoint =>
            {
                if (settings.IsLocalOnly && endpoint.IPEndPoint is { } address && !IPAddress.IsLoopback(address.Address))
                {
                    throw new StartupException(
                        $"Without API keys the service listens only on loopback, not on {address}. Set Ppsz__ApiKeys__<owner>, "
                        + "or Ppsz__AllowAnonymous=true to let everybody who reaches it see and steer every job.");
                }
            });
        });
    }
}
