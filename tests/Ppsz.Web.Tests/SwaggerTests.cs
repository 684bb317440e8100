namespace Ppsz.Web.Tests;

public sealed class SwaggerTests(Site site) : PageTest(site)
{
    private ILocator Response => Page.Locator(".live-responses-table");

    [Fact]
    public async Task Execute_is_on_the_first_screen_and_one_click_shows_a_verdict()
    {
        await OpenAsync("swagger");
        await Expect(Button("Execute")).ToBeInViewportAsync(new() { Ratio = 1 });
        await Expect(Button("Upload a file")).ToBeInViewportAsync(new() { Ratio = 1 });
        await Button("Execute").ClickAsync();
        await Expect(Response).ToContainTextAsync("\"verdict\": \"satisfiable\"");
    }

    [Fact]
    public async Task The_example_comes_back_after_a_look_at_the_upload()
    {
        await OpenAsync("swagger");
        await Button("Upload a file").ClickAsync();
        await Expect(Page.Locator("input[type=file]")).ToBeVisibleAsync();
        await Page.Locator(".body-param-content-type select").SelectOptionAsync("text/plain");
        await Button("Execute").ClickAsync();
        await Expect(Response).ToContainTextAsync("\"verdict\": \"satisfiable\"");
    }

    [Fact]
    public async Task A_file_is_uploaded_and_solved_in_Swagger_UI()
    {
        await OpenAsync();
        await Link("API").ClickAsync();
        await Button("Upload a file").ClickAsync();
        await Page.Locator("[data-param-name=wait] input").FillAsync("60");
        await Page.Locator("input[type=file]").SetInputFilesAsync(Checkout.PathOf("examples/pigeonhole.cnf"));
        await Button("Execute").ClickAsync();

        await Expect(Response).ToContainTextAsync("\"verdict\": \"unsatisfiable\"");
        await Expect(Response).ToContainTextAsync("\"name\": \"pigeonhole.cnf\"");
    }
}
