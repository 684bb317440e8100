using System.Text;
using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Cdcl;

public sealed class SavedRoundTests
{
    private const long Piece = 20_000;

    [Theory]
    [InlineData("miter", 6)]
    [InlineData("factoring", 8)]
    [InlineData("pigeonhole", 14)]
    public void A_round_is_saved_halfway_and_goes_on_as_if_it_had_not_been(string kind, int size)
    {
        var (formula, _) = StructuredFormulas.Make(kind, size, satisfiable: false);
        var (straight, _) = TwoRounds(formula, reloads: false);
        var (reloaded, savesInRounds) = TwoRounds(formula, reloads: true);

        Assert.Equal(straight, reloaded);

        // A save that finished the round would leave all later ones in it with the same size.
        Assert.True(savesInRounds > 10, $"{savesInRounds}");
    }

    private static ((long Ticks, string Proof, string Progress) Course, int Sizes) TwoRounds(
        Formula formula, bool reloads)
    {
        var clauses = ClauseSet.From(formula);
        var (solver, proof) = New();
        HashSet<long> sizes = [];
        var progress = new StringBuilder();
        for (var until = Piece; solver.Answer == Answer.Unknown && (solver.Rounds < 2 || solver.IsSimplifying);)
        {
            solver.Solve(until += Piece);
            if (reloads && solver.IsSimplifying)
            {
                var saved = solver;
                (solver, proof) = New();
                sizes.Add(States.Copy(saved.Serialize, solver.Serialize));
            }

            progress.Append(solver.RemainingVariables).Append(' ').Append(solver.LearnedClauses).Append(' ');
        }

        return ((solver.Ticks, Encoding.ASCII.GetString(proof.Text), progress.ToString()), sizes.Count);

        (CdclSolver, ProofLog) New()
        {
            var log = new ProofLog(clauses.Names, formula.VariableCount + 1);
            return (new CdclSolver(new CdclSettings { IntervalDivisor = 100 }, log, clauses), log);
        }
    }
}
