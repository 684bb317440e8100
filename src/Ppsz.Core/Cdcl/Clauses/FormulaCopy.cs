using System.Diagnostics;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Gives one solver the irredundant clauses and the variable numbers of another, so that only one of a team has to
/// simplify. The copy keeps its own learned clauses, as far as their variables are left.
/// </summary>
internal static class FormulaCopy
{
    /// <summary>Returns the new number of each of the target's old variables, or −1.</summary>
    public static int[] Run(ClauseDatabase source, ClauseDatabase target)
    {
        Debug.Assert(target.Trail.Level == 0 && !source.IsRefuted && !target.IsRefuted);
        target.PublishRootUnits();
        target.SetLearnedAside();
        foreach (var unit in target.Trail.RootUnits)
        {
            target.Waiting.Add([unit], ClauseHeader.Learned(0), target.Variables);
        }

        var numbers = target.Variables.CopyFrom(source.Variables);
        target.ResetVariables();

        // Both solvers rely on these clauses from now on, so neither may delete them from the proof.
        var arena = source.Arena;
        for (var clause = 0; clause < arena.End; clause = arena.After(clause))
        {
            ref var header = ref arena.HeaderOf(clause);
            header.Marks &= header.Is(ClauseMarks.Learned) ? ~ClauseMarks.None : ~ClauseMarks.Owned;
        }

        // The settled clauses keep their names, so their watches can be copied list by list.
        target.Arena.CopyFrom(arena, target.SettledEnd = source.SettledEnd);
        target.Watches.CopyFrom(source.Lists);
        target.Ticks += target.SettledEnd + (2 * target.Watches.KeepBefore(target.SettledEnd));
        foreach (var unit in source.Trail.RootUnits)
        {
            target.Adopt([unit], default);
        }

        for (var clause = source.SettledEnd; clause < arena.End; clause = arena.After(clause))
        {
            if (!arena.HeaderOf(clause).Is(ClauseMarks.Learned | ClauseMarks.Removed))
            {
                target.Adopt(arena[clause], arena.HeaderOf(clause));
            }
        }

        return numbers;
    }
}
