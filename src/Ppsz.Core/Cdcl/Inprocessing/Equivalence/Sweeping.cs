using System.Diagnostics;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Equivalence sweeping (Biere, Fazekas, Fleury and Froleyks, FMCAD 2024): asks a small solver which literals are
/// equivalent, or always true, in the clauses around one variable. It finds what congruence closure cannot, where two
/// parts of a circuit compute the same by different gates. A neighbourhood takes some dozens of small solves, so a
/// round covers only part of a large formula, and the next goes on from there.
/// </summary>
internal sealed class Sweeping : ITechnique
{
    private const int MostCompletions = 3;
    private const long TicksPerQuery = 2_000_000;

    // Each find puts off the limit by so many ticks.
    private const long Reward = 200_000;

    private readonly Occurrences formula;
    private readonly Equivalences equivalences;
    private readonly Neighbourhood neighbourhood;
    private readonly SweepCandidates candidates;
    private readonly CdclSolver solver;

    // The small solver's lemmas, and the names of its variables. They reach the proof only if they lead to something.
    [NotSaved]
    private readonly ProofLog? lemmas;

    [NotSaved]
    private readonly int[] names;

    // Variables that have just taken another's place, and so have new neighbours.
    private readonly Stack<int> retries = [];
    private SplitMix random;

    /// <param name="rewriting">The formula.</param>
    /// <param name="completions">How often all variables have been swept. Each time, neighbourhoods grow.</param>
    /// <param name="intervalDivisor">See <see cref="CdclSettings.IntervalDivisor"/>.</param>
    public Sweeping(Rewriting rewriting, int completions, int intervalDivisor)
    {
        (formula, equivalences) = (rewriting.Formula, rewriting.Equivalences);
        completions = Math.Min(completions, MostCompletions);
        var mostVariables = 256 << completions;
        neighbourhood = new Neighbourhood(formula, depth: Math.Min(3, 2 + completions), mostVariables);
        candidates = new SweepCandidates(formula, neighbourhood);
        names = new int[mostVariables + Neighbourhood.WidestClause];
        lemmas = formula.Database.Proof is null ? null : new ProofLog(names);
        var settings = new CdclSettings { Mode = Mode.Focused, Simplifies = false, IsIncremental = true };
        solver = new CdclSolver(settings with { IntervalDivisor = intervalDivisor }, lemmas);
    }

    /// <summary>How many equivalences and units it has found.</summary>
    public int Found { get; private set; }

    /// <summary>The first variable that has not been swept.</summary>
    public int Next { get; set; }

    public IEnumerable<Pause> Run(long limit)
    {
        while ((retries.Count > 0 || Next < formula.VariableCount) && formula.Ticks < limit + (Found * Reward))
        {
            var centre = retries.TryPop(out var retry) ? retry : Next++;
            formula.Ticks += 4;
            if (formula.CountOf(Lit.Of(centre, true)) == 0 || formula.CountOf(Lit.Of(centre, false)) == 0)
            {
                continue;
            }

            foreach (var pause in Sweep(centre, limit + (Found * Reward)).Concat(equivalences.Substitute()))
            {
                yield return pause;
            }

            if (formula.MustPause)
            {
                yield return Pause.BetweenSteps;
            }
        }
    }

    public void Serialize(StateStream state)
    {
        solver.Serialize(state);
        state.Serialize(retries.Reverse(), retries.Push);
        state.Serialize(ref random);
        (Found, Next) = (state.Exchange(Found), state.Exchange(Next));
    }

    private IEnumerable<Pause> Sweep(int centre, long limit)
    {
        Load(centre);
        var answer = Ask();
        if (answer == Answer.Satisfiable)
        {
            candidates.Refine(solver, isFirst: true);
        }
        else if (answer == Answer.Unsatisfiable)
        {
            Conclude();
        }

        for (var variable = 0; answer != Answer.Unknown && variable < neighbourhood.VariableCount;)
        {
            if (formula.MustPause)
            {
                yield return default;
            }

            // A model changes the candidates, so the same variable is looked at again.
            answer = formula.Ticks < limit + TicksPerQuery ? Examine(variable) : Answer.Unknown;
            variable += answer == Answer.Satisfiable ? 0 : 1;
        }
    }

    private void Load(int centre)
    {
        Debug.Assert(!formula.HasPendingUnits);
        neighbourhood.CollectAround(centre);
        solver.Clear();
        lemmas?.Clear();
        solver.AddVariables(neighbourhood.VariableCount);
        for (var variable = 0; variable < neighbourhood.VariableCount; variable++)
        {
            solver.Freeze(variable);
            var external = formula.Database.Variables.ExternalOf(neighbourhood.Outer(Lit.Of(variable, true)));
            names[variable] = formula.Database.Proof?.Log.NameOf(external.Variable) ?? 0;
        }

        for (var rest = CollectionsMarshal.AsSpan(neighbourhood.Literals); !rest.IsEmpty;)
        {
            var size = rest.IndexOf(Neighbourhood.End);
            solver.AddClause(rest[..size]);
            rest = rest[(size + 1)..];
        }

        formula.Ticks += (60 * neighbourhood.VariableCount) + (8 * neighbourhood.Literals.Count);
    }

    /// <summary>Tests the variable's best claim. Unsatisfiable means that it has none left, or that it holds.</summary>
    private Answer Examine(int variable)
    {
        var literal = candidates.LiteralOf(variable);
        var other = candidates.LiteralOf(candidates.FirstAlike(variable));
        var isUnit = candidates.MayBeUnit(variable);
        if (!isUnit && other == literal)
        {
            return Answer.Unsatisfiable;
        }

        var answer = isUnit ? Ask(~literal) : Ask(~literal, other);
        if (!isUnit && answer == Answer.Unsatisfiable)
        {
            // This half is written at once, because the next query may forget the clauses that it follows from.
            lemmas?.Add(literal, ~other);
            answer = Ask(literal, ~other);
        }

        if (answer == Answer.Satisfiable)
        {
            candidates.Refine(solver, isFirst: false);
        }
        else if (answer == Answer.Unsatisfiable)
        {
            candidates.Drop(variable);
            Conclude(isUnit ? [literal] : [literal, ~other]);
            if (!isUnit)
            {
                Conclude(~literal, other);
                Merge(neighbourhood.Outer(literal), neighbourhood.Outer(other));
            }
        }

        return answer;
    }

    private Answer Ask(params ReadOnlySpan<Lit> assumptions)
    {
        var before = solver.Ticks;
        solver.Assume(assumptions);
        solver.ShufflePhases(ref random);
        var answer = solver.Solve(solver.Ticks + TicksPerQuery);
        formula.Ticks += solver.Ticks - before;
        return answer;
    }

    /// <summary>Adds a clause whose negation the small solver has refuted.</summary>
    private void Conclude(params ReadOnlySpan<Lit> clause)
    {
        formula.Database.Proof?.Log.Take(lemmas);
        Span<Lit> outer = stackalloc Lit[clause.Length];
        for (var place = 0; place < clause.Length; place++)
        {
            outer[place] = neighbourhood.Outer(clause[place]);
        }

        formula.Derive(outer);
        Found += clause.Length == 1 ? 1 : 0;
    }

    private void Merge(Lit first, Lit second)
    {
        (first, second) = (equivalences.Find(first), equivalences.Find(second));
        if (first.Variable != second.Variable)
        {
            Found++;
            (first, second) = first.Variable > second.Variable ? (first, second) : (second, first);
            equivalences.Merge(first, second);
            retries.Push(second.Variable);
        }
    }
}
