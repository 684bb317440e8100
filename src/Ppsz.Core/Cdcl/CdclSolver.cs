using System.Diagnostics;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// An incremental solver by conflict-driven clause learning. It takes variables and clauses between solves, solves
/// under assumptions and keeps what it has learned. Its course depends only on its settings and on the calls that it
/// gets, never on cancellation or on being saved and loaded. All literals here are external ones.
/// </summary>
internal sealed class CdclSolver
{
    private readonly CdclSettings settings;
    private readonly ClauseDatabase database;
    private readonly Reconstruction reconstruction;
    private readonly Decisions decisions;
    private readonly Assumptions assumptions;
    private readonly Reduction reduction;
    private readonly ConflictSearch search;
    private readonly Vivification vivification;
    private readonly Inprocessor inprocessor;

    [NotSaved]
    private readonly ClauseImport import;

    private Answer answer;
    private long granted;
    private (int Variables, int Learned) sizeBeforeRound;

    // In a solver that follows another: how much of that one's reconstruction stack goes with its formula.
    private int followedHeight;

    /// <param name="settings">How to search.</param>
    /// <param name="proof">Takes the lemmas, if a proof is wanted.</param>
    /// <param name="formula">The first variables and clauses, which are read as part of the first solve.</param>
    public CdclSolver(CdclSettings settings, ProofLog? proof = null, ClauseSet? formula = null)
    {
        (this.settings, sizeBeforeRound) = (settings, (formula?.VariableCount ?? 0, 0));
        database = new ClauseDatabase(proof) { Outbox = settings.Exports ? new ClauseQueue() : null };
        reconstruction = new Reconstruction(database.Variables, settings.IsIncremental);
        decisions = new Decisions(database, settings);
        reduction = new Reduction(database, settings.ConflictInterval);
        import = new ClauseImport(database);
        var (tracer, analysis) = (new DecisionTracer(database), new ConflictAnalysis(database, reduction));
        assumptions = new Assumptions(database, tracer);
        search = new ConflictSearch(database, decisions, assumptions, analysis);
        vivification = new Vivification(database, tracer);
        var stages = new RoundStages(database, reconstruction, decisions, analysis, settings, formula);
        inprocessor = new Inprocessor(database, settings, stages, formula?.LiteralCount);
    }

    /// <summary>
    /// Clauses from other solvers, which it takes in at its next restart. Each must stand in the proof.
    /// </summary>
    public ClauseQueue Inbox { get; } = new();

    /// <summary>Root-level units, and short learned clauses if it <see cref="SharesClauses"/>.</summary>
    public ClauseQueue Outbox => database.Outbox ?? throw new InvalidOperationException("The solver does not export.");

    public bool SharesClauses { get => database.SharesClauses; set => database.SharesClauses = value; }

    /// <summary>
    /// Whether the ticks granted so far end inside a round of inprocessing. Saving may work ahead in the round. So
    /// that this makes no difference, a caller may only add to the <see cref="Inbox"/> meanwhile, and must not read the
    /// outbox, the proof or any values.
    /// </summary>
    public bool IsSimplifying => granted < inprocessor.BusyUntil;

    public long Ticks => IsSimplifying ? granted : database.Ticks;

    public Answer Answer => IsSimplifying ? Answer.Unknown : database.IsRefuted ? Answer.Unsatisfiable : answer;

    /// <summary>Assumptions that are enough for an unsatisfiable answer. None if the formula alone is.</summary>
    public IReadOnlyList<Lit> FailedAssumptions => database.IsRefuted ? [] : assumptions.Failed;

    /// <summary>How many rounds of inprocessing have begun.</summary>
    public int Rounds => inprocessor.Rounds;

    public long Conflicts => search.Conflicts;

    public int LearnedClauses => Size.Learned;

    /// <summary>The variables that are neither fixed nor simplified away.</summary>
    public int RemainingVariables => Size.Variables;

    public double UsualGlue => search.UsualGlue;

    /// <summary>It stands still during a round, where a save may have worked ahead.</summary>
    private (int Variables, int Learned) Size => IsSimplifying
        ? sizeBeforeRound
        : (database.VariableCount - database.Trail.RootUnits.Length, database.LearnedCount);

    /// <summary>
    /// Adds variables, and returns the first. Inprocessing may take the numbers in between for its own.
    /// </summary>
    public int AddVariables(int count)
    {
        Reopen();
        return database.Variables.AddExternal(count);
    }

    /// <summary>Adds a clause, which may repeat a variable. It also ends the present assumptions.</summary>
    public void AddClause(params ReadOnlySpan<Lit> clause)
    {
        Reopen();
        reconstruction.Revive(clause);
        database.Waiting.Add(clause, default);
    }

    public bool IsEliminated(Lit literal) => VariableMap.IsEliminated(database.Variables.ImageOf(literal));

    /// <summary>Keeps the variable from being eliminated, which saves restoring its clauses later.</summary>
    public void Freeze(int variable)
    {
        Reopen();
        Keep(Lit.Of(variable, true));
    }

    /// <summary>Starts a query in which these literals must be true. Their variables stay frozen.</summary>
    public void Assume(params ReadOnlySpan<Lit> literals)
    {
        Reopen();
        assumptions.Set(literals);
        foreach (var literal in literals)
        {
            Keep(literal);
        }
    }

    /// <summary>
    /// Searches until there is an answer or <see cref="Ticks"/> has reached <paramref name="until"/>.
    /// </summary>
    /// <exception cref="OperationCanceledException">Cancelled. The same call then goes on with the work.</exception>
    public Answer Solve(long until, CancellationToken cancellation = default)
    {
        granted = Math.Max(granted, until);
        while (database.Ticks < until && (inprocessor.IsActive || (answer == Answer.Unknown && !database.IsRefuted)))
        {
            cancellation.ThrowIfCancellationRequested();
            if (inprocessor.IsActive)
            {
                inprocessor.Advance(until);
            }
            else if (vivification.IsActive)
            {
                vivification.Step();
            }
            else
            {
                Step();
            }
        }

        return Answer;
    }

    /// <summary>After a satisfiable answer, the value of a literal whose variable is still in the search.</summary>
    public bool IsTrue(Lit literal) => database.Trail.IsTrue(database.Variables.ImageOf(literal));

    /// <summary>After a satisfiable answer, the values of all variables.</summary>
    /// <param name="primary">The solver that this one follows, if any.</param>
    public bool[] Model(CdclSolver? primary = null)
    {
        Debug.Assert(Answer == Answer.Satisfiable);
        return Extend(variable => database.Trail.IsTrue(Lit.Of(variable, true)), primary);
    }

    /// <summary>Values for all variables that came close to a model in the stable mode.</summary>
    /// <param name="primary">The solver that this one follows, if any.</param>
    public bool[] BestValues(CdclSolver? primary = null)
    {
        decisions.Grow();
        return Extend(decisions.Phases.BestOf, primary);
    }

    /// <summary>Offers values for the first variables, which some of the stable mode's rephasings take.</summary>
    public void Suggest(ReadOnlySpan<bool> values)
    {
        decisions.Grow();
        for (var variable = 0; variable < database.VariableCount; variable++)
        {
            if (database.Variables.ExternalOf(Lit.Of(variable, true)).Variable is var known && known < values.Length)
            {
                decisions.Phases.Suggest(Lit.Of(variable, values[known]));
            }
        }
    }

    /// <summary>
    /// Makes the next decision on a literal's variable make it true, if the variable is in the search.
    /// </summary>
    public void Prefer(Lit literal)
    {
        Debug.Assert(database.Trail.Level == 0 && !IsSimplifying);
        decisions.Grow();
        database.Ticks += 2;
        if (database.Variables.ImageOf(literal) is var image && VariableMap.IsInternal(image))
        {
            decisions.Phases.Prefer(image);
        }
    }

    /// <summary>Draws the values that the next query's decisions start from, to get a different model.</summary>
    public void ShufflePhases(ref SplitMix random)
    {
        Debug.Assert(database.Trail.Level == 0);
        decisions.Grow();
        database.Ticks += 3 * database.VariableCount;
        for (var variable = 0; variable < database.VariableCount; variable++)
        {
            decisions.Phases.Save(Lit.Of(variable, random.NextBool()));
        }
    }

    /// <summary>
    /// Takes over the formula of a solver that has simplified it. Both then export their short learned clauses, and the
    /// primary leaves the stable mode to its followers.
    /// </summary>
    public void Follow(CdclSolver primary)
    {
        Debug.Assert(!settings.Simplifies && !primary.settings.IsIncremental && !primary.IsSimplifying);
        var isNew = !SharesClauses;
        Reopen();
        decisions.Renumber(FormulaCopy.Run(primary.database, database));
        if (isNew && settings.Random is { } random)
        {
            decisions.Shuffle(random);
        }

        followedHeight = primary.reconstruction.Height;
        SharesClauses = primary.SharesClauses = primary.decisions.StaysFocused = true;
    }

    /// <summary>Forgets all variables and clauses, but keeps its memory for the next formula.</summary>
    public void Clear()
    {
        Debug.Assert(!settings.Simplifies);
        Reopen();
        database.Clear();
        decisions.Renumber([]);
    }

    public void Serialize(StateStream state)
    {
        // The size must not depend on how far a save has worked ahead, so the solver counts again after the round.
        if (state.IsMeasuring && IsSimplifying)
        {
            return;
        }

        inprocessor.PrepareToSave(state.Cancellation);
        database.Serialize(state);
        reconstruction.Serialize(state);
        decisions.Serialize(state);
        assumptions.Serialize(state);
        reduction.Serialize(state);
        search.Serialize(state);
        vivification.Serialize(state);
        inprocessor.Serialize(state);
        Inbox.Serialize(state);
        state.Serialize(ref answer);
        state.Serialize(ref granted);
        state.Serialize(ref sizeBeforeRound);
        state.Serialize(ref followedHeight);
    }

    /// <summary>Ends the present query, and brings the solver to level 0, where it can take changes.</summary>
    private void Reopen()
    {
        inprocessor.Finish();
        vivification.Stop();
        search.Backtrack(0);
        assumptions.Set([]);
        (answer, granted) = (Answer.Unknown, database.Ticks);
    }

    private void Keep(Lit literal)
    {
        if (!database.IsRefuted)
        {
            reconstruction.Revive([literal]);
            database.Variables.Freeze(literal);
            import.Use(literal);
        }
    }

    private bool[] Extend(Func<int, bool> valueOf, CdclSolver? primary) => primary is null
        ? reconstruction.Extend(database.Variables, valueOf, reconstruction.Height)
        : primary.reconstruction.Extend(database.Variables, valueOf, followedHeight);

    private void Step()
    {
        database.Ticks += 20;
        if (!search.Propagate() || (database.Trail.Level == 0 && DoChore()))
        {
            return;
        }

        if (database.Trail.Level > 0 && !database.Trail.IsFull && IsChoreDue)
        {
            search.Backtrack(0);
        }
        else
        {
            answer = search.Decide(restartsFully: !Inbox.IsEmpty);
        }
    }

    private bool IsRephaseDue => decisions.Mode == Mode.Stable && decisions.Phases.IsDue(Conflicts);

    private bool IsChoreDue =>
        reduction.IsDue(Conflicts) || IsRephaseDue || decisions.IsSwitchDue(inprocessor.SearchTicks)
        || inprocessor.IsDue;

    /// <summary>Does one of the chores that need level 0, and returns whether there was one.</summary>
    private bool DoChore()
    {
        if (reconstruction.HasRevived)
        {
            database.Ticks += reconstruction.Restore(database.Waiting);
            return true;
        }

        if (!database.Waiting.IsEmpty || !Inbox.IsEmpty)
        {
            import.TakeNext(database.Waiting.IsEmpty ? Inbox : database.Waiting);
            return true;
        }

        decisions.Grow();
        if (reduction.IsDue(Conflicts))
        {
            reduction.Run(Conflicts);
            vivification.Begin(reduction.SecondTier, takesFormula: settings.Simplifies);
        }
        else if (IsRephaseDue)
        {
            decisions.Phases.Rephase(Conflicts);
            database.Ticks += database.VariableCount;
        }
        else if (decisions.IsSwitchDue(inprocessor.SearchTicks))
        {
            decisions.Switch(inprocessor.SearchTicks);
        }
        else if (inprocessor.IsDue)
        {
            sizeBeforeRound = Size;
            inprocessor.Begin();
        }
        else
        {
            return false;
        }

        return true;
    }
}
