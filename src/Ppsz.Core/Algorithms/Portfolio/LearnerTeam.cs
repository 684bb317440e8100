using Ppsz.Core.Cdcl;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms;

/// <summary>
/// The clause-learning search: solvers side by side, which swap their best clauses at the ends of epochs. Only the
/// first, the primary, reads the formula and simplifies it. The others join once it has done so, and take over its
/// formula after each later round. So the work of simplifying is done once, and a formula that is solved early is held
/// once.
/// </summary>
internal sealed class LearnerTeam
{
    public const string Name = "cdcl";

    private const int HighestGlueForAll = 2;

    private readonly SearchContext context;
    private readonly SplitMix? random;
    private readonly int size;
    private readonly List<Learner> learners = [];

    // The clauses that others have given it, a unit as one literal twice, and how many are a part of its formula.
    private readonly List<(Lit, Lit)> given = [];
    private int givenInFormula;

    // The work of the learners that it had before it started afresh.
    private (long Ticks, long Conflicts) earlier;

    // Root-level units of the formula's variables, until TakeNewUnits is called.
    private readonly List<Lit> units = [];

    // The followers sit out the first round, which comes early, and join after the second.
    private int followedRound = 1;

    /// <param name="context">What to solve.</param>
    /// <param name="random">Draws the first variable order and phase. Without it, they are the usual ones.</param>
    public LearnerTeam(SearchContext context, SplitMix? random)
    {
        (this.context, this.random, size) = (context, random, context.Options.LearnerCount);
        StartPrimary();
    }

    public long Ticks => earlier.Ticks + learners.Sum(learner => learner.Solver.Ticks);

    /// <summary>How many learners are at work by now.</summary>
    public int Count => learners.Count;

    /// <summary>How many cubes they can work on at once.</summary>
    public int Pairs => (learners.Count + 1) / 2;

    /// <summary>The mean glue of the primary's clauses. Where it is high, they are of little use.</summary>
    public double UsualGlue => Primary.UsualGlue;

    public LearningProgress Progress => new(
        earlier.Conflicts + learners.Sum(learner => learner.Solver.Conflicts),
        learners.Sum(learner => (long)learner.Solver.LearnedClauses),
        Primary.RemainingVariables);

    /// <summary>Whether <see cref="BestValues"/> and <see cref="Suggest"/> can be used in this epoch.</summary>
    public bool CanSwapValues => !Stable.IsSimplifying;

    private CdclSolver Primary => learners[0].Solver;

    private CdclSolver Stable => learners[Math.Min(1, learners.Count - 1)].Solver;

    /// <summary>Each pair of learners gets one of the cubes, or the whole formula if there are too few.</summary>
    public void Plan(List<ISlice> epoch, long ticks, List<Lit[]> cubes)
    {
        // A pair stays on its cube, or on a piece of it, where what it has learned is of most use.
        var kept = learners.Chunk(2)
            .Select(pair => Take(cubes, cube => pair.Any(learner => IsOn(learner, cube)))).ToList();
        var dealt = kept.ConvertAll(cube => cube ?? Take(cubes, _ => true) ?? []);
        foreach (var (place, learner) in learners.Index())
        {
            epoch.Add(learner.Plan(Math.Max(1, ticks / learners.Count), dealt[place / 2]));
        }
    }

    public Outcome? Commit()
    {
        var settled = learners.FindAll(learner => !learner.Solver.IsSimplifying);
        foreach (var learner in settled)
        {
            learner.Publish(context.Proof);
            if (learner.Solver.Answer != Answer.Unknown)
            {
                return OutcomeOf(learner.Solver);
            }
        }

        if (Primary.Rounds > followedRound && !Primary.IsSimplifying && FollowPrimary() is { } outcome)
        {
            return outcome;
        }

        settled.ForEach(Share);
        return null;
    }

    /// <summary>Adds the DIMACS literals that have become unit clauses of the proof since the last call.</summary>
    public void TakeNewUnits(List<int> found)
    {
        found.AddRange(units.Select(context.Clauses.ToDimacs));
        units.Clear();
    }

    /// <summary>The DIMACS clauses that have ruled out cubes since the last call. All learners get them too.</summary>
    public List<int[]> TakeRefutations()
    {
        List<int[]> lemmas = [];
        foreach (var learner in learners.Where(learner => !learner.Solver.IsSimplifying))
        {
            while (!learner.Refutations.IsEmpty)
            {
                var lemma = learner.Refutations.Take(out var header).ToArray();
                learners.ForEach(receiver => receiver.Solver.Inbox.Add(lemma, header));
                lemmas.Add(Array.ConvertAll(lemma, context.Clauses.ToDimacs));
            }
        }

        return lemmas;
    }

    /// <summary>Takes in a unit or binary clause that the formula implies and that stands in the proof.</summary>
    public void Learn(params Lit[] clause)
    {
        given.Add((clause[0], clause[^1]));
        learners.ForEach(learner => learner.Solver.Inbox.Add(clause, ClauseHeader.Learned(clause.Length - 1)));
    }

    /// <summary>
    /// Goes on with unit and binary clauses that remove models. A learner that has eliminated their variables could
    /// not take them, so all are replaced. With a proof, they must not have run yet.
    /// </summary>
    public void StartAfresh(List<Lit[]> clauses)
    {
        given.AddRange(clauses.Select(clause => (clause[0], clause[^1])));
        (givenInFormula, earlier, followedRound) = (given.Count, (Ticks, Progress.Conflicts), 1);
        StartPrimary();
    }

    /// <summary>The most promising values of the stable mode, for the variables of the whole formula.</summary>
    public bool[] BestValues() => Stable.BestValues(PrimaryOf(Stable))[..context.Clauses.VariableCount];

    /// <summary>Offers values for the variables of the whole formula to the stable mode's next rephasings.</summary>
    public void Suggest(ReadOnlySpan<bool> values) => Stable.Suggest(values);

    public void Serialize(StateStream state)
    {
        state.Serialize(ref followedRound);
        state.Serialize(units);
        state.Serialize(given);
        state.Serialize(ref givenInFormula);
        state.Serialize(ref earlier);
        if (state.IsLoading && givenInFormula > 0)
        {
            StartPrimary();
        }

        GrowTo(state.Exchange(learners.Count));
        learners.ForEach(learner => learner.Serialize(state));
    }

    private static bool IsOn(Learner learner, Lit[] cube) =>
        !learner.Cube.IsEmpty && cube.AsSpan().StartsWith(learner.Cube);

    private static Lit[]? Take(List<Lit[]> cubes, Predicate<Lit[]> isWanted) =>
        cubes.Find(isWanted) is { } cube && cubes.Remove(cube) ? cube : null;

    private void StartPrimary()
    {
        var settings = new CdclSettings { InitialPhase = random?.NextBool() ?? true, Random = random };
        var added = given.Take(givenInFormula).Select(pair => new[] { pair.Item1, pair.Item2 }.Distinct().ToArray());
        var formula = givenInFormula > 0 ? context.Clauses.With(added) : context.Clauses;
        learners.Clear();
        learners.Add(new Learner(context, settings, formula));
    }

    private CdclSolver? PrimaryOf(CdclSolver solver) => solver == Primary ? null : Primary;

    private Outcome OutcomeOf(CdclSolver solver) => solver.Answer == Answer.Satisfiable
        ? new Outcome.Satisfiable(solver.Model(PrimaryOf(solver))[..context.Clauses.VariableCount], new FoundBy(Name))
        : new Outcome.Unsatisfiable(new FoundBy(Name));

    private Outcome? FollowPrimary()
    {
        followedRound = Primary.Rounds;
        GrowTo(size);
        foreach (var follower in learners.Skip(1))
        {
            follower.Follow(learners[0]);
            follower.Publish(context.Proof);
            if (follower.Solver.Answer != Answer.Unknown)
            {
                return OutcomeOf(follower.Solver);
            }
        }

        return null;
    }

    /// <summary>
    /// The followers differ in their modes, and from the second on in their first order and phase too.
    /// </summary>
    private void GrowTo(int count)
    {
        for (var place = learners.Count; place < count; place++)
        {
            var own = place == 1 ? random : SplitMix.For((long)(random?.State ?? 0), place);
            var settings = new CdclSettings
            {
                Mode = place % 2 == 1 ? Mode.Stable : Mode.Focused,
                InitialPhase = own?.NextBool() ?? true,
                Random = own,
                Simplifies = false,
            };
            learners.Add(new Learner(context, settings, formula: null));
        }
    }

    /// <summary>
    /// The best clauses go to everyone. The others go only to the sender's partner, which searches in the other mode,
    /// since a large team would drown in them.
    /// </summary>
    private void Share(Learner sender)
    {
        var (place, outbox) = (learners.IndexOf(sender), sender.Solver.Outbox);
        while (!outbox.IsEmpty)
        {
            var clause = outbox.Take(out var header);
            if (clause is [var unit] && unit.Variable < context.Clauses.VariableCount)
            {
                units.Add(unit);
            }

            var receivers = 0;
            for (var other = 0; other < learners.Count; other++)
            {
                if (other != place && (header.Glue <= HighestGlueForAll || other == (place ^ 1)))
                {
                    learners[other].Solver.Inbox.Add(clause, header);
                    receivers++;
                }
            }

            // Each receiver needs a copy in the proof that it alone may delete. The sender has written one.
            sender.Repeat(clause, clause.Length > 2 ? receivers - 1 : 0);
        }

        sender.Publish(context.Proof);
    }
}
