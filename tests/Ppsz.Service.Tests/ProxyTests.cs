using System.Text.RegularExpressions;

namespace Ppsz.Service.Tests;

/// <summary>The service behind a real nginx.</summary>
public sealed partial class ProxyTests(TestCluster cluster, SharedApi api) : IClassFixture<SharedApi>
{
    [Theory]
    [InlineData("")]
    [InlineData("proxy_http_version 1.1; proxy_set_header Connection '';")]
    public async Task A_proxy_that_says_nothing_does_not_open_the_dashboard(string more)
    {
        Assert.SkipWhen(
            more != "" && !(OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess),
            "Only root can run nginx under another account, and only Linux tells whose a connection is.");
        var service = api.Process;
        await using var nginx = new Daemon();
        await nginx.StartNginxAsync(
            $"server {{ listen 127.0.0.1:{nginx.Port}; location / {{ proxy_pass {service.Address}; {more} }} }}");
        using var http = ClientOf(nginx);

        (await http.ReadAsync("jobs")).Is(HttpStatusCode.OK);
        (await http.ReadAsync("/hangfire")).IsProblem(HttpStatusCode.Unauthorized, "AdminKey");
        (await service.Http.ReadAsync("/hangfire")).Is(HttpStatusCode.OK);
    }

    [Fact]
    public async Task With_its_public_address_it_works_behind_a_proxy_that_hides_the_host_and_the_prefix()
    {
        await using var service = await cluster.StartAsync("Ppsz__Role=api", "Ppsz__PublicUrl=http://sat.example/a/b/");
        await using var nginx = new Daemon();
        await nginx.StartNginxAsync(
            $"server {{ listen 127.0.0.1:{nginx.Port}; location /a/b/ {{ proxy_pass {service.Address}; }} }}");
        using var http = ClientOf(nginx);

        var job = await http.SendAsync("/a/b/api/v1/jobs", Api.Body(Samples.Tiny), "Origin: http://sat.example");
        Assert.Equal($"/a/b/api/v1/jobs/{job.Id}", job.Response.Headers.Location?.OriginalString);
        (await http.SendAsync("/a/b/api/v1/jobs", Api.Body(Samples.Tiny), "Origin: http://other.example"))
            .IsProblem(HttpStatusCode.Forbidden, "PublicUrl");
        (await service.Http.ReadAsync("/hangfire")).Is(HttpStatusCode.Unauthorized);
    }

    [Fact]
    public async Task The_shipped_file_passes_large_uploads_events_and_every_link()
    {
        await using var service = await cluster.StartAsync(
            "Ppsz__PublicUrl=http://sat.example/ppsz", "Ppsz__AllowAnonymous=true", "Ppsz__AdminKey=secret",
            "Ppsz__Role=api");
        await using var nginx = new Daemon();
        await nginx.StartNginxAsync((await File.ReadAllTextAsync(Checkout.PathOf("deploy/nginx.conf")))
            .Replace("listen 80;", $"listen 127.0.0.1:{nginx.Port};")
            .Replace("127.0.0.1:8080", service.Address.Authority));
        using var http = ClientOf(nginx);

        var large = Api.Body(Samples.Endless + new string('\n', 40 << 20));
        var job = (await http.SendAsync("/ppsz/api/v1/jobs", large, "Origin: http://sat.example"))
            .Is(HttpStatusCode.Accepted);
        using var events = new StreamReader(await http.GetStreamAsync($"{job.Response.Headers.Location}/events"));
        Assert.Equal("event: progress", await events.ReadLineAsync().WaitAsync(Eventually.Patience));
        (await http.SendAsync($"{job.Response.Headers.Location}/cancel")).Is(HttpStatusCode.OK);
        Assert.Contains("event: done", await events.ReadToEndAsync().WaitAsync(Eventually.Patience));

        (await http.ReadAsync("/ppsz/hangfire")).Is(HttpStatusCode.Unauthorized);
        Assert.Equal("/ppsz", (await http.ReadAsync("/ppsz/swagger/v1/swagger.json"))["servers.0.url"]);
        http.DefaultRequestHeaders.Add("X-Api-Key", "secret");
        foreach (var path in new[] { "/ppsz", "/ppsz/swagger", "/ppsz/hangfire" })
        {
            var page = (await http.ReadAsync(path)).Is(HttpStatusCode.OK);
            var links = Link().Matches(page.Text)
                .Select(link => new Uri(page.Response.RequestMessage!.RequestUri!, link.Groups[1].Value))
                .Where(link => link.Authority == http.BaseAddress!.Authority)
                .ToList();
            Assert.NotEmpty(links);
            foreach (var link in links)
            {
                Assert.StartsWith("/ppsz/", link.AbsolutePath + "/");
                (await http.ReadAsync(link.PathAndQuery)).Is(HttpStatusCode.OK);
            }
        }
    }

    private static HttpClient ClientOf(Daemon nginx) => new() { BaseAddress = new($"http://127.0.0.1:{nginx.Port}") };

    [GeneratedRegex("(?:href|src)=\"([^\"]+)\"")]
    private static partial Regex Link();
}
