namespace Ppsz.Core.Cdcl;

/// <summary>
/// A point at which long work can be set aside. Such work is an iterator that yields one of these whenever
/// <see cref="ClauseDatabase.MustPause"/>, so it reads as a plain loop, and where it is interrupted has no bearing on
/// what it does. Once the formula is refuted, the work is dropped at its next pause.
/// </summary>
internal readonly struct Pause;
