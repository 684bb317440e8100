using System.Diagnostics;
using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Resolves a conflict back to its first unique implication point (Marques-Silva and Sakallah, 1996), and tells the
/// reduction which clauses took part. It keeps nothing from one conflict to the next.
/// </summary>
internal sealed class ConflictAnalysis(ClauseDatabase database, Reduction reduction)
{
    private readonly Trail trail = database.Trail;
    private readonly Minimizer minimizer = new(database);
    private readonly List<int> involved = [];
    private readonly List<Lit> learned = [];
    private bool[] isInvolved = [];
    private long[] levelStamps = [];
    private long stamp;
    private int assumedLevels;

    /// <summary>The learned clause, from the latest literal to the earliest.</summary>
    public ReadOnlySpan<Lit> Learned => CollectionsMarshal.AsSpan(learned);

    /// <summary>The variables that took part in the conflict.</summary>
    public Span<int> Involved => CollectionsMarshal.AsSpan(involved);

    /// <summary>The number of levels in the learned clause besides that of the conflict.</summary>
    public int Glue { get; private set; }

    /// <summary>The lowest level at which the learned clause implies its first literal.</summary>
    public int JumpLevel => learned.Count > 1 ? trail.LevelOf(learned[1]) : 0;

    /// <summary>Analyzes the propagator's conflict.</summary>
    /// <param name="assumed">The levels up to this one are assumptions, and count as one level for the glue.</param>
    public void Run(int assumed = 0)
    {
        assumedLevels = assumed;
        Debug.Assert(trail.Level > 0);
        Arrays.Reserve(ref isInvolved, trail.VariableCount);
        Arrays.Reserve(ref levelStamps, trail.Level + 1);
        DropInvolvedFrom(0);
        learned.Clear();
        learned.Add(default);
        NoteUse(database.Propagator.ConflictClause);
        var open = Involve(database.Propagator.Conflict);
        var literals = trail.Literals;
        var place = trail.Count;
        while (true)
        {
            while (!isInvolved[literals[--place].Variable])
            {
            }

            if (--open == 0)
            {
                break;
            }

            ref var assignment = ref trail.Assignments[literals[place].Variable];
            NoteUse(assignment.Reason);
            open += Involve(database.Propagator.CausesOf(in assignment));
        }

        learned[0] = ~literals[place];
        Glue = GlueOf(Learned);
        minimizer.Run(learned);
    }

    /// <summary>Back at <see cref="JumpLevel"/>, adds the learned clause and sets what it implies.</summary>
    public void AddLearned()
    {
        var reason = database.Derive(Learned, ClauseHeader.Learned(Glue));
        if (learned.Count > 1)
        {
            trail.Assign(learned[0], reason, learned[1]);
        }
    }

    /// <summary>
    /// Reason-side bumping (Liang et al., 2016): counts the causes of the learned literals as involved too, unless they
    /// are very many.
    /// </summary>
    public void BumpReasonSide(int depth)
    {
        var before = involved.Count;
        for (var place = 0; place < learned.Count && involved.Count <= 10 * before; place++)
        {
            InvolveCauses(learned[place].Variable, depth);
        }

        if (involved.Count > 10 * before)
        {
            DropInvolvedFrom(before);
        }
    }

    private void InvolveCauses(int variable, int depth)
    {
        ref var assignment = ref trail.Assignments[variable];
        if (depth == 0 || assignment.Reason == ClauseArena.None)
        {
            return;
        }

        foreach (var cause in database.Propagator.CausesOf(in assignment))
        {
            database.Ticks += 4;
            if (!isInvolved[cause.Variable] && trail.LevelOf(cause) > 0)
            {
                isInvolved[cause.Variable] = true;
                involved.Add(cause.Variable);
                InvolveCauses(cause.Variable, depth - 1);
            }
        }
    }

    private void DropInvolvedFrom(int place)
    {
        foreach (var variable in Involved[place..])
        {
            isInvolved[variable] = false;
        }

        CollectionsMarshal.SetCount(involved, place);
    }

    /// <summary>
    /// Returns how many of the literals are new and on the conflict's level; the other new ones are learned.
    /// </summary>
    private int Involve(ReadOnlySpan<Lit> literals)
    {
        database.Ticks += 20 + (4 * literals.Length);
        var (open, marks, assignments) = (0, isInvolved, trail.Assignments);
        foreach (var literal in literals)
        {
            if (!marks[literal.Variable] && assignments[literal.Variable].Level is > 0 and var level)
            {
                marks[literal.Variable] = true;
                involved.Add(literal.Variable);
                if (level == trail.Level)
                {
                    open++;
                }
                else
                {
                    learned.Add(literal);
                }
            }
        }

        return open;
    }

    private void NoteUse(int clause)
    {
        if (clause != ClauseArena.Binary && database.Arena.HeaderOf(clause).Is(ClauseMarks.Learned))
        {
            ref var header = ref database.Arena.HeaderOf(clause);
            if (header.Glue > 1)
            {
                header.Glue = (ushort)Math.Min(header.Glue, GlueOf(database.Arena[clause]));
            }

            reduction.NoteUse(ref header);
        }
    }

    private int GlueOf(ReadOnlySpan<Lit> clause)
    {
        database.Ticks += clause.Length;
        var (levels, now, stamps, assignments) = (0, ++stamp, levelStamps, trail.Assignments);
        foreach (var literal in clause)
        {
            ref var levelStamp = ref stamps[Math.Max(assignments[literal.Variable].Level, assumedLevels)];
            levels += levelStamp != now ? 1 : 0;
            levelStamp = now;
        }

        return levels - 1;
    }
}
