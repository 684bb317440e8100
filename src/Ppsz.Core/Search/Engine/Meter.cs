namespace Ppsz.Core.Search;

/// <summary>The tick count that the parts of one algorithm share.</summary>
internal sealed class Meter
{
    /// <summary>The work after which a long computation pauses, so that its host can stop or save it.</summary>
    public const long Allowance = 1 << 20;

    public long Ticks;
}
