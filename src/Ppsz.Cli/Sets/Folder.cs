using Ppsz.Cli.Files;

namespace Ppsz.Cli.Sets;

/// <summary>A folder of formulas.</summary>
internal sealed class Folder(string path)
{
    private readonly string root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    public string Name => Path.GetFileName(root);

    /// <summary>Opens one of its files, which is read more than once.</summary>
    public static FileStream Open(string path)
    {
        var file = Paths.Target(path);
        return file.Length > 0 ? file.OpenRead() : throw new IOException("This is an empty file, a pipe or a device.");
    }

    /// <summary>
    /// Its files and those of the folders in it, by name, without hidden ones. A link to a folder is not followed,
    /// since it could lead in a circle.
    /// </summary>
    /// <param name="refuse">Is told of each folder in it that cannot be read.</param>
    public List<(string Name, string Path)> Files(Action<RefusedFile> refuse)
    {
        var options = new EnumerationOptions { IgnoreInaccessible = false };
        List<string> files = [];
        Collect(new DirectoryInfo(root));
        return [.. files.Order(StringComparer.Ordinal).Select(file => (NameOf(file), file))];

        void Collect(DirectoryInfo folder)
        {
            try
            {
                files.AddRange(folder.GetFiles("*", options).Select(file => file.FullName));
                foreach (var inner in folder.GetDirectories("*", options).Where(inner => inner.LinkTarget is null))
                {
                    Collect(inner);
                }
            }
            catch (Exception error)
                when (error is IOException or UnauthorizedAccessException && folder.FullName != root)
            {
                refuse(new RefusedFile($"{NameOf(folder.FullName)}/", error.Message));
            }
        }
    }

    private string NameOf(string path) => Path.GetRelativePath(root, path).Replace(Path.DirectorySeparatorChar, '/');
}
