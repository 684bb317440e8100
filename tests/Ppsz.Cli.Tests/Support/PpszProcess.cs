namespace Ppsz.Cli.Tests.Support;

/// <summary>Runs the built <c>ppsz</c>.</summary>
internal static class PpszProcess
{
    /// <summary>A shell starts background jobs with SIGINT ignored, and their children would inherit that.</summary>
    public static ChildProcess Start(IEnumerable<string> arguments, params string[] environment) =>
        new("env", ["--default-signal=INT", "dotnet", $"{Checkout.Command}.dll", .. arguments], environment);

    public static Task<Exit> RunAsync(params string[] arguments) => RunAsync(arguments, input: []);

    public static async Task<Exit> RunAsync(string[] arguments, byte[] input, params string[] environment)
    {
        using var ppsz = Start(arguments, environment);
        return await ppsz.EndAsync(input);
    }
}
