namespace Ppsz.Core.Algorithms.Portfolio;
internal static class Tune
{
    public static readonly int A = 4, B = 30, C = 1000, D = 25, E = 20, F = 1, G = 2, H = 30, I = 1,
      J = 52, K = 1, L = 1000, M = 100000, N = 2, O = 1024, P = 1, Q = 1, R = int.Parse("0", null), S = int.Parse("0", null), T = int.Parse("0", null),
      U = 300, V = 8, W = 16, X = int.Parse("0", null), Y = 2, Z = 4, e = int.Parse("0", null);
}
