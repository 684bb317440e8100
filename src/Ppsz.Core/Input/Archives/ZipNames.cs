using System.Text;

namespace Ppsz.Core.Input.Archives;

/// <summary>
/// Decodes the names that a zip does not mark as UTF-8. By its specification they are in code page 437, and Windows
/// writes them so. Most tools on Linux and macOS write UTF-8 without the mark.
/// </summary>
internal sealed class ZipNames : UTF8Encoding
{
    public override string GetString(byte[] bytes) =>
        Encodings.Utf8Or(CodePagesEncodingProvider.Instance.GetEncoding(437)!, bytes);
}
