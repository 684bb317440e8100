using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Structure;

/// <summary>
/// Shows that the formula implies a constraint. A clause or a clique needs only propagation. For any other encoding, a
/// small solver refutes its clauses together with a <see cref="Counter"/> that exceeds the bound, so nothing here knows
/// one encoding from another. That takes a few conflicts for each node if both count in the same order.
/// </summary>
internal sealed class ConstraintProver(PlainPropagator propagator, Effort effort)
{
    private const long MostTicks = 100_000_000;
    private const int MovedAtOnce = 3;
    private const long Piece = 1 << 16;

    /// <summary>Unsatisfiable if the last constraint is shown to hold, and satisfiable if it does not.</summary>
    public Answer Violation { get; private set; }

    /// <summary>Writes no proof.</summary>
    public IEnumerable<Pause> Check(AtMost constraint)
    {
        if (constraint.Clauses is { Length: > 1 })
        {
            var proof = new ProofBuilder(propagator.Formula.VariableCount, null, effort);
            var counter = new Counter(proof).Plus(constraint.Literals);
            return Refute(Encoding(constraint), counter, counter.AtLeast(constraint.Bound + 1), null);
        }

        var holds = constraint.Clauses is [var clause]
            ? constraint.Need == 1 && propagator.Sizes[clause] > 0
                && !propagator.FreeLiterals(clause).Select(literal => ~literal).Except(constraint.Literals).Any()
            : constraint.Bound >= 1 && constraint.Literals.Index().All(own =>
                Excludes(own.Item, constraint.Literals[(own.Index + 1)..]));
        Violation = holds ? Answer.Unsatisfiable : Answer.Unknown;
        return effort.Spend(20 * constraint.Literals.Length) ? [default] : [];
    }

    /// <summary>Proves a unit that says what a checked constraint says, unless that takes too long.</summary>
    /// <param name="constraint">The constraint.</param>
    /// <param name="counter">Counts its literals or their negations, in any order.</param>
    /// <param name="claim">The unit, a literal of that counter's top level.</param>
    /// <param name="proof">The counter's proof.</param>
    public IEnumerable<Pause> Prove(AtMost constraint, Counter counter, Lit claim, ProofBuilder proof)
    {
        if (constraint.Clauses is { Length: > 1 })
        {
            return Reorder(constraint, counter, claim, proof).SelectMany(step => step);
        }

        foreach (var level in constraint.Need > 1 ? counter.Levels()[..^1] : [])
        {
            proof.Add([], ~level.AtLeast(2));
        }

        proof.Add([], claim);
        return [];
    }

    private static IEnumerable<Lit[]> DefinitionsOf(Counter counter) =>
        counter.Levels().SelectMany(level => level.Definitions);

    private IEnumerable<Lit[]> Encoding(AtMost constraint) => constraint.Clauses!.Select(propagator.FreeLiterals);

    /// <summary>Goes from the encoding's order to the counter's in small steps, since one leap is too hard.</summary>
    private IEnumerable<IEnumerable<Pause>> Reorder(AtMost constraint, Counter counter, Lit claim, ProofBuilder proof)
    {
        Lit[] wanted = [.. counter.Literals.Select(any => constraint.Literals.Contains(any) ? any : ~any)];
        var (known, spent) = (Encoding(constraint), new List<Lit[]>());
        for (var moved = 0; moved + (3 * MovedAtOnce) < wanted.Length; moved += MovedAtOnce)
        {
            var between = new Counter(proof).Plus(wanted.Take(moved).Union(constraint.Literals));
            var excess = between.AtLeast(constraint.Bound + 1);
            yield return Refute(known, between, excess, proof.Log);
            if (Violation != Answer.Unsatisfiable)
            {
                yield break;
            }

            proof.Add([], ~excess);
            spent.AddRange(DefinitionsOf(between));
            known = [.. DefinitionsOf(between), [~excess]];
        }

        yield return Refute(known, counter, ~claim, proof.Log);
        if (Violation == Answer.Unsatisfiable)
        {
            proof.Add([], claim);
            proof.Delete(spent);
        }
    }

    private bool Excludes(Lit literal, Lit[] others)
    {
        propagator.Probe(literal);
        var excludes = Array.TrueForAll(others, other => propagator.IsTrue(~other));
        propagator.Reset();
        return excludes;
    }

    private IEnumerable<Pause> Refute(IEnumerable<Lit[]> known, Counter counter, Lit violation, ProofLog? log)
    {
        List<Lit[]> clauses = [.. known, .. DefinitionsOf(counter)];
        var variables = clauses.SelectMany(clause => clause).Append(violation)
            .Select(literal => literal.Variable).Distinct().ToArray();
        var numbers = variables.Index().ToDictionary(variable => variable.Item, variable => variable.Index);
        Lit Local(Lit literal) => Lit.Of(numbers[literal.Variable], literal.Value);

        var lemmas = log is null ? null : new ProofLog(Array.ConvertAll(variables, log.NameOf));
        var solver = new CdclSolver(new CdclSettings { Simplifies = false, IsIncremental = true }, lemmas);
        solver.AddVariables(variables.Length);
        clauses.ForEach(clause => solver.AddClause(Array.ConvertAll(clause, Local)));
        solver.Assume(Local(violation));
        effort.Ticks += 5000 + (100L * clauses.Count);
        do
        {
            var before = solver.Ticks;
            Violation = solver.Solve(before + Piece);
            log?.Take(lemmas);
            if (effort.Spend(1 + solver.Ticks - before))
            {
                yield return default;
            }
        }
        while (Violation == Answer.Unknown && solver.Ticks < MostTicks);
    }
}
