namespace Ppsz.Service.Tests;

public sealed class AllowedHostsTests(TestCluster cluster)
{
    [Fact]
    public async Task Probes_and_scrapers_need_no_entry_and_everybody_else_does()
    {
        await using var service = await cluster.StartAsync(
            "Ppsz__Role=api", "Ppsz__AllowAnonymous=true", "AllowedHosts=sat.example.org");
        (string Host, string Answered)[] cases =
        [
            ("sat.example.org", "/healthz /readyz /metrics / /api/v1/jobs"),
            ("10.1.2.3:8080", "/healthz /readyz /metrics"),
            ("[fd00::3]:8080", "/healthz /readyz /metrics"),
            ("localhost", "/healthz /readyz"),
            ("other.example.org", "/healthz /readyz"),
        ];
        foreach (var (host, answered) in cases)
        {
            foreach (var path in cases[0].Answered.Split(' '))
            {
                (await service.Http.ReadAsync(path, $"Host: {host}"))
                    .Is(answered.Split(' ').Contains(path) ? HttpStatusCode.OK : HttpStatusCode.BadRequest);
            }
        }
    }
}
