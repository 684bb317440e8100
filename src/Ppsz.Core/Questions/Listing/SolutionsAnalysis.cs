using Ppsz.Core.Checkpoints;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <summary>
/// Lists the solutions up to a limit, and stops when it meets one more. Each goes to the host as it is found, and the
/// report keeps only the first, so memory does not grow with their number.
/// </summary>
internal sealed class SolutionsAnalysis : AnalysisEngine
{
    private const int DefaultLimit = 100;

    private readonly SolutionPath path;
    private readonly long limit;
    private readonly int mostKept;

    [NotSaved]
    private readonly int[] shown;

    // The solutions for the report, one after the other.
    private readonly List<bool> kept = [];
    private long found;
    private bool isAsking;

    public SolutionsAnalysis(SearchContext context)
        : base(context)
    {
        shown = Projection.Of(context) ?? [.. Enumerable.Range(1, Variables)];
        path = new SolutionPath(Clauses, Array.ConvertAll(shown, name => name - 1), Meter);
        mostKept = Models.MostListedLiterals / Math.Max(1, shown.Length);
        limit = context.Options.Limit switch
        {
            null => Math.Min(DefaultLimit, mostKept),
            0 => long.MaxValue,
            var given => given.Value,
        };
    }

    public override IReadOnlyList<string>? Warnings => Projection.Warnings(Context, isUsed: true);

    public override SearchProgress Progress =>
        new() { Explored = IsDone ? 1 : Math.Max(path.Explored, (double)Listed / limit) };

    private long Listed => Math.Min(found, limit);

    protected override bool Advance()
    {
        if (Verdict == Verdict.Unknown)
        {
            return FindsNoSolution();
        }

        if (found == 0)
        {
            path.Start(Solution);
        }
        else if (isAsking)
        {
            if (!TryFind(path.Decisions(), out var model))
            {
                return false;
            }

            isAsking = false;
            if (model is null)
            {
                return false;
            }

            path.Follow(model);
        }
        else if (!path.Turn())
        {
            return true;
        }
        else if (!path.TryGuess())
        {
            isAsking = true;
            return false;
        }

        return !Take(path.Model);
    }

    protected override object Findings()
    {
        var rows = Enumerable.Range(0, (int)Math.Min(Listed, mostKept));
        return CountReport.Of(AtLeast(found), lowerBound: !IsDone || found > limit) with
        {
            Projection = Projection.Of(Context),
            Listed = Listed,
            Truncated = Listed > mostKept ? true : null,
            Solutions = [.. rows.Select(row => LiteralsOf(place => kept[(row * shown.Length) + place]))],
        };
    }

    protected override void SerializeWork(StateStream state)
    {
        path.Serialize(state);
        state.Serialize(kept);
        state.Serialize(ref found);
        state.Serialize(ref isAsking);
    }

    /// <summary>Tells whether the solution was still within the limit.</summary>
    private bool Take(bool[] model)
    {
        if (++found > limit)
        {
            return false;
        }

        // The host has to write each literal as text.
        Meter.Ticks += 20 + (6L * shown.Length);
        if (found <= mostKept)
        {
            kept.AddRange(shown.Select(name => model[name - 1]));
        }

        Context.Setup.OnSolution?.Invoke(LiteralsOf(place => model[shown[place] - 1]));
        return true;
    }

    private int[] LiteralsOf(Func<int, bool> valueAt)
    {
        var literals = new int[shown.Length];
        for (var place = 0; place < literals.Length; place++)
        {
            literals[place] = valueAt(place) ? shown[place] : -shown[place];
        }

        return literals;
    }
}
