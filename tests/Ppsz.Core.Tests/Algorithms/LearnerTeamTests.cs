using System.Text;
using System.Text.Json;
using Ppsz.Core.Algorithms;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Algorithms;

/// <summary>The team on its own, since in the portfolio another search answers most small formulas first.</summary>
public sealed class LearnerTeamTests
{
    [Fact]
    public void It_agrees_with_brute_force()
    {
        for (var seed = 0; seed < 900; seed++)
        {
            var formula = SmallFormulas.Mixed(seed, 11);
            Verdicts.AssertCertified(BruteForce.VerdictOf(formula), formula, Solve(formula, seed), $"seed {seed}");
        }
    }

    [Fact]
    public void It_agrees_with_the_general_case_search_on_random_formulas()
    {
        for (var seed = 0; seed < 6; seed++)
        {
            var formula = SmallFormulas.Uniform(seed, 150, 640);
            var verdict = Runs.Straight(formula, new() { Assist = false }).Result.Verdict;
            Verdicts.AssertCertified(verdict, formula, Solve(formula, seed), $"seed {seed}");
        }
    }

    [Theory]
    [InlineData("pigeonhole", 7)]
    [InlineData("colouring", 130)]
    [InlineData("parity", 20)]
    [InlineData("miter", 5)]
    [InlineData("factoring", 12)]
    public void It_certifies_structured_formulas_alike_with_and_without_restores(string kind, int size)
    {
        for (var seed = 0; seed < 3; seed++)
        {
            var (formula, verdict) = StructuredFormulas.Make(kind, size, satisfiable: seed > 0, seed);
            var run = Solve(formula, seed / 2);
            Verdicts.AssertCertified(verdict, formula, run, $"seed {seed}");
            Assert.Equal(run, Solve(formula, seed / 2, restores: true));
        }
    }

    private static Run Solve(Formula formula, int seed, bool restores = false)
    {
        using var proof = new MemoryStream();
        var context = SearchContext.For(formula, new() { Proof = true }, new() { Proof = proof }, default);
        using var search = new ResumableSearch(context, new TeamEngine(context, seed, restores));
        search.Advance(long.MaxValue);
        var json = JsonSerializer.Serialize(search.Result, PpszJson.Default.SolveResult);
        return new Run(json, Encoding.ASCII.GetString(proof.ToArray()));
    }

    /// <summary>
    /// If it <paramref name="restores"/>, every epoch runs on a new team that has only the last one's checkpoint.
    /// </summary>
    private sealed class TeamEngine(SearchContext context, int seed, bool restores) : IEngine
    {
        private LearnerTeam team = NewTeam(context, seed);

        public long Ticks => team.Ticks;

        public SearchProgress Progress => new();

        public void Plan(List<ISlice> epoch, long ticks)
        {
            if (restores)
            {
                States.Copy(Serialize, state =>
                {
                    team = NewTeam(context, seed);
                    Serialize(state);
                });
            }

            // Short epochs end in the middle of simplifications and vivifications too.
            team.Plan(epoch, Math.Min(ticks, 1 << 20), []);
        }

        public Outcome? Commit() => team.Commit();

        public void Serialize(StateStream state) => team.Serialize(state);

        private static LearnerTeam NewTeam(SearchContext context, int seed) =>
            new(context, seed == 0 ? null : SplitMix.For(seed, 0));
    }
}
