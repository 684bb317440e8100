using Ppsz.Core.Checkpoints;

namespace Ppsz.Core.Search;

/// <summary>
/// An algorithm, as the service and the command line drive it. An engine works in epochs. It plans independent pieces
/// of work, called slices; any threads run them; and it then takes in their results in an order of its own. So nothing
/// that it does depends on threads or interruptions.
/// </summary>
/// <remarks>
/// A tick is about one clause visit, a few nanoseconds. An epoch should take well under a second unless its slices
/// watch for cancellation. <see cref="ResumableSearch"/> keeps the limits, checks models and seals checkpoints.
/// </remarks>
internal interface IEngine
{
    /// <summary>The work committed so far. Every epoch must add to it or end the search.</summary>
    long Ticks { get; }

    SearchProgress Progress { get; }

    /// <summary>
    /// What to tell the user as <see cref="SolveResult.Warnings"/>: null, or a list that is not empty.
    /// </summary>
    IReadOnlyList<string>? Warnings => null;

    /// <summary>Adds the next epoch's slices, worth about <paramref name="ticks"/> in all, longest first.</summary>
    void Plan(List<ISlice> epoch, long ticks);

    /// <summary>Takes in the slices, all of which have run, and returns how the search ended, if it has.</summary>
    Outcome? Commit();

    /// <summary>
    /// Saves the whole state between two epochs, or loads it into a new engine on the same formula and options.
    /// </summary>
    void Serialize(StateStream state);
}

/// <summary>A piece of an epoch. It shares no mutable state with the other pieces.</summary>
internal interface ISlice
{
    /// <summary>
    /// Does the work. A slice either ignores <paramref name="cancellation"/>, or throws
    /// <see cref="OperationCanceledException"/> and then gives the same result when it is run again.
    /// </summary>
    /// <param name="thread">Which thread runs it, to pick scratch memory by.</param>
    /// <param name="cancellation">Fires when the host wants the search to stop.</param>
    void Run(int thread, CancellationToken cancellation);
}
