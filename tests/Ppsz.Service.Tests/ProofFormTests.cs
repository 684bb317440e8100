using Ppsz.Core.Proofs.Checking;

namespace Ppsz.Service.Tests;

[Collection(nameof(SharedService))]
public sealed class ProofFormTests(SharedService service)
{
    [Fact]
    public async Task Each_form_is_served_under_its_type_and_name_with_shards_too()
    {
        var formula = Samples.Unsatisfiable(150);
        var forms =
            from format in "drat lrat".Split(' ')
            from binary in "false true".Split(' ')
            from more in "shards=1 shards=3 shards=2&algorithm=portfolio".Split(' ')
            select (format, binary, $"proofFormat={format}&binaryProof={binary}&{more}");
        foreach (var (format, binary, query) in forms)
        {
            var id = await service.Http.StartJobAsync(Samples.Text(formula), query);
            await new Sample(formula, $"proof=true&{query}").AssertSolvedAsync(service.Http, id);
            var proof = await service.Http.ReadAsync($"jobs/{id}/proof");
            var headers = proof.Response.Content.Headers;
            Assert.Equal(binary == "true" ? "application/octet-stream" : "text/plain", headers.ContentType?.MediaType);
            Assert.Equal($"{id}.{format}", headers.ContentDisposition?.FileNameStar);
            Assert.Equal(binary == "true", proof.Text.Contains('\0', StringComparison.Ordinal));
            var bytes = await proof.Response.Content.ReadAsByteArrayAsync();
            Assert.Null(ProofChecker.CheckAs(format, formula, new MemoryStream(bytes)).Failure);
        }
    }
}
