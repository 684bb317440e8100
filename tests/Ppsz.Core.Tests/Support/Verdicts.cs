using System.Text;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs.Checking;
using Ppsz.Core.Search;

namespace Ppsz.Core.Tests.Support;

internal static class Verdicts
{
    /// <summary>Asserts the verdict, and checks the model or the proof that comes with it.</summary>
    public static void AssertCertified(Verdict expected, Formula formula, Run run, string about = "")
    {
        Assert.True(expected == run.Result.Verdict, $"{about}: {run.Result.Verdict}");
        if (expected == Verdict.Satisfiable)
        {
            Assert.True(formula.IsSatisfiedBy(run.Result.Model!), about);
        }
        else
        {
            AssertRefutes(run.Proof, formula, about);
        }
    }

    public static void AssertRefutes(string proof, Formula formula, string about)
    {
        var check = ProofChecker.Check(formula, new MemoryStream(Encoding.ASCII.GetBytes(proof)));
        Assert.True(check.IsVerified, $"{about}: {check.Failure}");
    }
}
