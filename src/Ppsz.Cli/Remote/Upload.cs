using Microsoft.Win32.SafeHandles;
using Ppsz.Cli.Files;
using Ppsz.Cli.Flags;
using Ppsz.Core.Dimacs;

namespace Ppsz.Cli.Remote;

/// <summary>
/// A formula's bytes, as they are, in a file that can be sent more than once. A pipe is first copied to one.
/// JSON is sent as DIMACS, and its options join the flags.
/// </summary>
internal sealed class Upload : IDisposable
{
    private readonly FileStream file;

    public Upload(string? path, GivenOptions given, CancellationToken cancellation)
    {
        var input = InputFile.Open(path);
        var formula = given.Unwrap(input, Array.MaxLength, cancellation);
        if (formula is FileStream { CanSeek: true } seekable)
        {
            file = seekable;
            return;
        }

        using (input)
        {
            // Deleted at once, so that nothing is left behind however the process ends.
            var copy = Path.GetTempFileName();
            file = new FileStream(copy, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
            File.Delete(copy);
            formula.CopyTo(file);
        }
    }

    /// <summary>A stream from the first byte, whose disposal leaves the file open.</summary>
    public Stream Open() =>
        new FileStream(new SafeFileHandle(file.SafeFileHandle.DangerousGetHandle(), ownsHandle: false), FileAccess.Read)
        {
            Position = 0,
        };

    /// <summary>Reads it here, without limits.</summary>
    public DimacsFile Read(bool isLenient, CancellationToken cancellation)
    {
        using var input = Open();
        return DimacsReader.Read(input, DropInFlags.NoLimits with { Lenient = isLenient }, cancellation);
    }

    public void Dispose() => file.Dispose();
}
