using Ppsz.Core.Cdcl;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;
using Ppsz.Core.Transformations;

namespace Ppsz.Core.Tests.Transformations;

public sealed class TransformationTests
{
    [Theory]
    [InlineData("Satisfiability", "Implied", "Satisfiability", "lrat", true)]
    [InlineData("Satisfiability", "Implied", "ProjectedModels", null, false)]
    [InlineData("ProjectedModels", "Implied", "AllModels", null, false)]
    [InlineData("AllModels", "Defining", "ProjectedModels", "drat", true)]
    [InlineData("AllModels", "Defining", "Satisfiability", "lrat", true)]
    [InlineData("AllModels", "Defining", "Satisfiability", "lrat", false, false)]
    [InlineData("Satisfiability", "Substituting", "Satisfiability", "drat", false)]
    [InlineData("Satisfiability", "Substituting", "Satisfiability", "dsr", true)]
    public void A_transformation_runs_only_if_it_keeps_what_is_asked_and_fits_the_proof(
        string preserves, string steps, string needed, string? format, bool runs, bool? definitions = null)
    {
        var options = new SolveOptions
        {
            Proof = format is not null,
            ProofFormat = format,
            ProofDefinitions = definitions,
        };
        var context = SearchContext.For(SmallFormulas.Mixed(1), options, new(), TestContext.Current.CancellationToken);
        context = context with { MustPreserve = Enum.Parse<Preserves>(needed) };
        var info = Preprocessor.Within(new(Growth: 0)) with
        {
            Preserves = Enum.Parse<Preserves>(preserves),
            Steps = Enum.Parse<ProofSteps>(steps),
        };

        Assert.Equal(runs, TransformationRun.IfAllowed(context, info) is not null);
    }

    [Fact]
    public void No_two_takers_get_one_variable()
    {
        var numbers =
            from shard in Enumerable.Range(0, 3)
            from definer in Enumerable.Range(0, NewVariables.Definers)
            let own = new NewVariables(submitted: 10, shard, shards: 3).Of(definer)
            from place in Enumerable.Range(0, 5)
            select own.First + (place * own.Step);

        Assert.Equal(Enumerable.Range(11, 3 * NewVariables.Definers * 5), numbers.Order());
        Assert.Throws<ArgumentOutOfRangeException>(() => new NewVariables(10, 0, 1).Of(NewVariables.Definers));
    }
}
