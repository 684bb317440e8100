using System.IO.Compression;
using System.Text;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Formulas;
using SharpCompress.Compressors.BZip2;

namespace Ppsz.Core.Tests.Input;

/// <summary>Inputs for the reader's tests, and a short way to write what it should make of them.</summary>
internal static class Inputs
{
    public const string CleanText = "p cnf 3 3\n1 -2 0\n2 0\n-1 -3 0\n";
    public const string Clean = "3: [1 -2] [2] [-1 -3]";

    public static byte[] Fixture(string name)
    {
        using var content = new MemoryStream();
        typeof(Inputs).Assembly.GetManifestResourceStream(name)!.CopyTo(content);
        return content.ToArray();
    }

    public static DimacsFile Read(byte[] bytes, DimacsOptions? options = null, int most = 7) =>
        DimacsReader.Read(new Trickle(bytes, most), options);

    public static DimacsFile Read(string text, DimacsOptions? options = null) =>
        Read(Encoding.UTF8.GetBytes(text), options);

    public static DimacsException Refusal(byte[] bytes, DimacsOptions? options = null) =>
        Assert.Throws<DimacsException>(() => Read(bytes, options));

    public static string Show(Formula formula) => $"{formula.VariableCount}:"
        + string.Concat(Enumerable.Range(0, formula.ClauseCount)
            .Select(clause => $" [{string.Join(' ', formula[clause].ToArray())}]"));

    public static byte[] Gzip(byte[] bytes, CompressionLevel level = CompressionLevel.Fastest)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, level))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>Packs a text in any format but xz, for which there is no encoder at hand.</summary>
    public static byte[] Pack(string format, string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        if (format is "gz" or "zip")
        {
            return format == "gz" ? Gzip(bytes) : Zip(text, "formula.cnf");
        }

        using var packed = new MemoryStream();
        using (Stream encoder = format == "zst"
            ? new ZstdSharp.CompressionStream(packed)
            : BZip2Stream.Create(packed, SharpCompress.Compressors.CompressionMode.Compress, false))
        {
            encoder.Write(bytes, 0, bytes.Length);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(string text, params string[] names)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var name in names)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(name.EndsWith('/') ? "" : text));
            }
        }

        return packed.ToArray();
    }
}

/// <summary>
/// Bytes as a network gives them: a few at a time, with no seeking, and perhaps a fault in place of the end.
/// </summary>
internal sealed class Trickle(byte[] bytes, int most, Exception? fault = null) : MemoryStream(bytes)
{
    public override bool CanSeek => false;

    public override int Read(byte[] buffer, int offset, int count)
    {
        var read = base.Read(buffer, offset, Math.Min(count, most));
        return read == 0 && fault is not null ? throw fault : read;
    }
}
