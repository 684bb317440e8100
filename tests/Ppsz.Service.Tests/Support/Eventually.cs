using System.Diagnostics;

namespace Ppsz.Service.Tests.Support;

internal static class Eventually
{
    /// <summary>Long enough for a loaded machine. A test that passes never waits for it.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(100);

    public static async Task<T> ReadAsync<T>(Func<Task<T>> read, Func<T, bool> holds)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(40))
        {
            var value = await read();
            if (holds(value))
            {
                return value;
            }

            Assert.True(clock.Elapsed < Patience, $"The condition never held. The last value was {value}");
        }
    }

    public static Task LogsAsync(this ServiceProcess service, string text) =>
        ReadAsync(() => Task.FromResult(service.Log), log => log.Contains(text, StringComparison.Ordinal));
}
