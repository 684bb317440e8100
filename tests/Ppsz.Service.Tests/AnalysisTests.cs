using Ppsz.Core.Generators;

namespace Ppsz.Service.Tests;

[Collection(nameof(SharedService))]
public sealed class AnalysisTests(SharedService service)
{
    /// <summary>Its solutions are easy to find, and far too many to count.</summary>
    private static readonly string Loose = Samples.Text(RandomFormulas.Uniform(400, 1000, 3, seed: 1));

    private HttpClient Http => service.Http;

    [Fact]
    public async Task An_analysis_is_a_job_whose_report_stays_out_of_lists()
    {
        Assert.Contains("\"count\"", (await Http.ReadAsync("analyses")).Text);
        var job = await Http.SolveAsync("p cnf 4 1\n1 2 0\n", "analysis=count");
        Assert.Equal(("12", null), (job["result.analysis.count"], job["options.algorithm"]));
        Assert.Equal("12", (await Http.ReadAsync($"jobs/{job.Id}/result"))["analysis.count"]);
        var list = await Http.ReadAsync("jobs?limit=1");
        Assert.Equal((job.Id, null), (list["items.0.id"], list["items.0.result.analysis"]));
    }

    [Fact]
    public async Task A_count_that_is_cut_short_keeps_its_lower_bound()
    {
        var id = await Http.StartJobAsync(Loose, "analysis=count");
        await Http.UntilAsync(id, job => job.Ticks > 1_000_000);
        var cancelled = await Http.SendAsync($"jobs/{id}/cancel");
        Assert.Equal(("cancelled", "true"), (cancelled.State, cancelled["result.analysis.lowerBound"]));
        Assert.NotEqual("0", cancelled["result.analysis.count"]);

        var stopped = await Http.SolveInStepsAsync(Loose, "analysis=count");
        Assert.Equal(("timeLimit", "true"), (stopped["result.reason"], stopped["result.analysis.lowerBound"]));
        Assert.All(
            [cancelled, stopped],
            job => Assert.Equal(("satisfiable", 400), (job.Verdict, job.Json["result"]!["model"]?.AsArray().Count)));
    }
}
