namespace Ppsz.Web.Tests;

public sealed class ReasoningTests(Site site) : PageTest(site)
{
    [Fact]
    public async Task A_reasoning_that_was_turned_off_is_turned_on_again_and_explains_its_answer()
    {
        await OpenJobAsync(Formulas.Example("parity.cnf"), "parity=false&symmetry=false&tickLimit=1000", "/again");
        await Page.GetByText("More options").ClickAsync();
        await Expect(Field("Parity")).ToHaveValueAsync("false");
        await Field("Parity").SelectOptionAsync("");
        await Field("Tick limit").ClearAsync();
        await Button("Run").ClickAsync();

        await Expect(Region("Outcome")).ToContainTextAsync("Shown by parity reasoning");
        await Expect(Region("Outcome")).ToContainTextAsync("22 XOR constraints add up to 0 = 1");
    }
}
