using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Proofs.Checking;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Cdcl;

/// <summary>Makes calls on a solver, and checks each answer against brute force, with its model or its proof.</summary>
internal sealed class CheckedSolver
{
    private readonly CdclSettings settings;
    private readonly List<int> solutions = [.. Enumerable.Range(0, 1 << RandomCalls.MostVariables)];
    private readonly List<int[]> clauses = [];

    // The solver's variable for each of the sequence's, which it gets at its first use.
    private readonly Dictionary<int, int> numbers = [];
    private ProofLog proof = NewProof();
    private CdclSolver solver;
    private int[] assumed = [];

    private CheckedSolver(CdclSettings settings)
    {
        this.settings = settings;
        solver = new CdclSolver(settings, proof);
    }

    /// <summary>Returns the answers and ticks after each call, and the proof.</summary>
    public static string Run(CdclSettings settings, IEnumerable<Call> calls)
    {
        var run = new CheckedSolver(settings);
        var course = string.Concat(calls.Select(run.Make));

        // Ends a round of inprocessing that the last call may have left halfway.
        run.solver.Assume();
        var check = run.CheckProof([]);
        Assert.True(check.Line is null, check.Failure);
        return $"{course}\n{System.Text.Encoding.ASCII.GetString(run.proof.Text)}";
    }

    private static ProofLog NewProof() => new([], firstNewName: 1);

    private string Make(Call call)
    {
        Lit[] literals = [.. call.Literals.Select(LiteralOf)];
        switch (call.Kind)
        {
            case CallKind.Add:
                solver.AddClause(literals);
                clauses.Add([.. call.Literals.Select(NameOf)]);
                solutions.RemoveAll(bits => !BruteForce.Satisfies(bits, call.Literals));
                break;
            case CallKind.Freeze:
                solver.Freeze(literals[0].Variable);
                break;
            case CallKind.Solve or CallKind.Start:
                solver.Assume(literals);
                break;
            case CallKind.Reload:
                Reload();
                return "";
        }

        assumed =
            call.Kind switch { CallKind.Continue => assumed, CallKind.Add or CallKind.Freeze => [], _ => call.Literals };
        if (call.Kind is CallKind.Solve or CallKind.Start or CallKind.Continue)
        {
            var answer = solver.Solve(solver.Ticks + (call.Kind == CallKind.Solve ? 1_000_000_000 : call.Ticks));
            Assert.True(answer != Answer.Unknown || call.Kind != CallKind.Solve, "The solver does not come to an end.");
            Check(answer);
        }

        return $"{solver.Answer} {solver.Ticks}; ";
    }

    private void Check(Answer answer)
    {
        if (answer == Answer.Satisfiable)
        {
            var model = solver.Model();
            var bits = numbers.Sum(pair => model[pair.Value] ? 1 << (pair.Key - 1) : 0);
            Assert.True(solutions.BinarySearch(bits) >= 0 && Holds(bits, assumed), "The model is wrong.");
        }
        else if (answer == Answer.Unsatisfiable)
        {
            int[] failed = [.. solver.FailedAssumptions.Select(lit => assumed.First(each => LiteralOf(each) == lit))];
            Assert.False(solutions.Exists(bits => Holds(bits, failed)), "The failed assumptions have a solution.");
            var check = CheckProof(failed);
            Assert.True(check.IsVerified, check.Failure);
        }
    }

    private static bool Holds(int bits, int[] units) =>
        Array.TrueForAll(units, unit => BruteForce.Satisfies(bits, [unit]));

    private ProofCheck CheckProof(int[] units) => ProofChecker.Check(
        Formula.FromClauses([.. clauses, .. units.Select(unit => new[] { NameOf(unit) })]),
        new MemoryStream(proof.Text.ToArray()));

    private void Reload()
    {
        var saved = solver;
        solver = new CdclSolver(settings, proof = NewProof());
        States.Copy(saved.Serialize, solver.Serialize);
    }

    private Lit LiteralOf(int literal)
    {
        if (!numbers.TryGetValue(Math.Abs(literal), out var variable))
        {
            numbers[Math.Abs(literal)] = variable = solver.AddVariables(1);
        }

        return Lit.Of(variable, literal > 0);
    }

    private int NameOf(int literal) => Math.Sign(literal) * (1 + numbers[Math.Abs(literal)]);
}
