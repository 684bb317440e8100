namespace Ppsz.Service.Tests;

[Collection(nameof(SharedService))]
public sealed class GuardTests(TestCluster cluster, SharedService open)
{
    private const string Ada = "Authorization: Bearer ada-secret";
    private const string Bob = "X-Api-Key: bob-secret";

    [Fact]
    public async Task With_keys_an_owner_sees_only_their_own_jobs_and_only_the_administrator_the_dashboard()
    {
        await using var service = await cluster.StartAsync(
            "Ppsz__Role=api", "Ppsz__ApiKeys__ada=ada-secret", "Ppsz__ApiKeys__bob=bob-secret",
            "Ppsz__AdminKey=admin-secret",
            "Serilog__MinimumLevel__Default=Verbose");
        var http = service.Http;
        var id = await http.StartJobAsync(Samples.Tiny, "", Ada, "Idempotency-Key: 1");

        // Every route in the document, so that a new one cannot be forgotten.
        var paths = (await http.ReadAsync("/swagger/v1/swagger.json")).Json["paths"]!.AsObject();
        foreach (var (path, methods) in paths.Where(path => path.Key.Contains("/jobs")))
        {
            foreach (var method in methods!.AsObject().Select(entry => HttpMethod.Parse(entry.Key)))
            {
                var address = path.Replace("{id}", id);
                (await http.CallAsync(method, address)).IsProblem(HttpStatusCode.Unauthorized, "needs a key");
                (await http.CallAsync(method, address, null, "X-Api-Key: wrong-secret"))
                    .IsProblem(HttpStatusCode.Unauthorized, "not known");
                if (address != path)
                {
                    (await http.CallAsync(method, address, null, Bob)).IsProblem(HttpStatusCode.NotFound, "no job");
                }
            }
        }

        Assert.Equal("[]", (await http.ReadAsync("jobs", Bob))["items"]);
        Assert.NotEqual(id, await http.StartJobAsync(Samples.Tiny, "", Bob, "Idempotency-Key: 1"));
        Assert.Equal("queued", (await http.ReadAsync($"jobs/{id}", Ada, "Host: sat.example")).State);

        (await http.ReadAsync("/hangfire")).IsProblem(HttpStatusCode.Unauthorized, "administrator");
        (await http.ReadAsync("/HANGFIRE/jobs/enqueued", Ada)).Is(HttpStatusCode.Unauthorized);
        (await http.ReadAsync("/hangfire", "X-Api-Key: admin-secret")).Is(HttpStatusCode.OK);
        var login = Convert.ToBase64String("me:admin-secret"u8);
        (await http.ReadAsync("/hangfire", $"Authorization: Basic {login}")).Is(HttpStatusCode.OK);

        await http.ReadAsync("jobs?key=ada-secret", Ada);
        await service.StopAsync();
        Assert.DoesNotContain("secret", service.Log);
    }

    [Theory]
    [InlineData("Origin: http://other.example")]
    [InlineData("Origin: null")]
    [InlineData("Sec-Fetch-Site: cross-site")]
    [InlineData("Sec-Fetch-Site: same-site")]
    [InlineData("Host: rebound.example")]
    public async Task Another_site_cannot_drive_the_service(string header)
    {
        (await open.Http.SubmitAsync(Samples.Tiny, "", header)).Is(HttpStatusCode.Forbidden);
        (await open.Http.ReadAsync("jobs", header)).Is(HttpStatusCode.Forbidden);
        (await open.Http.SendAsync("/hangfire/jobs/enqueued/delete", null, header)).Is(HttpStatusCode.Forbidden);
    }

    [Fact]
    public async Task Our_own_page_and_a_link_to_it_are_let_in_under_a_strict_policy()
    {
        await open.Http.StartJobAsync(Samples.Tiny, "", $"Origin: http://{open.Process.Address.Authority}");
        await open.Http.StartJobAsync(Samples.Tiny, "", "Sec-Fetch-Site: same-origin");
        (await open.Http.ReadAsync("/swagger/index.html", "Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: document"))
            .Is(HttpStatusCode.OK);
        var policy = Assert.Single(
            (await open.Http.ReadAsync("/")).Response.Headers.GetValues("Content-Security-Policy"));
        Assert.StartsWith("default-src 'self'", policy);
        Assert.DoesNotContain("unsafe", policy);
    }

    [Fact]
    public async Task The_dashboard_is_open_only_to_this_machine()
    {
        (await open.Http.ReadAsync("/hangfire")).Is(HttpStatusCode.OK);
        (await open.Http.ReadAsync("/hangfire", "X-Forwarded-For: 192.0.2.1")).Is(HttpStatusCode.Unauthorized);
        await using var anonymous = await open.Database.StartAsync("Ppsz__Role=api", "Ppsz__AllowAnonymous=true");
        (await anonymous.Http.ReadAsync("jobs", "Host: sat.example")).Is(HttpStatusCode.OK);
        (await anonymous.Http.ReadAsync("/hangfire", "Authorization: Basic Og==")).Is(HttpStatusCode.Unauthorized);
    }

    [Fact]
    public async Task A_path_cannot_forge_a_log_line()
    {
        await open.Http.ReadAsync("/x%0Aforged%1B");
        await open.Process.LogsAsync("forged");
        Assert.DoesNotContain("\nforged", open.Process.Log);
    }
}
