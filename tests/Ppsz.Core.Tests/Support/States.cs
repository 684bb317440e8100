using Ppsz.Core.Checkpoints;
using Ppsz.Core.Search;

namespace Ppsz.Core.Tests.Support;

internal static class States
{
    /// <summary>Saves and loads, and returns the size of the checkpoint.</summary>
    public static long Copy(Action<StateStream> save, Action<StateStream> load)
    {
        using var stream = new MemoryStream();
        Checkpoint.Seal([], stream, save, CancellationToken.None);
        stream.Position = 0;
        Checkpoint.Open([], stream, load, CancellationToken.None);
        return stream.Length;
    }
}
