using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Ppsz.Core.Tests.Architecture;

/// <summary>
/// Which folders of a project use which. A type's folder is read from the source, since a public type keeps its
/// namespace when its file moves.
/// </summary>
internal sealed partial class Layers
{
    private const int MostFiles = 15;

    private readonly Assembly assembly;
    private readonly List<string> files;
    private readonly ILookup<string, string> foldersOfName;

    public Layers(Assembly assembly, [CallerFilePath] string testFile = "")
    {
        var root = Path.Combine(testFile[..testFile.LastIndexOf("tests", StringComparison.Ordinal)], "src");
        var project = Path.Combine(root, assembly.GetName().Name!);
        this.assembly = assembly;
        files = [.. Directory.GetFiles(project, "*.cs", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(project, file))];
        foldersOfName = (
            from file in files
            from declaration in Declaration().Matches(File.ReadAllText(Path.Combine(project, file)))
            select (Name: declaration.Groups[1].Value, Folder: Path.GetDirectoryName(file)!))
            .Distinct().ToLookup(type => type.Name, type => type.Folder);
    }

    /// <summary>The names that types in different folders share.</summary>
    public IEnumerable<string> AmbiguousNames =>
        foldersOfName.Where(folders => folders.Count() > 1).Select(folders => folders.Key);

    /// <summary>The folders with so many files that they are likely to hold two subjects.</summary>
    public IEnumerable<string> CrowdedFolders => files
        .CountBy(file => Path.GetDirectoryName(file)!).Where(folder => folder.Value > MostFiles)
        .Select(folder => folder.Key);

    /// <summary>Fails on each use of one top folder by another that the rows do not allow.</summary>
    /// <param name="rows">A folder may use those in earlier rows, and none in its own row or after it.</param>
    /// <param name="apart">Folders that may not use each other whatever their rows.</param>
    public void AssertOrdered(string[][] rows, params string[] apart)
    {
        var wrong =
            from type in assembly.GetTypes()
            let folder = TopFolderOf(type)
            where folder is not null
            from used in UsedBy(type).SelectMany(Parts).Distinct()
            let other = TopFolderOf(used)
            where other is not null && other != folder
            where RowOf(other) >= RowOf(folder) || (apart.Contains(folder) && apart.Contains(other))
            select $"{folder}: {type.FullName} uses {other}: {used.FullName}";
        var lines = string.Join('\n', wrong);
        Assert.True(lines == "", lines);

        // The files beside the project file are its entry points, and stand above all folders.
        int RowOf(string folder) => folder == "" ? rows.Length
            : Array.FindIndex(rows, row => row.Contains(folder)) is >= 0 and var row ? row
            : throw new InvalidOperationException($"The folder {folder} has no place in the layout.");
    }

    [GeneratedRegex(@"^(?:public|internal) [a-z ]*(?:class|record|struct|enum|interface) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    private static IEnumerable<Type?> UsedBy(Type type) =>
    [
        type.BaseType,
        .. type.GetInterfaces(),
        .. type.GetFields(CompiledCode.Declared).Select(field => field.FieldType),
        .. type.GetMethods(CompiledCode.Declared).Select(method => method.ReturnType),
        .. CompiledCode.MethodsOf(type).SelectMany(method => method.GetParameters()).Select(each => each.ParameterType),
        .. CompiledCode.MethodsOf(type).SelectMany(CompiledCode.UsesIn)
            .Select(use => use.Member as TypeInfo ?? use.Member.DeclaringType),
    ];

    /// <summary>A type with its elements and its type arguments.</summary>
    private static IEnumerable<Type> Parts(Type? type) =>
        type is null ? [] : [type, .. Parts(type.GetElementType()), .. type.GenericTypeArguments.SelectMany(Parts)];

    private string? TopFolderOf(Type type) =>
        type.Assembly != assembly || type.IsGenericParameter ? null
        : type.DeclaringType is { } outer ? TopFolderOf(outer)
        : foldersOfName[type.Name.Split('`')[0]].FirstOrDefault()?.Split(Path.DirectorySeparatorChar)[0];
}
