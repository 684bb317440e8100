namespace Ppsz.Web.Tests;

public sealed class SwaggerTests(Site site) : PageTest(site)
{
    [Fact]
    public async Task A_file_is_uploaded_and_solved_in_Swagger_UI()
    {
        await OpenAsync();
        await Link("API").ClickAsync();
        var operation = Page.Locator("#operations-Jobs-submitJob");
        await operation.Locator(".opblock-summary-control").ClickAsync();
        await Button("Try it out").ClickAsync();
        await operation.GetByLabel("Request content type").SelectOptionAsync("multipart/form-data");
        await operation.Locator("[data-param-name=wait] input").FillAsync("60");
        await operation.Locator("input[type=file]").SetInputFilesAsync(Checkout.PathOf("examples/pigeonhole.cnf"));
        await Button("Execute").ClickAsync();

        var response = operation.Locator(".live-responses-table");
        await Expect(response).ToContainTextAsync("\"verdict\": \"unsatisfiable\"");
        await Expect(response).ToContainTextAsync("\"name\": \"pigeonhole.cnf\"");
    }
}
