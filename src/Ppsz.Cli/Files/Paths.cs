namespace Ppsz.Cli.Files;

/// <summary>Finds out what a path leads to without opening it, which for a pipe would wait for its other end.</summary>
internal static class Paths
{
    // As many links in a row as Linux follows.
    private const int MaxLinks = 40;

    /// <summary>The file at the end of all links. A pipe or a device has the length 0, or does not exist.</summary>
    public static FileInfo Target(string path) => new(Resolve(Environment.CurrentDirectory, path, links: 0));

    /// <summary>Whether there is an ordinary file, and it is not empty.</summary>
    public static bool HasContent(string path) => Target(path) is { Exists: true, Length: > 0 };

    public static bool AreSame(string one, string other) => Target(one).FullName == Target(other).FullName;

    /// <summary>Standard input may be a socket, which cannot be opened again by its path.</summary>
    public static bool IsStandardInput(string path) => path is "-" or "/dev/stdin" or "/dev/fd/0" or "/proc/self/fd/0";

    /// <summary>Nor can standard output, and if it is a file, a second writer would overwrite the first.</summary>
    public static bool IsStandardOutput(string path) =>
        path == "-" || (path != "/dev/null" && !OperatingSystem.IsWindows() && AreSame(path, "/dev/stdout"));

    // Follows every link on the way. .NET's own method takes ".." in a link as text, which is wrong in a linked folder.
    private static string Resolve(string folder, string path, int links)
    {
        var start = Path.GetPathRoot(path) ?? "";
        var place = start == "" ? folder : start;
        foreach (var part in path[start.Length..].Split(Path.DirectorySeparatorChar))
        {
            var next = Path.GetFullPath(part, place);
            place = new FileInfo(next).LinkTarget switch
            {
                null => next,
                var target when links < MaxLinks => Resolve(place, target, links + 1),
                _ => throw new IOException($"The link {Path.GetFileName(next)} leads in a circle."),
            };
        }

        return place;
    }
}
