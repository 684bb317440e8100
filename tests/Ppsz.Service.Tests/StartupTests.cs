namespace Ppsz.Service.Tests;

public sealed class StartupTests(TestCluster cluster)
{
    [Theory]
    [InlineData("ASPNETCORE_URLS=http://0.0.0.0:0", "listens only on loopback")]
    [InlineData("Kestrel__Endpoints__Web__Url=http://*:0", "listens only on loopback")]
    [InlineData("Ppsz__Role=boss", "Ppsz:Role")]
    [InlineData("Ppsz__Wrokers__Count=1", "Wrokers")]
    [InlineData("Ppsz__Workers__Threads=0", "Ppsz__Workers__Threads")]
    [InlineData("Ppsz__DefaultAlgorithm=magic", "general")]
    [InlineData("Ppsz__PublicUrl=sat.example/ppsz", "Ppsz__PublicUrl")]
    [InlineData("Ppsz__ApiKeys__ada=", "Ppsz__ApiKeys__ada")]
    [InlineData("ConnectionStrings__Postgres=postgres://ada:hunter2@localhost/db", "Host=")]
    public async Task A_bad_setting_stops_the_start_with_its_name(string setting, string words)
    {
        var refusal = await Assert.ThrowsAsync<InvalidOperationException>(
            async () => await (await cluster.StartAsync(setting)).DisposeAsync());
        Assert.Contains("exited with 1", refusal.Message);
        Assert.Contains(words, refusal.Message);
        Assert.DoesNotContain("hunter2", refusal.Message);
    }

    [Fact]
    public async Task The_operator_can_change_the_default_algorithm()
    {
        await using var service = await cluster.StartAsync("Ppsz__DefaultAlgorithm=portfolio");
        Assert.Equal("portfolio", (await service.Http.SolveAsync(Samples.Tiny))["options.algorithm"]);
        Assert.Equal("general", (await service.Http.SolveAsync(Samples.Tiny, "algorithm=general"))["options.algorithm"]);
        Assert.Equal("general", (await service.Http.SolveAsync(Samples.Tiny, "assist=false"))["options.algorithm"]);
        Assert.Equal("true", (await service.Http.SolveAsync(Samples.Tiny, "assist=true"))["options.assist"]);
    }

    [Fact]
    public async Task The_private_cluster_outlives_a_kill_stops_with_its_last_user_and_keeps_its_data()
    {
        // Too long for a socket's path, and with characters that a shell would split at.
        var directory = Directory.CreateTempSubdirectory($"ppsz test's, {new string('x', 100)}").FullName;
        var (setting, running) = ($"Ppsz__DataDirectory={directory}", Path.Combine(directory, "postgres", "postmaster.pid"));
        string id;
        await using (var killed = await ServiceProcess.StartColdAsync(setting))
        {
            id = (await killed.Http.SolveAsync(Samples.Tiny)).Id;
            await killed.StopAsync("KILL");
        }

        await using (var adopter = await ServiceProcess.StartColdAsync(setting))
        {
            await (await ServiceProcess.StartColdAsync(setting, "Ppsz__Role=worker")).DisposeAsync();
            Assert.True(File.Exists(running));
            Assert.Equal(0, await adopter.StopAsync());
            Assert.False(File.Exists(running));
        }

        await using (var restarted = await ServiceProcess.StartColdAsync(setting))
        {
            Assert.Equal(Samples.TinyModel, (await restarted.Http.ReadAsync($"jobs/{id}"))["result.model"]);
        }

        Directory.Delete(directory, recursive: true);
    }
}
