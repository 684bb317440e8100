using Ppsz.Service.Storage;

namespace Ppsz.Service.Http;

/// <summary>Makes the views of jobs and sets that show one request only what belongs to its owner.</summary>
internal static class OwnerScope
{
    /// <summary>
    /// Binds a handler's parameter. Every route for jobs and sets has one, so none can run without a key or without
    /// tables.
    /// </summary>
    public static ValueTask<T?> BindAsync<T>(HttpContext http)
    {
        var services = http.RequestServices;
        var owner = services.GetRequiredService<KeyRing>().OwnerOf(http.Request);
        return services.GetRequiredService<Schema>().Ready.IsCompleted
            ? new(ActivatorUtilities.CreateInstance<T>(services, http, owner))
            : throw new RefusalException(Problem.NoDatabase);
    }
}
