using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>Follows reasons back from some literals to the decisions that gave them their values.</summary>
internal sealed class DecisionTracer(ClauseDatabase database)
{
    private readonly Trail trail = database.Trail;
    private readonly List<Lit> decisions = [];
    private readonly List<int> traced = [];
    private bool[] isTraced = [];

    /// <summary>Returns the decisions, which can be read until the next call.</summary>
    public ReadOnlySpan<Lit> Trace(params ReadOnlySpan<Lit> literals)
    {
        Arrays.Reserve(ref isTraced, trail.VariableCount);
        decisions.Clear();
        Reach(literals);
        for (var next = 0; next < traced.Count; next++)
        {
            ref var assignment = ref trail.Assignments[traced[next]];
            if (assignment.Reason == ClauseArena.None)
            {
                decisions.Add(trail.Literals[assignment.Position]);
            }
            else
            {
                Reach(database.Propagator.CausesOf(in assignment));
            }
        }

        foreach (var variable in traced)
        {
            isTraced[variable] = false;
        }

        traced.Clear();
        return CollectionsMarshal.AsSpan(decisions);
    }

    private void Reach(ReadOnlySpan<Lit> literals)
    {
        database.Ticks += 12 + (3 * literals.Length);
        foreach (var literal in literals)
        {
            if (!isTraced[literal.Variable] && trail.LevelOf(literal) > 0)
            {
                isTraced[literal.Variable] = true;
                traced.Add(literal.Variable);
            }
        }
    }
}
