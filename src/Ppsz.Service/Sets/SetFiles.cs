using System.Text;
using Ppsz.Core.Dimacs;
using Ppsz.Service.Http;
using Ppsz.Service.Jobs;
using Ppsz.Service.Settings;
using Ppsz.Service.Uploads;

namespace Ppsz.Service.Sets;

/// <summary>A file of a set, with its seekable content or the reason why it has none.</summary>
internal sealed record SetFile(string Name, Func<Stream>? Open, DimacsException? Fault = null);

/// <summary>
/// Takes the uploads of one request apart into files, within the limits for a set. What comes out of archives waits in
/// one scratch file, so open and read the files one after the other.
/// </summary>
internal sealed class SetFiles(LimitSettings limits, CancellationToken cancellation) : IDisposable
{
    // A tar's headers and padding are not held against the formulas.
    private const int FramingPerFile = 4096;
    private const int FramingPerSet = 1 << 20;

    private readonly FileStream scratch = ScratchFile.Create();
    private readonly List<SetFile> files = [];
    private long archiveBytes;
    private long formulaBytes;

    /// <summary>Whether any upload was an archive of files.</summary>
    public bool HadArchive { get; private set; }

    /// <exception cref="RefusalException">There are too many files, or they unpack to too much.</exception>
    public IReadOnlyList<SetFile> Unpack(IEnumerable<Upload> uploads)
    {
        foreach (var upload in uploads)
        {
            if (FormulaBundle.Unpack(upload.Open(), limits.MaxFormulaBytes, CountUnpacked) is { } bundle)
            {
                AddArchive(upload.FileName ?? "archive", bundle);
            }
            else
            {
                Add(upload.FileName, upload.Open);
            }
        }

        return files;
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>A path without control characters. Of a long one the end is kept, where the files differ.</summary>
    private string NameOf(string? path)
    {
        var letters = (path is ['.', '/', .. var rest] ? rest : path ?? "").EnumerateRunes();
        var name = string.Concat(letters.Where(letter => !Rune.IsControl(letter)).TakeLast(JobOptions.MaxNameLength));
        return name.Length > 0 ? name : $"formula-{files.Count + 1}";
    }

    private void AddArchive(string name, IEnumerable<(string Path, Stream Content)> bundle)
    {
        HadArchive = true;
        var before = files.Count;
        try
        {
            foreach (var (path, content) in bundle)
            {
                AddCopy(path, content);
            }
        }
        catch (DimacsException fault)
        {
            // The damage may lie in any of the files that have come out so far.
            files.RemoveRange(before, files.Count - before);
            Add(name, open: null, fault);
        }
    }

    private void AddCopy(string path, Stream content)
    {
        var start = scratch.Seek(0, SeekOrigin.End);
        try
        {
            using (content)
            {
                content.CopyTo(scratch);
            }

            Add(path, new FormFile(scratch, start, scratch.Position - start, "file", path).OpenReadStream);
        }
        catch (DimacsException fault)
        {
            scratch.SetLength(start);
            Add(path, open: null, fault);
        }
    }

    private void Add(string? path, Func<Stream>? open, DimacsException? fault = null)
    {
        cancellation.ThrowIfCancellationRequested();
        if (files.Count == limits.MaxBatchFiles)
        {
            throw RefusalException.TooLarge(
                $"A set may have at most {limits.MaxBatchFiles} files", nameof(limits.MaxBatchFiles));
        }

        files.Add(new SetFile(NameOf(path), open, fault));
        formulaBytes += open is null ? 0 : FormulaBundle.Measure(open(), limits.MaxFormulaBytes);
        RequireWithinLimit(formulaBytes);
    }

    private void CountUnpacked(int bytes)
    {
        cancellation.ThrowIfCancellationRequested();
        archiveBytes += bytes;
        RequireWithinLimit(archiveBytes - FramingPerSet - ((long)FramingPerFile * files.Count));
    }

    private void RequireWithinLimit(long bytes)
    {
        if (bytes > limits.MaxSetBytes)
        {
            throw RefusalException.TooLarge(
                $"The set unpacks to more than the limit of {limits.MaxSetBytes} bytes", nameof(limits.MaxSetBytes));
        }
    }
}
