namespace Ppsz.Core.Tests.Cdcl;

internal enum CallKind
{
    Add,
    Freeze,

    /// <summary>Assumes the literals and solves to the end.</summary>
    Solve,

    /// <summary>
    /// Assumes the literals and solves for a few ticks only, so that the next call meets a busy solver.
    /// </summary>
    Start,

    /// <summary>Goes on for a few ticks with whatever was asked last.</summary>
    Continue,

    /// <summary>Saves the solver, and goes on with a new one that has loaded the state.</summary>
    Reload,
}

/// <summary>One call in a test sequence, with DIMACS literals.</summary>
internal sealed record Call(CallKind Kind, int[] Literals, int Ticks = 0)
{
    public override string ToString() => $"{Kind}({string.Join(' ', Literals)}){(Ticks > 0 ? $" {Ticks}" : "")}";
}
