using System.IO.Pipelines;
using Ppsz.Cli.Printing;
using Ppsz.Cli.Running;

namespace Ppsz.Cli.Files;

/// <summary>A file that the user names, or standard input for null.</summary>
internal static class InputFile
{
    private static readonly Lazy<PipeReader> StandardInput = new(() =>
        PipeReader.Create(Console.OpenStandardInput(), new StreamPipeReaderOptions(bufferSize: 1 << 16)));

    /// <summary>Waits for the first bytes of standard input, unless that is a terminal. They stay unread.</summary>
    public static bool HasPipedInput()
    {
        if (!Console.IsInputRedirected)
        {
            return false;
        }

        var first = StandardInput.Value.ReadAsync().AsTask().GetAwaiter().GetResult().Buffer;
        var hasAny = !first.IsEmpty;
        StandardInput.Value.AdvanceTo(first.Start);
        return hasAny;
    }

    public static string NameOf(string? path) => path ?? "standard input";

    /// <summary>The path as the user gave it, or null if it stands for standard input.</summary>
    public static string? PathOf(string? given) => given is null || Paths.IsStandardInput(given) ? null : given;

    public static void RefuseMissing(string? path)
    {
        if (path is not null && !File.Exists(path))
        {
            throw new UsageException(
                Directory.Exists(path) ? $"{path}: This is a folder, not a file." : $"{path}: No such file.");
        }
    }

    /// <summary>For a named pipe, it waits for a writer.</summary>
    public static Stream Open(string? path)
    {
        if (path is null)
        {
            if (!Console.IsInputRedirected)
            {
                Terminal.Note("Reading from standard input. End it with Ctrl-D.");
            }

            return StandardInput.IsValueCreated ? StandardInput.Value.AsStream() : Console.OpenStandardInput();
        }

        RefuseMissing(path);
        return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
    }
}
