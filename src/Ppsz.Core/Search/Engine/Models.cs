using Ppsz.Core.Formulas;

namespace Ppsz.Core.Search;

/// <summary>The one way from an engine's values to a model that anything may rest on.</summary>
internal static class Models
{
    /// <summary>The most literals that the lists in one result may have. More is passed on as it is found.</summary>
    public const int MostListedLiterals = 2_000_000;

    // The searches draw from the streams from 0 up.
    private const long Stream = -1;

    /// <summary>
    /// Extends the values to a model, with false for the variables in no clause, and checks it as submitted. With
    /// a <see cref="SearchContext.VarietySeed"/> those variables are random, and the others are shuffled.
    /// </summary>
    public static int[] Checked(SearchContext context, bool[] values)
    {
        var (isSeeded, random) = (context.VarietySeed is not null, SplitMix.For(context.VarietySeed ?? 0, Stream));
        values = isSeeded ? ModelShuffle.From(context.Clauses, values, new SplitMix(random.Next())) : values;
        var model = new int[context.Formula.VariableCount];
        for (var name = 1; name <= model.Length; name++)
        {
            model[name - 1] = isSeeded && random.NextBool() ? name : -name;
        }

        for (var variable = 0; variable < values.Length; variable++)
        {
            var name = context.Clauses.Names[variable];
            model[name - 1] = values[variable] ? name : -name;
        }

        return context.Formula.IsSatisfiedBy(model) ? model : throw Wrong();
    }

    /// <summary>What to throw instead of answering.</summary>
    public static InvalidOperationException Wrong() =>
        new("The search found a model that fails its check, so there is no answer.");

    /// <summary>What to throw if a model turns up after a refutation.</summary>
    public static InvalidOperationException Contradicting() =>
        new("The search refuted clauses that have a model, so there is no answer.");
}
