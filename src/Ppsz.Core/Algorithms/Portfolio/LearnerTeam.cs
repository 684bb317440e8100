using Ppsz.Core.Cdcl;
using Ppsz.Core.Cdcl.Inprocessing;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms.Portfolio;

/// <summary>
/// The clause-learning search: a focused and a stable learner side by side, which swap their best clauses at epoch ends.
/// At growing intervals the first one rests while its formula is simplified, and both then move on to the result.
/// </summary>
internal sealed class LearnerTeam
{
    public const string Name = "cdcl";

    // Beyond these sizes, a second learner or a second copy of the formula costs more memory than it is worth.
    private const int MostLiteralsForTwo = 1 << 22;
    private const int MostLiteralsToSimplify = 1 << 24;
    private const int MostVariablesToSimplify = 1 << 20;

    private readonly SearchContext context;
    private readonly Mode[] modes;
    private readonly LearnerSetup setup;

    // One for each simplification so far, the earliest first.
    private readonly List<Reconstruction> reconstructions = [];
    private ClauseSet formula;
    private Learner[] learners;
    private Resimplification? simplification;
    private long simplificationDueAt;
    private long simplificationTicks;
    private int takenFacts;

    /// <param name="context">What to solve.</param>
    /// <param name="random">Draws the first variable order and phase. Without it, they are the usual ones.</param>
    public LearnerTeam(SearchContext context, SplitMix? random)
    {
        this.context = context;
        formula = context.Clauses;
        modes = formula.LiteralCount <= MostLiteralsForTwo ? [Mode.Focused, Mode.Stable] : [Mode.Stable];
        setup = new(context.Proof is not null, Shares: modes.Length > 1, InitialPhase: random?.NextBool() ?? true);
        learners = NewLearners();
        if (random is { } generator)
        {
            Array.ForEach(learners, learner => learner.Shuffle(generator));
        }

        var isTooLarge = formula.LiteralCount > MostLiteralsToSimplify || formula.VariableCount > MostVariablesToSimplify;
        simplificationDueAt = isTooLarge ? long.MaxValue : 1_000_000 + (300L * formula.LiteralCount);
    }

    public long Ticks
    {
        get
        {
            var ticks = simplificationTicks + (simplification?.Ticks ?? 0);
            foreach (var learner in learners)
            {
                ticks += learner.Database.Ticks;
            }

            return ticks;
        }
    }

    /// <summary>The mean glue of the first learner's clauses. Where it is high, they are of little use.</summary>
    public double UsualGlue => learners[0].UsualGlue;

    public LearningProgress Progress
    {
        get
        {
            var learned = 0L;
            foreach (var database in learners.Select(learner => learner.Database))
            {
                var arena = database.Arena;
                for (var clause = database.LoadedEnd; clause < arena.End; clause = arena.After(clause))
                {
                    learned += arena.HeaderOf(clause).IsForgettable ? 1 : 0;
                }
            }

            var remaining = formula.VariableCount - learners[^1].Database.Trail.Facts.Length;
            return new(learners.Sum(learner => learner.Conflicts), learned, remaining);
        }
    }

    public void Plan(List<ISlice> epoch, long ticks)
    {
        var each = Math.Max(1, ticks / learners.Length);
        if (simplification is null && learners[0].Database is { IsLoaded: true } first && first.Ticks >= simplificationDueAt)
        {
            simplification = NewSimplification();
        }

        foreach (var learner in learners)
        {
            if (simplification is not null && learner == learners[0])
            {
                simplification.Until = simplification.Ticks + each;
                epoch.Add(simplification);
            }
            else
            {
                learner.Until = learner.Database.Ticks + each;
                epoch.Add(learner);
            }
        }
    }

    public Outcome? Commit()
    {
        foreach (var learner in learners)
        {
            Publish(learner.Database.Proof);
            if (learner.Database.IsRefuted)
            {
                return new Outcome.Unsatisfiable(new FoundBy(Name));
            }

            if (learner.Model is { } model)
            {
                return new Outcome.Satisfiable(Extend(model), new FoundBy(Name));
            }
        }

        learners[0].Database.Outbox?.MoveTo(learners[1].Inbox);
        learners[^1].Database.Outbox?.MoveTo(learners[0].Inbox);
        Publish(simplification?.Proof);
        if (simplification?.Simplifier is not { IsDone: true } simplifier)
        {
            return null;
        }

        if (simplifier.IsRefuted)
        {
            return new Outcome.Unsatisfiable(new FoundBy(Name));
        }

        MoveOnTo(simplifier);
        return null;
    }

    /// <summary>Adds the DIMACS literals that have become unit clauses of the proof since the last call.</summary>
    public void TakeNewFacts(List<int> facts)
    {
        foreach (var fact in learners[^1].Database.Trail.Facts[takenFacts..])
        {
            facts.Add(formula.ToDimacs(fact));
            takenFacts++;
        }
    }

    /// <summary>Takes in a DIMACS literal that the formula implies and that stands in the proof.</summary>
    public void Learn(int fact)
    {
        if (Array.BinarySearch(formula.Names, Math.Abs(fact)) is >= 0 and var variable)
        {
            foreach (var learner in learners)
            {
                learner.Inbox.Add([Lit.Of(variable, fact > 0)], 0);
            }
        }
    }

    /// <summary>The stable learner's most promising values, for the variables of the whole formula.</summary>
    public bool[] BestValues() => Extend([.. Enumerable.Range(0, formula.VariableCount).Select(learners[^1].Phases.BestOf)]);

    /// <summary>Offers values for the variables of the whole formula to the stable learner's next rephasings.</summary>
    public void Suggest(ReadOnlySpan<bool> values)
    {
        for (int variable = 0, original = 0; variable < formula.VariableCount; variable++)
        {
            while (context.Clauses.Names[original] != formula.Names[variable])
            {
                original++;
            }

            learners[^1].Phases.Suggested[variable] = values[original];
        }
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(ref simplificationDueAt);
        state.Serialize(ref simplificationTicks);
        state.Serialize(ref takenFacts);
        for (int place = 0, count = state.Exchange(reconstructions.Count); place < count; place++)
        {
            if (state.IsLoading)
            {
                reconstructions.Add(new Reconstruction(place == 0 ? formula.VariableCount : reconstructions[^1].Kept.Count));
            }

            state.Serialize(reconstructions[place].Kept);
            state.Serialize(reconstructions[place].Stack);
        }

        if (reconstructions.Count > 0)
        {
            formula = state.Exchange(formula);
            learners = state.IsLoading ? NewLearners() : learners;
        }

        Array.ForEach(learners, learner => learner.Serialize(state));
        if (state.Exchange(simplification is not null))
        {
            (simplification ??= NewSimplification()).Serialize(state);
        }
    }

    private Learner[] NewLearners() => Array.ConvertAll(modes, mode => new Learner(formula, mode, setup));

    /// <summary>The first simplification adds no clauses; the later ones may add more and more.</summary>
    private Resimplification NewSimplification() =>
        new(learners[0].Database, 8 * Math.Min(2, reconstructions.Count), setup.WantsProof ? new(formula.Names) : null);

    private void MoveOnTo(Simplifier simplifier)
    {
        var earlier = learners;
        formula = simplifier.Result;
        reconstructions.Add(simplifier.Reconstruction);
        learners = NewLearners();
        for (var place = 0; place < learners.Length; place++)
        {
            learners[place].TakeOver(earlier[place], simplifier.Reconstruction.Kept);
            Publish(earlier[place].Database.Proof);
        }

        simplificationTicks += simplifier.Ticks;
        simplificationDueAt = (2 * learners[0].Database.Ticks) + (4 * simplifier.Ticks);
        (simplification, takenFacts) = (null, 0);
    }

    private bool[] Extend(bool[] values)
    {
        for (var place = reconstructions.Count - 1; place >= 0; place--)
        {
            values = reconstructions[place].Extend(values);
        }

        return values;
    }

    private void Publish(ProofLog? lines)
    {
        if (lines is not null)
        {
            context.Proof?.Take(lines);
        }
    }
}
