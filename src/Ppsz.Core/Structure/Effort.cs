namespace Ppsz.Core.Structure;

/// <summary>The work of a <see cref="Reasoning"/>, to which all its parts add.</summary>
internal sealed class Effort
{
    public long Ticks { get; set; }

    public long PauseAt { get; set; }

    /// <summary>Adds ticks, and tells whether the caller must now yield a <see cref="Cdcl.Pause"/>.</summary>
    public bool Spend(long ticks) => (Ticks += ticks) >= PauseAt;
}
