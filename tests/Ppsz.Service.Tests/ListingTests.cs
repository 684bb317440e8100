using Ppsz.Core.Search;
using Ppsz.Service.Memory;
using Ppsz.Service.Storage;
using Ppsz.Service.Uploads;

namespace Ppsz.Service.Tests;

/// <summary>What the text downloads add to an answer must not keep a program from reading it.</summary>
[Collection(nameof(SharedService))]
public sealed class ListingTests(SharedService service)
{
    private HttpClient Http => service.Http;

    [Fact]
    public async Task A_list_has_one_line_for_each_solution_unless_comments_are_asked_for()
    {
        var job = await Http.SolveAsync("c p show 1 0\n" + Samples.Tiny, "analysis=solutions&assume=2");
        var path = $"jobs/{job.Id}/solutions";
        Assert.Equal("v 1 0\n", (await Http.ReadAsync(path)).Text);
        Assert.Equal("v 1 0\n", (await Http.ReadAsync($"{path}?comments=false&unknown=1")).Text);
        Assert.Equal("c assumptions: 2\nc projection: 1\nv 1 0\n", (await Http.ReadAsync($"{path}?comments")).Text);
        (await Http.ReadAsync($"{path}?comments=maybe")).IsProblem(HttpStatusCode.BadRequest, "true or false");
    }

    [Fact]
    public async Task A_result_goes_without_names_when_there_is_no_room_to_read_them()
    {
        var room = new MemoryRoom(1L << 30);
        using var upload = room.TryTakeForUpload();
        room.ShelterFromUploads();
        using var reads = new LargeReads(new() { MaxLargeReads = 1 }, room);
        var job = new JobRow
        {
            Owner = "",
            Formula = new(1, 1, 1, 1, "") { HasNames = true },
            Upload = Blob.OfLength(LargeReads.Threshold),
            Warnings = [],
            Options = new(),
        };
        var result = new SolveResult { Verdict = Verdict.Satisfiable, Model = [1], Ticks = 1 };
        Assert.Equal(result, await new VariableNames(null!, reads).AddToAsync(result, job, default));
    }
}
