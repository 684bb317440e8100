using System.Diagnostics;
using Npgsql;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Tests;

public sealed class PrivateClusterTests
{
    [Fact]
    public async Task A_leftover_lock_that_names_another_process_neither_stops_the_start_nor_gets_that_one_signalled()
    {
        var directory = Directory.CreateTempSubdirectory("ppsz-test-").FullName;
        var (setting, data) = ($"Ppsz__DataDirectory={directory}", Path.Combine(directory, "postgres"));
        string[] locks = [Path.Combine(data, "postmaster.pid"), Path.Combine(data, ".s.PGSQL.5432.lock")];
        List<string[]> contents;
        await using (await ServiceProcess.StartColdAsync(setting, "Ppsz__Role=api"))
        {
            contents = [.. locks.Select(path => File.ReadAllLines(path))];
        }

        // Under the server's account, as a process that it could signal.
        var account = Environment.IsPrivilegedProcess ? "postgres" : null;
        using var stranger = Process.Start(
            new ProcessStartInfo("sleep", "600") { UserName = account, WorkingDirectory = "/" })!;
        try
        {
            foreach (var (path, lines) in locks.Zip(contents))
            {
                await File.WriteAllLinesAsync(path, [$"{stranger.Id}", .. lines[1..]]);
            }

            await using var service = await ServiceProcess.StartColdAsync(setting);
            Assert.Equal(Samples.TinyModel, (await service.Http.SolveAsync(Samples.Tiny))["result.model"]);
            Assert.Equal(0, await service.StopAsync());
            Assert.False(File.Exists(locks[0]));
            Assert.False(stranger.HasExited);
        }
        finally
        {
            stranger.Kill();
        }

        Directory.Delete(directory, recursive: true);
    }

    [Fact]
    public async Task A_server_that_dies_is_started_again_however_long_that_fails_and_the_job_goes_on()
    {
        // With a space in this path the socket lies elsewhere, and must be found in the same place afterwards.
        var directory = Directory.CreateTempSubdirectory("ppsz test ").FullName;
        await using (var service = await ServiceProcess.StartColdAsync($"Ppsz__DataDirectory={directory}"))
        {
            var id = await service.Http.StartJobAsync(Samples.Endless);
            await service.Http.UntilAsync(id, job => job.Ticks > 0);
            var configuration = Path.Combine(directory, "postgres", "postgresql.conf");
            var sound = await File.ReadAllTextAsync(configuration);
            await File.WriteAllTextAsync(configuration, "no such setting");
            KillServerIn(directory);
            await service.LogsAsync("The private database is not running");
            await service.LogsAsync("The private database did not start");

            await File.WriteAllTextAsync(configuration, sound);
            await service.LogsAsync("The private database is running again");
            var ticks = (await service.Http.UntilAsync(id, _ => true)).Ticks;
            await service.Http.UntilAsync(id, job => job.Ticks > ticks);
            Assert.Equal(0, await service.StopAsync());
            Assert.False(File.Exists(PidFileIn(directory)));
        }

        Directory.Delete(directory, recursive: true);
    }

    [Fact]
    public async Task A_process_that_finds_the_server_stopped_starts_it_where_the_others_look_for_it()
    {
        var directory = Directory.CreateTempSubdirectory("ppsz test ").FullName;
        using (var first = PrivateCluster.Join(directory))
        {
            first.StopServer();
            using var second = PrivateCluster.Join(directory);
            Assert.Equal(1, await new TestDatabase(first.ConnectionString).QueryAsync<int>("SELECT 1"));
        }

        Directory.Delete(directory, recursive: true);
    }

    [Fact]
    public async Task A_copy_of_a_running_cluster_gets_a_server_of_its_own_and_leaves_the_original_running()
    {
        using var original = new TestCluster();
        var directory = Directory.CreateTempSubdirectory("ppsz-test-").FullName;
        PrivateCluster.Join(directory).Dispose();
        var originalData = new NpgsqlConnectionStringBuilder(original.Server.ConnectionString).Host!;
        File.Copy(Path.Combine(originalData, "postmaster.pid"), Path.Combine(directory, "postgres", "postmaster.pid"));

        using (var copy = PrivateCluster.Join(directory))
        {
            Assert.NotEqual(original.Server.ConnectionString, copy.ConnectionString);
        }

        Assert.Equal(1, await new TestDatabase(original.Server.ConnectionString).QueryAsync<int>("SELECT 1"));
        Directory.Delete(directory, recursive: true);
    }

    [Fact]
    public async Task The_backup_recipe_finds_a_socket_that_is_not_in_the_data_directory()
    {
        var directory = Directory.CreateTempSubdirectory("ppsz test's ").FullName;
        await using (var service = await ServiceProcess.StartColdAsync($"Ppsz__DataDirectory={directory}"))
        {
            var id = (await service.Http.SolveAsync(Samples.Tiny)).Id;
            var script = Path.Combine(directory, "postgres.env");
            Assert.Contains(script, service.Log);

            // Homebrew keeps pg_dump off the PATH, beside the server that postmaster.opts names.
            const string Recipe = """
                PATH=$PATH:$(dirname "$(cut -d' ' -f1 postgres/postmaster.opts)")
                . "$0" && pg_dump --schema=ppsz
                """;
            using var dump = Process.Start(new ProcessStartInfo("sh", ["-c", Recipe, script])
            {
                WorkingDirectory = directory,
                RedirectStandardOutput = true,
            })!;
            Assert.Contains(id, await dump.StandardOutput.ReadToEndAsync());
        }

        Directory.Delete(directory, recursive: true);
    }

    private static string PidFileIn(string directory) => Path.Combine(directory, "postgres", "postmaster.pid");

    private static void KillServerIn(string directory)
    {
        var id = int.Parse(File.ReadLines(PidFileIn(directory)).First(), provider: null);
        using var server = Process.GetProcessById(id);
        server.Kill();
    }
}
