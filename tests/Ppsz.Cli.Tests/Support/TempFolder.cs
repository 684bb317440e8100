using Ppsz.Core.Dimacs;
using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;

namespace Ppsz.Cli.Tests.Support;

/// <summary>A folder outside the checkout that lasts for one test.</summary>
internal sealed class TempFolder : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("ppsz-cli-test-");

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public string Write(Formula formula)
    {
        using var file = File.Create(PathOf("formula.cnf"));
        DimacsWriter.Write(formula, file);
        return file.Name;
    }

    /// <summary>A formula that no solver will ever finish.</summary>
    public string WriteEndless() => Write(RandomFormulas.Uniform(variables: 2000, clauses: 9200, width: 3, seed: 1));

    public void Dispose() => folder.Delete(recursive: true);
}
