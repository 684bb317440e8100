using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using Ppsz.Core.Dimacs;
using SharpCompress.Compressors.Xz;
using static Ppsz.Core.Tests.Input.Inputs;

namespace Ppsz.Core.Tests.Input.Archives;

public class ArchiveTests
{
    public static TheoryData<string> Archives { get; } =
    [
        "clean.cnf.gz", "clean.cnf.bz2", "clean.cnf.xz", "clean.cnf.zst", "clean.zip",
        "blocks-sha256.xz", "huge-dictionary.xz",
    ];

    public static TheoryData<string> Joinable { get; } = ["gz", "bz2", "xz", "zst"];

    [Theory]
    [MemberData(nameof(Archives))]
    [InlineData("blocks-unchecked.xz")]
    public void An_archive_is_read_whole_or_refused_wherever_it_is_cut(string name)
    {
        var bytes = Fixture(name);
        Assert.Equal(Clean, Show(Read(bytes).Formula));
        for (var length = 6; length < bytes.Length; length++)
        {
            Assert.Contains("archive is cut short", Refusal(bytes[..length]).Cause, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void A_download_that_broke_off_is_refused() =>
        Assert.Contains("archive is cut short", Refusal(Fixture("cut-short.cnf.gz")).Cause, StringComparison.Ordinal);

    [Theory]
    [MemberData(nameof(Archives))]
    public void No_flipped_bit_changes_the_formula(string name)
    {
        var bytes = Fixture(name);
        for (var bit = 0; bit < 8 * bytes.Length; bit++)
        {
            byte[] damaged = [.. bytes];
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            var fault = Record.Exception(() => Assert.Equal(Clean, Show(Read(damaged).Formula)));
            Assert.True(fault is null or DimacsException, $"bit {bit}: {fault}");
        }
    }

    [Theory]
    [MemberData(nameof(Joinable))]
    public void Zeros_may_pad_an_archive_and_hide_neither_a_cut_nor_other_data(string format)
    {
        var whole = Fixture($"clean.cnf.{format}");
        foreach (var zeros in (byte[][])[new byte[4], new byte[10_240], new byte[70_000]])
        {
            Assert.Equal(Clean, Show(Read([.. whole, .. zeros], most: 5000).Formula));
            byte[][] damaged =
            [
                [.. whole[..^9], .. zeros], [.. whole, .. "3 0\n"u8, .. zeros], [.. whole, .. zeros, .. "3 0\n"u8],
            ];
            Assert.All(damaged, bytes => Assert.Contains("archive", Refusal(bytes).Cause, StringComparison.Ordinal));
        }
    }

    [Theory]
    [MemberData(nameof(Joinable))]
    public void Joined_archives_are_read_whole_and_nothing_else_may_follow(string format)
    {
        var (first, second) = (Fixture($"clean.cnf.{format}"), Fixture($"unit.{format}"));
        for (var most = 1; most < 2 * first.Length; most++)
        {
            var file = Read([.. first, .. second], most: most);
            Assert.Equal(Clean + " [3]", Show(file.Formula));
        }

        for (var length = 1; length < second.Length; length++)
        {
            Assert.Contains("archive", Refusal([.. first, .. second[..length]]).Cause, StringComparison.Ordinal);
        }

        Assert.Contains("archive", Refusal([.. first, .. "3 0\n"u8]).Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("gz")]
    [InlineData("zip")]
    [InlineData("bz2")]
    [InlineData("xz")]
    [InlineData("zst")]
    public void A_bomb_is_refused_in_little_memory(string format)
    {
        var bomb = format switch
        {
            "gz" => Gzip(new byte[16 << 20]),
            "zip" => Zip(new string(' ', 16 << 20), "bomb.cnf"),
            _ => Fixture($"spaces-16MiB.{format}"),
        };
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.True(Refusal(bomb, new() { MaxBytes = 1 << 20 }).IsTooLarge);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 << 20);
    }

    [Theory]
    [InlineData("gz")]
    [InlineData("zip")]
    [InlineData("bz2")]
    [InlineData("xz")]
    [InlineData("zst")]
    public void An_archive_just_over_the_limit_is_too_large_and_not_damaged(string format)
    {
        // The text repeats its first line after 1 MiB of spaces, so decoding it takes a dictionary of more than that.
        var packed = Fixture("far-match.xz");
        using var xz = new XZStream(new MemoryStream(packed));
        var text = new StreamReader(xz).ReadToEnd();
        packed = format == "xz" ? packed : Pack(format, text);
        foreach (var limit in new[] { (1 << 20) - 1, 1 << 20, (1 << 20) + 1, text.Length - 1 })
        {
            Assert.True(Refusal(packed, new() { MaxBytes = limit }).IsTooLarge, $"limit {limit}");
        }

        Assert.Equal(Clean, Show(Read(packed, new() { MaxBytes = text.Length }).Formula));
        Assert.Equal(Clean, Show(Read(packed, new() { MaxBytes = long.MaxValue }).Formula));
    }

    [Theory]
    [InlineData(1 << 13)]
    [InlineData(1 << 16)]
    public void A_gzip_member_may_end_at_the_border_of_a_buffer(int border)
    {
        // Without compression, each byte of padding makes the member one byte longer.
        for (var padding = border - 80; padding < border - 40; padding++)
        {
            var member = Gzip(
                Encoding.ASCII.GetBytes(new string(' ', padding) + CleanText), CompressionLevel.NoCompression);
            Assert.Equal(Clean, Show(Read(member, most: int.MaxValue).Formula));
            Assert.Equal(Clean + " [3]", Show(Read([.. member, .. Fixture("unit.gz")], most: int.MaxValue).Formula));
            Assert.Contains("archive", Refusal([.. member, .. "3 0\n"u8]).Cause, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void A_seekable_bomb_of_clauses_is_refused_before_they_are_stored_and_read_if_it_fits()
    {
        const int Clauses = 4 << 20;
        var text = string.Concat(Enumerable.Repeat("1 0\n", Clauses));
        using var bomb = new MemoryStream([0, .. Zip(text, "bomb.cnf")]);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.True(Assert.Throws<DimacsException>(() => ReadWithin(text.Length - 1)).IsTooLarge);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Clauses * sizeof(int));
        Assert.Equal(Clauses, ReadWithin(text.Length).Formula.ClauseCount);

        DimacsFile ReadWithin(long maxBytes)
        {
            bomb.Position = 1;
            return DimacsReader.Read(bomb, new() { MaxBytes = maxBytes }, TestContext.Current.CancellationToken);
        }
    }

    [Fact]
    public void A_header_cannot_ask_for_a_huge_dictionary_or_window()
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Read(Fixture("huge-dictionary.xz"));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 70 << 20);
        Assert.Contains("window", Refusal(Fixture("huge-window.zst")).Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("xz")]
    [InlineData("bz2")]
    public void A_flood_of_tiny_parts_is_refused(string format)
    {
        byte[] flood = [.. Enumerable.Repeat(Fixture($"unit.{format}"), 1100).SelectMany(part => part)];
        Assert.Contains("tiny parts", Refusal(flood).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void A_zip_must_hold_one_file_besides_folders_and_what_macOS_adds()
    {
        Assert.Equal(
            Clean, Show(Read(Zip(CleanText, "set/", "set/a.cnf", "set/.DS_Store", "__MACOSX/set/._a.cnf")).Formula));
        Assert.Contains("2 files", Refusal(Zip(CleanText, "a.cnf", "b.cnf")).Cause, StringComparison.Ordinal);
        Assert.Contains("0 files", Refusal(Zip(CleanText)).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void A_tar_archive_is_named()
    {
        using var tar = new MemoryStream();
        using (var writer = new TarWriter(tar, leaveOpen: true))
        {
            using var content = new MemoryStream(Fixture("clean.cnf"));
            writer.WriteEntry(new UstarTarEntry(TarEntryType.RegularFile, "clean.cnf") { DataStream = content });
        }

        Assert.Contains("tar archive", Refusal(Gzip(tar.ToArray())).Cause, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Archives))]
    public void A_fault_of_the_input_is_not_blamed_on_the_archive(string name)
    {
        var fault = new IOException("The connection was reset.");
        var input = new Trickle(Fixture(name)[..30], 7, fault);
        Assert.Same(fault, Record.Exception(() => DimacsReader.Read(input, null, TestContext.Current.CancellationToken)));
    }
}
