namespace Ppsz.Core.Heuristics.Lookahead;

/// <summary>The look-ahead's constants and counters.</summary>
internal static class Tune
{
    public static readonly float G = 6, Base = 0.1f;
    public static readonly int Rounds = 3, Batch = 8, Quiet = 1, Lag = 32, MaxW = 9, Dense = 200000, Width = 3, Growth = 1, Bias = 1, X = 1, MinPass = 1;
    public static long Nodes, Passes, Vars, Size, Forced, Batches;
}
