using Ppsz.Core.Checkpoints;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <param name="Clauses">The numbers of clauses that have no model, counted from 1, in ascending order.</param>
/// <param name="Minimal">Whether each of them is known to be needed.</param>
/// <param name="Literals">Those clauses themselves, unless they are very many.</param>
internal sealed record CoreReport(int[] Clauses, bool Minimal, int[][]? Literals);

/// <summary>
/// Finds a set of clauses that has no model, and shrinks it until it is minimal. The first set is what the portfolio's
/// proof needs: selectors on all clauses of a large formula would make the first refutation far slower.
/// </summary>
internal sealed class CoreAnalysis(SearchContext context) : AnalysisEngine(context)
{
    private const int MostShownLiterals = 100_000;

    private ProofCore? first;
    private CoreShrinker? shrinker;
    private int[] candidates = [];

    public override Outcome.Unsatisfiable? Refutation =>
        Verdict == Verdict.Unsatisfiable ? new(Finder) { Core = Core() } : null;

    public override SearchProgress Progress => new() { Explored = shrinker?.Explored ?? 0 };

    protected override bool Advance()
    {
        if (shrinker is not null)
        {
            return shrinker.Advance(Cancellation) && (shrinker.HasModel ? throw Models.Contradicting() : true);
        }

        if (first is null)
        {
            first = NewFirst(Cancellation);
            Meter.Ticks += 4L * Clauses.LiteralCount;
        }
        else if (Verdict == Verdict.Unknown)
        {
            if (first.TrySolve(out var model, Cancellation))
            {
                Found(model);
            }
        }
        else if (first.Needed is { } needed)
        {
            candidates = Array.FindAll(needed, clause => clause < Context.SubmittedClauses);
            (shrinker, first) = (NewShrinker(Cancellation), null);
        }
        else
        {
            first.Trim();
        }

        return Verdict == Verdict.Satisfiable;
    }

    protected override object? Findings()
    {
        if (Verdict != Verdict.Unsatisfiable)
        {
            return null;
        }

        var (core, formula) = (Core(), Context.Formula);
        var isSmall = core.Sum(clause => 1L + formula[clause].Length) <= MostShownLiterals;
        return new CoreReport(
            Array.ConvertAll(core, clause => clause + 1),
            shrinker is { IsMinimal: true },
            isSmall ? Array.ConvertAll(core, clause => formula[clause].ToArray()) : null);
    }

    protected override void SerializeWork(StateStream state)
    {
        state.SerializeArray(ref candidates);
        if (state.Exchange(first is not null))
        {
            (first ??= NewFirst(state.Cancellation)).Serialize(state);
        }

        if (state.Exchange(shrinker is not null))
        {
            (shrinker ??= NewShrinker(state.Cancellation)).Serialize(state);
        }
    }

    private int[] Core() => shrinker?.Core() ?? [.. Enumerable.Range(0, Context.SubmittedClauses)];

    private ProofCore NewFirst(CancellationToken cancellation) => new(Context.Formula, CacheBytes, Meter, cancellation);

    /// <summary>All assumptions stay, so the core is minimal under all of them.</summary>
    private CoreShrinker NewShrinker(CancellationToken cancellation) => new(
        Context.Formula,
        candidates,
        Context.AssumedClauses,
        clauses => new ModelSearch(clauses, Meter, Context.IntervalDivisor),
        Meter,
        cancellation);
}
