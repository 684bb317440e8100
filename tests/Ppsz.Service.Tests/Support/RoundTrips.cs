using System.Diagnostics;

namespace Ppsz.Service.Tests.Support;

internal static class RoundTrips
{
    /// <summary>Counts the commands that a call in this process sends to the database.</summary>
    public static async Task<int> OfAsync(Func<Task> call)
    {
        using var calling = new Activity("call").Start();
        var queries = 0;
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Npgsql",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = query =>
            {
                if (query.RootId == calling.RootId && query.GetTagItem("db.query.text") is not null)
                {
                    queries++;
                }
            },
        };
        ActivitySource.AddActivityListener(listener);
        await call();
        return queries;
    }
}
