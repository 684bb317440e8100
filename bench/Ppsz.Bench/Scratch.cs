using Ppsz.Core.Dimacs;
using Ppsz.Core.Formulas;

namespace Ppsz.Bench;

/// <summary>A temporary folder for the files that solvers are given.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("ppsz-bench-");

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public string Write(string name, Formula formula)
    {
        using var file = File.Create(PathOf(name));
        DimacsWriter.Write(formula, file);
        return file.Name;
    }

    public void Dispose() => folder.Delete(recursive: true);
}
