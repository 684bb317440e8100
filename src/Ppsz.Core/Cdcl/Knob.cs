namespace Ppsz.Core.Cdcl;

internal static class Knob
{
    private static readonly Dictionary<string, int> Values = (Environment.GetEnvironmentVariable("KNOBS") ?? "").Split(',', StringSplitOptions.RemoveEmptyEntries).ToDictionary(k => k.Split('=')[0], k => int.Parse(k.Split('=')[1]));
    public static readonly bool Verbose = Get("v", 0) > 0;
    public static int Get(string name, int usual) => Values.TryGetValue(name, out var value) ? value : usual;
}
