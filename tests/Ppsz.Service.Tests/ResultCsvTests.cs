using System.Text;
using Ppsz.Shared;

namespace Ppsz.Service.Tests;

public sealed class ResultCsvTests
{
    [Theory]
    [InlineData("plain.cnf", "name,")]
    [InlineData("größe.cnf", "\uFEFFname,")]
    public void A_file_has_a_byte_order_mark_only_if_Excel_needs_it(string name, string start)
    {
        SetResult row = new()
        {
            File = 0,
            Name = name,
            Algorithm = "general",
            State = "queued",
            Seconds = 0,
            Ticks = 0,
            Variables = 1,
            Clauses = 1,
        };
        var text = Encoding.UTF8.GetString(ResultCsv.FileOf([row]));
        Assert.StartsWith(start, text, StringComparison.Ordinal);
        Assert.Contains($"\r\n{name},", text, StringComparison.Ordinal);
    }
}
