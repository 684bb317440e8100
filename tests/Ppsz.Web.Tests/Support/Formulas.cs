namespace Ppsz.Web.Tests.Support;

internal static class Formulas
{
    /// <summary>x1, x2 and x3 are frozen to true, and x4 is liquid. No clause is a unit.</summary>
    public const string Frozen =
        "p cnf 4 8\n1 2 3 0\n1 2 -3 0\n1 -2 3 0\n1 -2 -3 0\n-1 2 3 0\n-1 2 -3 0\n-1 -2 3 0\n1 4 0\n";

    /// <summary>The engine and a radio are frozen to true, the trailer to false, and the roof is liquid.</summary>
    public const string Car =
        "c 1 ENGINE\nc 2 <b>RADIO</b>\nc 3 TRAILER\nc 4 ROOF\np cnf 4 4\n1 0\n4 1 0\n-1 2 0\n-2 -3 0\n";

    /// <summary>It has 9 solutions, and 3 with Electric, which rules out the tow bar.</summary>
    public const string Showroom =
        "c 1 Car\nc 2 Engine\nc 3 Electric\nc 4 Petrol\nc 5 Radio\nc 6 Navigation\nc 7 Tow bar\nc 8 Steam\n"
        + "p cnf 8 13\n1 0\n-1 2 0\n-2 1 0\n-2 3 4 8 0\n-3 -4 0\n-3 2 0\n-4 2 0\n-8 2 0\n-5 1 0\n-6 5 0\n-7 1 0\n"
        + "-7 -3 0\n-8 -1 0\n";

    public static string Pigeonhole => Example("pigeonhole.cnf");

    public static string Example(string name) => File.ReadAllText(Checkout.PathOf($"examples/{name}"));

    /// <summary>Its only model makes the odd variables true and the even ones false.</summary>
    public static string Alternating(int variables) =>
        $"p cnf {variables} {variables}\n"
        + string.Concat(Enumerable.Range(1, variables).Select(v => $"{(v % 2 == 1 ? v : -v)} 0\n"));
}
