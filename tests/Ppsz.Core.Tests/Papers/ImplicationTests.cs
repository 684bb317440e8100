using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;
using Ppsz.Core.Papers;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Papers;

public sealed class ImplicationTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("unit")]
    [InlineData("probe")]
    [InlineData("complete")]
    public void An_answer_follows_from_its_witness(string heuristic)
    {
        var answers = Questions(heuristic).Where(question => question.Answer is not null).ToList();
        Assert.True(answers.Count > 300);
        Assert.All(answers, question =>
            Assert.Equal(
                UInt128.Zero,
                question.Situation.SolutionsOf(question.Witness) & Situation.RowsOf(~question.Answer!.Value)));
    }

    [Theory]
    [InlineData("unit")]
    [InlineData("tau")]
    [InlineData("probe")]
    [InlineData("complete")]
    public void A_heuristic_is_monotone_on_the_way_to_a_solution(string heuristic)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var (formula, solution) = RandomFormulas.Planted(12, 45, 3, seed);
            var clauses = ClauseSet.From(formula, Token);
            var (test, wasForced) = (Implication.Named(heuristic, clauses, 4, new Meter()), false);
            var assignment = new PartialAssignment(clauses, new Meter());
            for (var variable = 1; variable < clauses.VariableCount; variable++)
            {
                assignment.Add(Lit.Of(variable, solution[clauses.Names[variable] - 1] > 0));
                var isForced = test.Implied(0, assignment.Values, Token) is not null;
                Assert.True(isForced || !wasForced);
                wasForced = isForced;
            }
        }
    }

    [Fact]
    public void Complete_finds_every_frozen_variable() =>
        Assert.All(Questions("complete").Where(question => question.Answer is null), question =>
        {
            var solutions = question.Situation.SolutionsOf(Enumerable.Range(0, question.Situation.Clauses.ClauseCount));
            var whenTrue = Situation.RowsOf(Lit.Of(question.Variable, true));
            Assert.True((solutions & whenTrue) != 0 && (solutions & ~whenTrue) != 0);
        });

    [Fact]
    public void Unit_is_tau_with_one_clause() =>
        Assert.Equal(
            Questions("tau").Select(question => question.Answer), Questions("unit").Select(question => question.Answer));

    [Fact]
    public void None_never_answers() => Assert.All(Questions("none"), question => Assert.Null(question.Answer));

    [Fact]
    public void A_long_complete_test_goes_on_from_its_bookmark_alone()
    {
        var clauses = ClauseSet.From(SmallFormulas.Uniform(5, 170, 780), Token);
        var (pauses, implied) = Bookmarks.Follow(() => new CompleteImplication(clauses), 0, 170);
        Assert.True(pauses > 1);
        Assert.NotNull(implied);
    }

    private static IEnumerable<(Situation Situation, int Variable, Lit? Answer, int[] Witness)> Questions(
        string heuristic)
    {
        for (var seed = 0; seed < 1000; seed++)
        {
            var situation = new Situation(seed, 24);
            var test = Implication.Named(heuristic, situation.Clauses, 1, new Meter());
            foreach (var variable in situation.FreeVariables)
            {
                yield return (situation, variable, test.Implied(variable, situation.Values, Token), test.Witness.ToArray());
            }
        }
    }
}
