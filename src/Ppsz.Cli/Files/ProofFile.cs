using System.IO.Compression;
using Ppsz.Cli.Printing;
using Ppsz.Cli.Running;
using SharpCompress.Compressors.BZip2;
using ZstdSharp;
using ZstdSharp.Unsafe;

namespace Ppsz.Cli.Files;

/// <summary>
/// The file that a proof streams into, which is removed again unless the proof is completed. It is written in place, so
/// that it can also be a pipe to a checker, a device or standard output. Its name says how it is compressed.
/// </summary>
internal sealed class ProofFile : IDisposable
{
    // The search waits for the compressor, so speed counts for more than size.
    private const int CompressionLevel = 3;

    private static readonly TimeSpan SilentWait = TimeSpan.FromSeconds(3);

    private static readonly string[] OtherArchives =
    [
        ".xz", ".lzma", ".lz", ".lz4", ".lzo", ".br", ".z", ".7z", ".zip", ".rar",
        ".tar", ".tgz", ".txz", ".tbz", ".tbz2", ".tzst",
    ];

    private readonly string path;
    private readonly Stream file;
    private readonly bool isOrdinaryFile;
    private bool isComplete;

    private ProofFile(string path)
    {
        // Pipes and devices have no length, and must outlive the run.
        var before = new FileInfo(path);
        var isOutput = Paths.IsStandardOutput(path);
        isOrdinaryFile = !isOutput && before.LinkTarget is null && (!before.Exists || before.Length > 0);
        this.path = path;
        file = isOutput
            ? Console.OpenStandardOutput()
            : new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        Stream = ExtensionOf(path) switch
        {
            ".gz" or ".gzip" =>
                new GZipStream(file, new ZLibCompressionOptions { CompressionLevel = CompressionLevel }),
            ".zst" or ".zstd" => Zstd(file),
            ".bz2" or ".bzip2" => BZip2Stream.Create(
                file, SharpCompress.Compressors.CompressionMode.Compress, decompressConcatenated: false),
            _ => file,
        };
    }

    public Stream Stream { get; }

    /// <summary>The number of bytes that <see cref="Append"/> has written.</summary>
    public long Appended { get; private set; }

    /// <summary>Refuses a path that cannot take a proof, before any work is done.</summary>
    public static void CheckPath(string path, string? formulaPath)
    {
        var fault = path switch
        {
            "-" => null,
            "" or ['-', ..] => "--proof needs the path of a file to write.",
            _ when formulaPath is { Length: > 0 } && Paths.HasContent(path) && Paths.AreSame(path, formulaPath) =>
                "--proof names the formula's own file, which it would overwrite.",
            _ when Directory.Exists(path) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) =>
                $"--proof must name a file in a folder that exists, not '{path}'.",
            _ when OtherArchives.Contains(ExtensionOf(path)) =>
                $"A proof cannot be written as {ExtensionOf(path)}. Name it .gz, .zst or .bz2, or give a pipe to the "
                + "compressor.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new UsageException(fault);
        }
    }

    /// <summary>For a named pipe, it waits for a reader, until the time limit or a signal.</summary>
    /// <exception cref="OperationCanceledException">No reader came.</exception>
    public static ProofFile Open(string path, Supervisor supervisor)
    {
        using var reminder = new Timer(
            _ => Terminal.Note($"Waiting for a reader of {path}."), null, SilentWait, Timeout.InfiniteTimeSpan);
        return supervisor.Await(_ => new ProofFile(path));
    }

    public void Append(ReadOnlySpan<byte> text)
    {
        Stream.Write(text);
        Appended += text.Length;
    }

    public void Complete()
    {
        Stream.Dispose();
        isComplete = true;
    }

    /// <summary>Leaves an unfinished compressor alone, since work that was left behind may still be using it.</summary>
    public void Dispose()
    {
        if (!isComplete && isOrdinaryFile)
        {
            file.Dispose();
            File.Delete(path);
            return;
        }

        if (!isComplete && file is FileStream { CanSeek: true, Length: > 0 })
        {
            file.SetLength(0);
        }

        file.Dispose();
    }

    private static string ExtensionOf(string path) => Path.GetExtension(path).ToLowerInvariant();

    private static CompressionStream Zstd(Stream output)
    {
        var zstd = new CompressionStream(output, CompressionLevel);
        zstd.SetParameter(ZSTD_cParameter.ZSTD_c_checksumFlag, 1);
        return zstd;
    }
}
