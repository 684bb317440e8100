namespace Ppsz.Service.Storage;

internal static class Clock
{
    /// <summary>In whole milliseconds, so that a time reads the same before and after it is stored.</summary>
    public static DateTime Now =>
        DateTimeOffset.FromUnixTimeMilliseconds(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()).UtcDateTime;
}
