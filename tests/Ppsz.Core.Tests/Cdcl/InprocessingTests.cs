using System.Text;
using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Proofs.Checking;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Cdcl;

/// <summary>Each technique by itself does what it is for, and every lemma that it writes is accepted.</summary>
public sealed class InprocessingTests
{
    [Theory]
    [InlineData("and")]
    [InlineData("wide and")]
    [InlineData("xor")]
    [InlineData("if-then-else")]
    public void Congruence_closure_refutes_a_miter_of_two_equal_circuits(string kind)
    {
        var circuit = new Circuit();
        var inputs = circuit.Inputs(40);
        circuit.Require(circuit.Xor(Chain(), Chain()));
        var run = new Techniques(circuit.ToFormula());
        run.Do(new CongruenceClosure(run.Rewriting).Run(long.MaxValue));
        run.AssertRefuted();

        int Chain() => Enumerable.Range(0, 30).Aggregate(inputs[^1], (last, place) => kind switch
        {
            "and" => -circuit.And(last, inputs[place]),
            "wide and" => -circuit.And([last, .. inputs[place..(place + 8)]]),
            "xor" => circuit.Xor(last, inputs[place]),
            _ => circuit.IfThenElse(inputs[place], -last, inputs[place + 1]),
        });
    }

    [Fact]
    public void Sweeping_refutes_a_miter_whose_gates_differ_and_congruence_closure_does_not()
    {
        var circuit = new Circuit();
        var inputs = circuit.Inputs(40);
        var byAnds = inputs.Aggregate((a, b) => circuit.And(-circuit.And(a, b), -circuit.And(-a, -b)));
        circuit.Require(circuit.Xor(byAnds, inputs.Aggregate(circuit.Xor)));
        var run = new Techniques(circuit.ToFormula());
        run.Do(new CongruenceClosure(run.Rewriting).Run(long.MaxValue));
        Assert.False(run.Database.IsRefuted);
        run.Do(new Sweeping(run.Rewriting, completions: 0, intervalDivisor: 1).Run(limit: 1L << 40));
        run.AssertRefuted();
    }

    [Fact]
    public void Probing_finds_the_literal_closest_to_the_conflict()
    {
        var run = new Techniques(
            Formula.FromClauses([[-1, 2], [-2, 3], [-2, 4], [-3, -4, 5], [-3, -4, -5]]), rewrites: false);
        var analysis = new ConflictAnalysis(run.Database, new Reduction(run.Database, interval: 1));
        run.Do(new Probing(run.Database, analysis).Run(long.MaxValue));
        Assert.Equal([Lit.Of(1, false), Lit.Of(0, false)], run.Database.Trail.RootUnits.ToArray());
        Assert.Equal(2, run.Check().Lemmas);
    }

    [Fact]
    public void Variable_addition_makes_pairwise_at_most_one_linear()
    {
        const int Size = 60;
        var pairs = from a in Enumerable.Range(1, Size) from b in Enumerable.Range(1, a - 1) select new[] { -a, -b };
        var run = new Techniques(Formula.FromClauses(pairs));
        run.Do(new VariableAddition(run.Rewriting.Formula, leastGain: 0, mostVariables: 1000).Run(long.MaxValue));
        Assert.InRange(run.Rewriting.Formula.ClauseCount, Size, 4 * Size);
        Assert.True(run.Check().RatLemmas > 0);
    }

    /// <summary>
    /// A node's only positive clause makes its colours cheap to eliminate, which would leave nothing to factor.
    /// </summary>
    [Fact]
    public void A_dense_formula_gets_its_new_variables_before_any_are_eliminated()
    {
        var formula = ClauseSet.From(StructuredFormulas.Make("pigeonhole", 24, satisfiable: false).Formula, Token);
        var solver = new CdclSolver(new CdclSettings(), formula: formula);
        while (solver.Rounds == 0 || solver.IsSimplifying)
        {
            solver.Solve(solver.Ticks + 100_000, Token);
        }

        Assert.InRange(solver.RemainingVariables, 1.1 * formula.VariableCount, 2 * formula.VariableCount);
    }

    [Fact]
    public void Lucky_phases_find_a_model_without_a_conflict()
    {
        // Every clause has a negative literal, and the usual decisions are positive.
        var uniform = SmallFormulas.Uniform(1, 400, 2400);
        var clauses = Enumerable.Range(0, uniform.ClauseCount).Select(clause => uniform[clause].ToArray());
        var formula = ClauseSet.From(Formula.FromClauses(clauses.Where(clause => clause.Min() < 0)), Token);
        var solver = new CdclSolver(new CdclSettings(), formula: formula);
        Assert.Equal((Answer.Satisfiable, 0), (solver.Solve(long.MaxValue, Token), solver.Conflicts));
    }

    [Fact]
    public void An_eliminated_variable_comes_back_with_its_clauses_and_a_frozen_one_never_goes()
    {
        var solver = new CdclSolver(new CdclSettings { IsIncremental = true, IntervalDivisor = 1 << 20 });
        Lit[] chain = [.. Enumerable.Range(solver.AddVariables(30), 30).Select(variable => Lit.Of(variable, true))];
        foreach (var (from, to) in chain.Zip(chain[1..]))
        {
            solver.AddClause(~from, to);
        }

        solver.Freeze(chain[7].Variable);
        Assert.Equal(Answer.Satisfiable, solver.Solve(long.MaxValue, Token));
        Assert.Equal([chain[7]], chain.Where(literal => !solver.IsEliminated(literal)));

        solver.Assume(chain[25], chain[3], ~chain[1], ~chain[20]);
        Assert.Equal(Answer.Unsatisfiable, solver.Solve(long.MaxValue, Token));
        Assert.Equal([chain[3], ~chain[20]], solver.FailedAssumptions);
    }

    [Fact]
    public void A_repeated_query_uses_what_the_first_has_learned()
    {
        var formula = ClauseSet.From(StructuredFormulas.Make("pigeonhole", 7, satisfiable: true).Formula, Token);
        var solver = new CdclSolver(new CdclSettings { IsIncremental = true }, formula: formula);
        Lit[] lastHoleClosed = [.. Enumerable.Range(1, 8).Select(pigeon => formula.FromDimacs(-8 * pigeon))];
        Assert.True(ConflictsOfQuery() > 100);
        Assert.InRange(ConflictsOfQuery(), 0, 1);

        long ConflictsOfQuery()
        {
            var before = solver.Conflicts;
            solver.Assume(lastHoleClosed);
            Assert.Equal(Answer.Unsatisfiable, solver.Solve(long.MaxValue, Token));
            return solver.Conflicts - before;
        }
    }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>A formula in a database, ready for a technique.</summary>
    private sealed class Techniques
    {
        private readonly Formula formula;
        private readonly ProofLog proof;

        public Techniques(Formula formula, bool rewrites = true)
        {
            this.formula = formula;
            var clauses = ClauseSet.From(formula);
            proof = new ProofLog(clauses.Names, formula.VariableCount + 1);
            Database = new ClauseDatabase(proof);
            Do(Layouts.Load(Database, clauses));
            Rewriting = new Rewriting(Database, new Reconstruction(Database.Variables, canRestore: false));
            Do(rewrites ? Rewriting.Open() : Layouts.Watch(Database));
        }

        public ClauseDatabase Database { get; }

        public Rewriting Rewriting { get; }

        public void Do(IEnumerable<Pause> pass)
        {
            for (var work = new PausableWork(Database, [pass]); work.Advance(long.MaxValue);)
            {
            }
        }

        public void AssertRefuted()
        {
            Assert.True(Database.IsRefuted);
            Verdicts.AssertRefutes(Encoding.ASCII.GetString(proof.Text), formula, "");
        }

        public ProofCheck Check()
        {
            var check = ProofChecker.Check(formula, new MemoryStream(proof.Text.ToArray()));
            Assert.True(check.Line is null, check.Failure);
            return check;
        }
    }
}
