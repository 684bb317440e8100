using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Transformations;
using Choice = Ppsz.Core.Structure.ConstraintCover.Choice;

namespace Ppsz.Core.Structure;

/// <summary>
/// Refutes a formula by counting, where resolution takes exponential time (Haken, 1985): 21 shifts do not fit 20
/// people. It chooses constraints that can be added up, finds a <see cref="Shortage"/> among them by a flow, and then
/// checks and proves only the constraints that this uses. Each pass is bounded by the size of the formula.
/// </summary>
internal sealed class CardinalityReasoning(ClauseSet input, ProofLog? log) : Reasoning(input, log)
{
    private const long MostSearchTicks = 1_000_000_000;
    private const long MostProofTicks = 2_000_000_000;
    private const long MostPromisingTicks = 150_000_000;
    private const int Tries = 2;
    private const int MostProofNodes = 500_000;
    private const int MostGroupedLiterals = 2_000_000;

    private Func<bool> looksRight = () => false;
    private bool hasEnded;

    public static TransformationInfo Info { get; } =
        new(Preserves.AllModels, ProofSteps.Defining, (input, log) => new CardinalityReasoning(input, log));

    private long PassTicks => Math.Min(1_000_000 + (200L * Input.LiteralCount), MostSearchTicks / 10);

    protected override IEnumerable<Pause> Run()
    {
        foreach (var pause in Passes().TakeWhile(_ => !hasEnded && Ticks < MostSearchTicks).SelectMany(pass => pass))
        {
            IsPromising = hasEnded || (looksRight() && Ticks < MostPromisingTicks);
            yield return pause;
        }
    }

    private IEnumerable<IEnumerable<Pause>> Passes()
    {
        var propagator = new PlainPropagator(Input, Effort);
        yield return propagator.Start(MostSearchTicks);
        hasEnded = propagator.HasConflict;
        var (cover, prover) = (new ConstraintCover(propagator, null, Effort), new ConstraintProver(propagator, Effort));
        looksRight = () => cover.IsStrong;
        yield return Search(cover, prover, LongClauses(propagator, cover), Choice.Strongest);
        yield return Search(cover, prover, LongClauses(propagator, cover), Choice.OneClique);
        if (Input.LiteralCount <= MostGroupedLiterals)
        {
            var encoded = new EncodedConstraints(propagator, Effort);
            looksRight = () => encoded.AreMany;
            cover = new ConstraintCover(propagator, encoded, Effort);
            yield return encoded.Find(8 * PassTicks);
            var starts = encoded.All.Where(constraint => constraint.Bound > 1)
                .OrderByDescending(constraint => constraint.Literals.Length).ToList();
            yield return Search(cover, prover, starts, Choice.Strongest);
            yield return Search(cover, prover, starts, Choice.CliquesFirst);
        }
    }

    /// <summary>The longer ones first, with a null for each clause that is passed over.</summary>
    private static IEnumerable<AtMost?> LongClauses(PlainPropagator propagator, ConstraintCover cover) =>
        from size in new (int Least, int Most)[] { (8, int.MaxValue), (5, 7), (4, 4), (3, 3) }
        from clause in Enumerable.Range(0, propagator.Formula.Width < size.Least ? 0 : propagator.Sizes.Length)
        let length = propagator.Sizes[clause]
        select length >= size.Least && length <= size.Most ? cover.OfClause(clause) : null;

    /// <summary>Grows a cover from each start that earlier ones have hardly reached, and adds it up.</summary>
    private IEnumerable<Pause> Search(
        ConstraintCover cover, ConstraintProver prover, IEnumerable<AtMost?> starts, Choice choice)
    {
        var (began, passes, reached) = (Ticks, 1, new Dictionary<(Lit, int?), int>());
        static (Lit, int?) Key(AtMost constraint) => (constraint.Literals[0], constraint.Clauses?[0]);
        foreach (var start in starts.TakeWhile(_ => Ticks < began + (passes * PassTicks) && !hasEnded))
        {
            if (start is not null && (choice == Choice.OneClique || reached.GetValueOrDefault(Key(start)) < Tries))
            {
                foreach (var pause in cover.Grow(start, choice, MostSearchTicks).Concat(AddUp(cover, prover)))
                {
                    yield return pause;
                }

                // A strong cover may have had its sides the wrong way round, as on a chessboard.
                passes = cover.IsStrong ? 2 * Tries : passes;
                cover.Chosen.ForEach(chosen => reached[Key(chosen)] = reached.GetValueOrDefault(Key(chosen)) + 1);
            }

            if (Effort.Spend(10))
            {
                yield return default;
            }
        }
    }

    /// <summary>A bound that turns out to be a wrong guess is raised, and the flow is tried again.</summary>
    private IEnumerable<Pause> AddUp(ConstraintCover cover, ConstraintProver prover)
    {
        while (!hasEnded)
        {
            var flow = new TokenFlow(cover, Effort);
            foreach (var pause in flow.Run(MostSearchTicks))
            {
                yield return pause;
            }

            if (flow.Overfull.Count == 0)
            {
                yield break;
            }

            var holds = true;
            foreach (var (place, constraint) in flow.Overfull.TakeWhile(_ => holds))
            {
                foreach (var pause in prover.Check(constraint))
                {
                    yield return pause;
                }

                holds = prover.Violation == Answer.Unsatisfiable && Ticks < MostSearchTicks;
                var raise = holds ? 0 : prover.Violation == Answer.Satisfiable ? 1 : cover.Chosen[place].Need;
                cover.Chosen[place] = cover.Chosen[place] with { Bound = constraint.Bound + raise };
            }

            var used = flow.Overfull.ConvertAll(full => full.Constraint);
            foreach (var pause in holds ? Conclude(Shortage.Of(used), prover) : [])
            {
                yield return pause;
            }
        }
    }

    private IEnumerable<Pause> Conclude(Shortage shortage, ConstraintProver prover)
    {
        hasEnded = true;
        if (!shortage.AddsUp)
        {
            throw new InvalidOperationException("The constraints of a shortage do not add up.");
        }

        var proof = new ShortageProof(shortage, prover, new ProofBuilder(Input.VariableCount, Log, Effort), Effort);
        var mostNodes = Math.Min(MostProofNodes, (Log?.MostNewVariables ?? 0) / 4);
        foreach (var pause in Log is null ? [] : proof.Write(mostNodes, Ticks + MostProofTicks))
        {
            yield return pause;
        }

        if (Log is null || proof.IsComplete)
        {
            Refute(shortage.Explanation);
        }
    }
}
