namespace Ppsz.Core.Cdcl.Inprocessing;

/// <summary>
/// A point at which long work can be set aside. Such work is an iterator that yields one of these when its ticks
/// are up, so it reads as a plain loop, and where it is interrupted has no bearing on what it does.
/// </summary>
internal readonly struct Pause;
