using Ppsz.Core.Checkpoints;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// A point at which long work can be set aside. Such work is an iterator that yields one of these whenever
/// <see cref="ClauseDatabase.MustPause"/>, so it reads as a plain loop, and where it is interrupted has no bearing on
/// what it does. Once the formula is refuted, the work is dropped at its next pause.
/// </summary>
/// <param name="CanBeSaved">Whether the iterator holds nothing here that a new one would not find in fields.</param>
internal readonly record struct Pause(bool CanBeSaved)
{
    public static Pause BetweenSteps => new(CanBeSaved: true);
}

/// <summary>Work that can take far longer than a pass over the formula, and so must be saved halfway.</summary>
internal interface ITechnique
{
    /// <summary>
    /// Works until it is done or the ticks have reached the limit. If it was saved at a pause that allows it, it goes
    /// on from there.
    /// </summary>
    IEnumerable<Pause> Run(long limit);

    void Serialize(StateStream state);
}
