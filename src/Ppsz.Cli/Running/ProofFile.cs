namespace Ppsz.Cli.Running;

/// <summary>
/// The file that a proof streams into, which is removed again unless the proof is completed. It is written in place, so
/// that it can also be a pipe to a checker, or a device.
/// </summary>
internal sealed class ProofFile : IDisposable
{
    private readonly string path;
    private readonly bool isOrdinaryFile;
    private bool isComplete;

    public ProofFile(string path)
    {
        // Pipes and devices have no length, and must outlive the run.
        var before = new FileInfo(path);
        isOrdinaryFile = before.LinkTarget is null && (!before.Exists || before.Length > 0);
        this.path = path;
        Stream = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
    }

    public FileStream Stream { get; }

    /// <summary>The number of bytes that <see cref="Append"/> has written.</summary>
    public long Appended { get; private set; }

    public void Append(ReadOnlySpan<byte> text)
    {
        Stream.Write(text);
        Appended += text.Length;
    }

    public void Complete() => isComplete = true;

    public void Dispose()
    {
        if (!isComplete && isOrdinaryFile)
        {
            Stream.Dispose();
            File.Delete(path);
            return;
        }

        if (!isComplete && Stream is { CanSeek: true, Length: > 0 })
        {
            Stream.SetLength(0);
        }

        Stream.Dispose();
    }
}
