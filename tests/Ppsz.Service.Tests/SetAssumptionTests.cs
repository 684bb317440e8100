namespace Ppsz.Service.Tests;

[Collection(nameof(SharedService))]
public sealed class SetAssumptionTests(SharedService service)
{
    [Fact]
    public async Task A_sets_table_says_what_its_verdicts_assume()
    {
        var set = await service.Http.SendAsync("sets?assume=1,-2&wait=100", Api.Form(("a.cnf", "p cnf 2 1\n-1 2 0\n")));

        var json = await service.Http.ReadAsync($"sets/{set.Id}/results");
        Assert.Equal(("unsatisfiable", "-2"), (json["items.0.verdict"], json["items.0.assumptions.1"]));
        var lines = (await service.Http.ReadAsync($"sets/{set.Id}/results", "Accept: text/csv")).Text.Split("\r\n");
        Assert.Equal(["assumptions", "1 -2"], lines[..2].Select(line => line.Split(',')[^1]));
    }
}
