using System.Formats.Tar;
using System.Text;
using Ppsz.Core.Dimacs;
using static Ppsz.Core.Tests.Input.Inputs;

namespace Ppsz.Core.Tests.Input.Archives;

public sealed class BundleTests
{
    private const int Block = 512;

    [Theory]
    [InlineData('x', false)]
    [InlineData('g', false)]
    [InlineData('L', false)]
    [InlineData('K', false)]
    [InlineData('L', true)]
    public void A_huge_record_about_a_file_is_refused_before_room_is_made_for_it(char type, bool followsRecord)
    {
        byte[] tar =
        [
            .. Header('0', size: 4), .. "1 0\n"u8, .. new byte[Block - 4],
            .. followsRecord ? [.. Header('K', size: 1), .. new byte[Block]] : Array.Empty<byte>(),
            .. Header(type, size: 1 << 28), .. new byte[4 * Block],
        ];
        var before = GC.GetAllocatedBytesForCurrentThread();
        var refusal = Assert.Throws<DimacsException>(() => NamesIn(tar));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 22);
        Assert.Contains("name or attributes", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(TarEntryFormat.Pax)]
    [InlineData(TarEntryFormat.Gnu)]
    public void Long_names_are_read_and_content_is_never_taken_for_a_record(TarEntryFormat format)
    {
        string[] names = [new('a', 5000), new('b', 200_000), "c"];
        var packed = new MemoryStream();
        using (var tar = new TarWriter(packed))
        {
            foreach (var name in names)
            {
                TarEntry entry = format == TarEntryFormat.Pax
                    ? new PaxTarEntry(TarEntryType.RegularFile, name)
                    : new GnuTarEntry(TarEntryType.RegularFile, name);
                entry.DataStream = new MemoryStream([.. Header('L', size: 1 << 28), 1]);
                tar.WriteEntry(entry);
            }
        }

        Assert.Equal(names, NamesIn(packed.ToArray()));
    }

    [Theory]
    [InlineData("bsdtar-padded.tgz")]
    [InlineData("v7.tgz")]
    [InlineData("large-uid-gnu.tgz")]
    [InlineData("large-uid-pax.tgz")]
    [InlineData("newline-in-attribute.tgz")]
    [InlineData("labelled.tgz")]
    [InlineData("latin1-names.tgz")]
    [InlineData("cp437-names.zip")]
    [InlineData("unmarked-utf8-names.zip")]
    public void What_real_tools_write_is_read(string name) => Assert.Equal(
        [("set/a.cnf", CleanText), ("set/größe.cnf", CleanText)],
        FilesIn(Fixture(name)).Select(file => (file.Path, new StreamReader(file.Content).ReadToEnd())).Order());

    [Fact]
    public void A_sparse_file_does_not_hide_the_files_after_it() =>
        Assert.Equal(["sp/0hole", "sp/a.cnf", "sp/größe.cnf"], NamesIn(Fixture("sparse.tgz")));

    [Fact]
    public void A_tar_that_is_cut_or_has_a_damaged_header_is_refused()
    {
        byte[] file = [.. Header('0', size: 4), .. "1 0\n"u8, .. new byte[Block - 4]];
        byte[] tar = [.. file, .. file, .. new byte[Block]];
        Assert.Equal(2, NamesIn(tar).Count);
        for (var length = 300; length < tar.Length; length++)
        {
            Assert.Throws<DimacsException>(() => NamesIn(tar[..length]));
        }

        Assert.Throws<DimacsException>(() => NamesIn([.. tar, 1]));
        tar[file.Length]++;
        Assert.Throws<DimacsException>(() => NamesIn(tar));
    }

    [Fact]
    public void Version_control_is_not_among_the_files()
    {
        string[] names =
        [
            "set/.hidden/a.cnf", "set/.gitignore", ".svn/wc.db", "set/Thumbs.db",
            .. Enumerable.Range(0, 100).Select(number => $"set/.git/objects/{number}"),
        ];
        using var packed = new MemoryStream();
        using (var tar = new TarWriter(packed))
        {
            Array.ForEach(names, name => tar.WriteEntry(new PaxTarEntry(TarEntryType.RegularFile, name)));
        }

        Assert.Equal(names[..1], NamesIn(packed.ToArray()));
        Assert.Equal(names[..1], NamesIn(Zip(CleanText, names)));
        Assert.Equal(Clean, Show(Read(Zip(CleanText, names)).Formula));
    }

    private static IEnumerable<(string Path, Stream Content)> FilesIn(byte[] archive) =>
        FormulaBundle.Unpack(new MemoryStream(archive), long.MaxValue, _ => { })!;

    private static List<string> NamesIn(byte[] archive) => [.. FilesIn(archive).Select(file => file.Path)];

    private static byte[] Header(char type, int size)
    {
        var header = new byte[Block];
        Put(0, "a.cnf");
        Put(124, Convert.ToString(size, 8).PadLeft(11, '0'));
        Put(148, $"        {type}");
        Put(257, type is 'L' or 'K' ? "ustar  " : "ustar\u000000");
        Put(148, $"{Convert.ToString(header.Sum(value => value), 8).PadLeft(6, '0')}\0");
        return header;

        void Put(int offset, string text) => Encoding.ASCII.GetBytes(text).CopyTo(header, offset);
    }
}
