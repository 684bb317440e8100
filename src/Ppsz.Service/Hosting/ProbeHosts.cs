using System.Net;

namespace Ppsz.Service.Hosting;

/// <summary>
/// Keeps <c>AllowedHosts</c> from refusing health probes and scrapers. They ask for a pod's address or for localhost,
/// not for the name that users know.
/// </summary>
internal static class ProbeHosts
{
    /// <summary>ASP.NET Core filters hosts before any middleware of ours runs, so its filter is replaced.</summary>
    public static void ExemptProbesFromAllowedHosts(this IServiceCollection services)
    {
        var builtIn = services.Single(service => service.ImplementationType?.Name == "HostFilteringStartupFilter");
        services[services.IndexOf(builtIn)] = ServiceDescriptor.Singleton<IStartupFilter>(new HostFilter());
    }

    /// <summary>Health tells a foreign site nothing. Metrics do, but such a site comes with a name of its own.</summary>
    private static bool IsProbe(HttpRequest request) => request.Path.Value switch
    {
        "/healthz" or "/readyz" => true,
        "/metrics" => IPAddress.TryParse(request.Host.Host, out _),
        _ => false,
    };

    private sealed class HostFilter : IStartupFilter
    {
        public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) =>
            app => next(app.UseWhen(http => !IsProbe(http.Request), others => others.UseHostFiltering()));
    }
}
