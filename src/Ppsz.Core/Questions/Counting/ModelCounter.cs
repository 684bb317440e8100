using System.Numerics;
using Ppsz.Core.Cdcl;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <summary>
/// Counts exactly the assignments of the projected variables that extend to a model. A <see cref="CountPreparation"/>
/// simplifies the formula and ranks its variables, and a <see cref="ComponentSearch"/> then counts. The time grows
/// exponentially with the formula's treewidth, and hardly with the number of models.
/// </summary>
/// <param name="clauses">The formula, whose variables need not all occur in it.</param>
/// <param name="isProjected">For each variable whether it counts, or null if all do.</param>
/// <param name="meter">Takes the ticks.</param>
/// <param name="cacheBytes">About the most memory for components. The rest is linear in the formula.</param>
internal sealed class ModelCounter(ClauseSet clauses, bool[]? isProjected, Meter meter, long cacheBytes)
{
    private CountPreparation? preparation;
    private CountingFormula? formula;
    private ComponentSearch? search;
    private Lit[] assumed = [];

    // Set once a literal was assumed whose variable had been eliminated.
    private bool keepsVariables;

    /// <summary>Exact once <see cref="Advance"/> has returned true, and until then a lower bound.</summary>
    public BigInteger Count => search?.Count ?? BigInteger.Zero;

    /// <summary>From 0 to 1. It never falls during one count.</summary>
    public double Explored => search?.Explored ?? 0;

    /// <summary>
    /// Works for some milliseconds, and tells whether the count is exact. It never throws for cancellation, but does
    /// nothing then.
    /// </summary>
    public bool Advance(CancellationToken cancellation)
    {
        if (cancellation.IsCancellationRequested)
        {
            return false;
        }

        if (search is not null)
        {
            return search.Advance(meter.Ticks + Meter.Allowance);
        }

        preparation ??= NewPreparation();
        if (preparation.Result is not { } prepared)
        {
            meter.Ticks += preparation.Advance();
        }
        else
        {
            (formula, preparation) = (prepared, null);
            search = new ComponentSearch(formula, meter, cacheBytes);
            meter.Ticks += (20L * formula.Clauses.VariableCount) + (20L * formula.Clauses.LiteralCount);
            StartSearch();
        }

        return false;
    }

    /// <summary>
    /// Starts a new count, among the models with these literals. The cache and the learned clauses stay. So does the
    /// preparation, except that it is done once more, without elimination, if it has eliminated an assumed variable.
    /// </summary>
    public void Restart(ReadOnlySpan<Lit> assumed)
    {
        this.assumed = assumed.ToArray();
        meter.Ticks += 1 + assumed.Length;
        StartSearch();
    }

    public void Serialize(StateStream state)
    {
        state.SerializeArray(ref assumed);
        state.Serialize(ref keepsVariables);
        if (state.IsLoading)
        {
            (preparation, formula, search) = (null, null, null);
        }

        if (state.Exchange(preparation is not null))
        {
            (preparation ??= NewPreparation()).Serialize(state);
        }

        if (state.Exchange(search is not null))
        {
            formula = CountingFormula.Exchange(state, formula);
            (search ??= new ComponentSearch(formula, meter, cacheBytes)).Serialize(state);
        }
    }

    private CountPreparation NewPreparation() => new(clauses, isProjected, keepsVariables);

    private void StartSearch()
    {
        if (formula is null || search is null)
        {
            return;
        }

        var images = Array.ConvertAll(assumed, formula.ImageOf);
        if (Array.Exists(images, VariableMap.IsEliminated))
        {
            (formula, search, keepsVariables) = (null, null, true);
        }
        else
        {
            search.Start(images);
        }
    }
}
