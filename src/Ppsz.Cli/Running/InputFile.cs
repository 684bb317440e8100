namespace Ppsz.Cli.Running;

/// <summary>A file that the user names, or standard input for null.</summary>
internal static class InputFile
{
    public static string NameOf(string? path) => path ?? "standard input";

    public static Stream Open(string? path)
    {
        if (path is null)
        {
            if (!Console.IsInputRedirected)
            {
                Terminal.Note("Reading from standard input. End it with Ctrl-D.");
            }

            return Console.OpenStandardInput();
        }

        return File.Exists(path)
            ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0)
            : throw new UsageException(
                Directory.Exists(path) ? $"{path}: This is a folder, not a file." : $"{path}: No such file.");
    }
}
