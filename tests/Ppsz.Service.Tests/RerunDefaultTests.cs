namespace Ppsz.Service.Tests;

[Collection(nameof(SharedService))]
public sealed class RerunDefaultTests(SharedService service)
{
    [Fact]
    public async Task An_empty_value_restores_the_default_but_an_empty_form_field_is_absent()
    {
        var path = $"jobs/{(await service.Http.SolveAsync(Samples.Tiny, "name=n&priority=7")).Id}/rerun?wait=100";
        var cleared = (await service.Http.SendAsync($"{path}&name=&priority=")).Is(HttpStatusCode.OK);
        Assert.Equal((null, "0"), (cleared["name"], cleared["priority"]));

        var kept = await service.Http.SendAsync(path, Api.Body("name=&priority=", "application/x-www-form-urlencoded"));
        Assert.Equal(("n", "7"), (kept["name"], kept["priority"]));
    }
}
