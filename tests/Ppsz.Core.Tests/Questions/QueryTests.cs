using System.Text;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Questions;

/// <summary>Incremental formulas, from a file and through <see cref="IncrementalSolver"/>.</summary>
public sealed class QueryTests
{
    private const int IntervalDivisor = 100_000;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Each_query_of_a_file_gets_the_answer_of_brute_force_with_or_without_checkpoints()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var formula = Incremental(seed);
            var options = new SolveOptions { Assume = seed % 4 == 0 ? [2] : null };
            var run = Runs.Straight(formula, options, intervalDivisor: IntervalDivisor);
            Assert.Equal(formula.Queries.Count, run.Result.Queries!.Count);
            foreach (var (query, answer) in formula.Queries.Zip(run.Result.Queries))
            {
                AssertRight(
                    formula, query with { Assumptions = [.. options.Assume ?? [], .. query.Assumptions] }, answer);
            }

            Assert.Equal(run.Result.Queries[^1].Verdict, run.Result.Verdict);
            Assert.Equal(run, Runs.Restored(formula, options, 1, IntervalDivisor));
        }
    }

    [Fact]
    public void The_solver_gives_the_answers_of_brute_force_and_learns_only_what_follows()
    {
        var learned = 0;
        for (var seed = 0; seed < 200; seed++)
        {
            var (formula, added, lemmas) = (Incremental(seed), 0, new List<int[]>());
            var solver = new IncrementalSolver(IntervalDivisor) { OnLearned = lemmas.Add };
            solver.TickLimit = seed % 2 == 0 ? 50 : null;
            solver.Freeze(formula.VariableCount);
            foreach (var query in formula.Queries)
            {
                for (; added < query.ClauseCount; added++)
                {
                    Array.ForEach([.. formula[added], 0], solver.Add);
                }

                Verdict verdict;
                do
                {
                    solver.Assume([.. query.Assumptions]);
                }
                while ((verdict = solver.Solve(Token)) == Verdict.Unknown);
                AssertRight(formula, query, verdict == Verdict.Satisfiable
                    ? new(verdict, [.. solver.Model.Select(Math.Abs).Select(name => solver.Value(name) ? name : -name)])
                    : new(verdict, null, [.. query.Assumptions.Where(solver.Failed)]));
                var models = BruteForce.Solutions(formula.Select(Enumerable.Range(0, added))).ToList();
                Assert.All(lemmas, lemma => Assert.True(models.TrueForAll(bits => BruteForce.Satisfies(bits, lemma))));
            }

            learned += lemmas.Count(lemma => lemma.Length > 1);
        }

        Assert.True(learned > 100);
    }

    [Fact]
    public void New_variables_may_follow_those_that_the_solver_adds_itself()
    {
        // At most one of 30 variables, pair by pair, which variable addition rewrites.
        var solver = new IncrementalSolver(IntervalDivisor);
        for (var first = 0; first < 120; first += 30)
        {
            int[] group = [.. Enumerable.Range(first + 1, 30)];
            Array.ForEach(group, solver.Freeze);
            solver.AddClause(group);
            foreach (var (one, other) in group.SelectMany(one =>
                group.Where(two => two < one).Select(two => (one, two))))
            {
                solver.AddClause(-one, -other);
            }

            solver.Assume(first + 7);
            Assert.Equal(Verdict.Satisfiable, solver.Solve(Token));
            Assert.Equal([first + 7], solver.Model.Skip(first).Where(literal => literal > 0));
            solver.Assume(first + 7, -1 - first, first + 9);
            Assert.Equal(Verdict.Unsatisfiable, solver.Solve(Token));
            Assert.Equal([first + 7, first + 9], solver.FailedAssumptions);
        }
    }

    [Fact]
    public void A_limit_or_a_cancellation_ends_a_query_and_leaves_the_solver_usable()
    {
        var solver = new IncrementalSolver { TickLimit = 100_000 };
        var (hard, guard) = (HardFormulas.Endless, HardFormulas.Endless.VariableCount + 1);
        for (var clause = 0; clause < hard.ClauseCount; clause++)
        {
            solver.AddClause([.. hard[clause], -guard]);
        }

        solver.Assume(guard);
        Assert.Equal(Verdict.Unknown, solver.Solve(Token));
        Assert.InRange(solver.Ticks, 100_000, 200_000);
        (solver.TickLimit, solver.TimeLimit) = (null, TimeSpan.FromMilliseconds(20));
        solver.Assume(guard);
        Assert.Equal(Verdict.Unknown, solver.Solve(Token));
        using var stop = new CancellationTokenSource(20);
        solver.TimeLimit = null;
        solver.Assume(guard);
        Assert.Equal(Verdict.Unknown, solver.Solve(stop.Token));
        solver.Assume(-guard);
        Assert.Equal(Verdict.Satisfiable, solver.Solve(Token));
    }

    [Fact]
    public void A_call_out_of_turn_is_refused_and_changes_nothing()
    {
        var solver = new IncrementalSolver();
        Assert.Throws<InvalidOperationException>(() => solver.Model);
        Assert.Throws<ArgumentOutOfRangeException>(() => solver.AddClause(-1, 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => solver.Assume(-1, int.MinValue));
        solver.Add(1);
        Assert.Throws<InvalidOperationException>(() => solver.Solve(Token));
        solver.Add(0);
        Assert.Equal(Verdict.Satisfiable, solver.Solve(Token));
        Assert.Equal((true, false, true), (solver.Value(1), solver.Value(5), solver.Value(-5)));
        Assert.Throws<InvalidOperationException>(() => solver.Failed(1));
        solver.AddClause(-1);
        Assert.Throws<InvalidOperationException>(() => solver.Value(1));
        Assert.Equal(Verdict.Unsatisfiable, solver.Solve(Token));
        Assert.Empty(solver.FailedAssumptions);
    }

    [Theory]
    [InlineData("analysis=count")]
    [InlineData("proof=true")]
    [InlineData("shards=2")]
    [InlineData("learners=4")]
    [InlineData("algorithm=ppsz")]
    public void An_option_that_a_query_cannot_honour_is_refused(string query) => Assert.Contains(
        "does not apply to an incremental formula",
        Assert.Throws<OptionException>(
            () => Solver.Solve(Incremental(1), EveryRow.Options(query), cancellation: Token)).Message,
        StringComparison.Ordinal);

    [Fact]
    public void The_text_has_an_s_line_for_each_answer_and_one_for_a_stop()
    {
        var formula = Texts.Read("p inccnf\n1 2 0\na -1 0\na -1 -2 0\n").Formula;
        Assert.Equal("s SATISFIABLE\nv -1 2 0\ns UNSATISFIABLE\n", Text(Solver.Solve(formula, cancellation: Token)));
        var hard = Texts.Read($"p inccnf\na 0\n{Texts.Of(HardFormulas.Endless).Split('\n', 2)[1]}a 0\n").Formula;
        var lines = Text(Solver.Solve(hard, new() { TickLimit = 1_000_000 }, cancellation: Token)).Split('\n');
        Assert.Equal(["s SATISFIABLE", "s UNKNOWN"], lines.Where(line => line.StartsWith('s')));

        static string Text(SolveResult result)
        {
            using var text = new MemoryStream();
            CompetitionText.Write(result, text, comments: false);
            return Encoding.ASCII.GetString(text.ToArray());
        }
    }

    private static Formula Incremental(int seed)
    {
        var (clauses, random) = (SmallFormulas.Uniform(seed, 10, 50), SplitMix.For(seed, 7));
        var lines = Texts.Of(clauses).Split('\n')[1..^1].SelectMany(
            IEnumerable<string> (line) => random.Below(3) == 0 ? [line, QueryLine()] : [line]);
        return Texts.Read(string.Join('\n', ["p inccnf", .. lines, QueryLine()])).Formula;

        string QueryLine() => string.Concat(Enumerable.Range(0, random.Below(5))
            .Select(_ => $"{(1 + random.Below(10)) * (random.NextBool() ? 1 : -1)} ").Prepend("a ").Append("0"));
    }

    private static void AssertRight(Formula formula, Query query, QueryResult answer)
    {
        var clauses = formula.Select(Enumerable.Range(0, query.ClauseCount));
        Assert.Equal(BruteForce.VerdictOf(clauses.Assuming(query.Assumptions)), answer.Verdict);
        if (answer.Verdict == Verdict.Satisfiable)
        {
            Assert.True(clauses.Assuming(query.Assumptions).IsSatisfiedBy(answer.Model!));
        }
        else
        {
            Assert.Empty(answer.FailedAssumptions!.Except(query.Assumptions));
            Assert.Empty(BruteForce.Solutions(clauses.Assuming(answer.FailedAssumptions!)));
        }
    }
}
