using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Ppsz.Load;

/// <summary>Scenarios with sets of thousands of jobs.</summary>
internal static class LargeSets
{
    private const int Files = 1000;

    public static async Task<double> CancelAsync(Deployment deployment, int files)
    {
        var http = (await deployment.StartAsync($"Ppsz__Limits__MaxBatchFiles={files}")).Http;
        var set = await SubmitAsync(http, files, Requests.Random3Sat(600, seed: 1));
        var before = await StartedAsync();
        var cancelling = await SecondsAsync(() => http.PostAsync($"{set}/cancel", null));
        var started = await StartedAsync() - before;
        var deleting = await SecondsAsync(() => http.DeleteAsync(set));
        Console.WriteLine(
            $"  {2 * files} jobs cancelled in {cancelling:0.00} s, while {started} more started; "
            + $"deleted in {deleting:0.00} s");
        return cancelling;

        Task<long> StartedAsync() => deployment.QueryAsync<long>("SELECT count(started_at) FROM ppsz.jobs");
    }

    public static async Task ListAsync(Deployment deployment, int count)
    {
        var http = (await deployment.StartAsync("Ppsz__Role=api")).Http;
        await http.PostAsync($"{await SubmitAsync(http, Files, Requests.Small(0))}/cancel", null);

        // Copies of that set's rows, since submitting so many would take long. The service sees them as just finished.
        await deployment.QueryAsync<long>($"""
            CREATE TEMP TABLE new_sets AS SELECT gen_random_uuid() AS id, generate_series(2, {count}) AS number;
            CREATE TEMP TABLE new_jobs AS
                SELECT gen_random_uuid() AS id, jobs.id AS original, new_sets.id AS set_id, false AS has_outcome,
                    new_sets.number * {2 * Files} + jobs.number AS number
                FROM new_sets, ppsz.jobs ORDER BY number;
            INSERT INTO ppsz.sets OVERRIDING SYSTEM VALUE
                SELECT copy.* FROM ppsz.sets, new_sets, json_populate_record(sets, to_json(new_sets)) AS copy;
            INSERT INTO ppsz.jobs OVERRIDING SYSTEM VALUE
                SELECT copy.* FROM ppsz.jobs JOIN new_jobs ON jobs.id = original,
                    json_populate_record(jobs, to_json(new_jobs)) AS copy
                ORDER BY copy.number;
            INSERT INTO ppsz.shards
                SELECT copy.* FROM ppsz.shards JOIN new_jobs ON job_id = original,
                    json_populate_record(shards, json_build_object('job_id', id)) AS copy;
            SELECT count(*) FROM ppsz.jobs
            """);

        await deployment.UntilAsync("SELECT count(*) = 0 FROM ppsz.jobs WHERE set_id IS NOT NULL AND NOT has_outcome");
        await deployment.QueryAsync<int>("ANALYZE; SELECT 0");
        var times = await Requests.TimesAsync(20, _ => http.GetStringAsync($"/api/v1/sets?limit={count}"));
        Console.WriteLine($"  {count} sets of {2 * Files} jobs: {times.Summary()}");
    }

    /// <summary>Two jobs for each file. Returns the set's path.</summary>
    private static async Task<string> SubmitAsync(HttpClient http, int files, byte[] formula)
    {
        using var form = new MultipartFormDataContent();
        for (var file = 0; file < files; file++)
        {
            form.Add(new ByteArrayContent(formula), "file", $"{file}.cnf");
        }

        using var response = await http.PostAsync("/api/v1/sets?algorithms=general,portfolio", form);
        var set = JsonNode.Parse(await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync())!;
        return $"/api/v1/sets/{set["id"]}";
    }

    private static async Task<double> SecondsAsync(Func<Task<HttpResponseMessage>> call)
    {
        var clock = Stopwatch.StartNew();
        using var response = (await call()).EnsureSuccessStatusCode();
        return clock.Elapsed.TotalSeconds;
    }
}
