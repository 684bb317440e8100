using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Questions;
using Ppsz.Core.Search;

namespace Ppsz.Core.Studies;

/// <param name="Variable">The root's label.</param>
/// <param name="Frozen">For a frozen tree: whether the variable is frozen. A liquid one has no tree.</param>
/// <param name="Depth">The depth that was asked for.</param>
/// <param name="Root">The tree for the result's model.</param>
/// <param name="Dot">The same in the language of Graphviz.</param>
internal sealed record TreeReport(int Variable, bool? Frozen, int Depth, TreeVertex? Root, string? Dot);

/// <summary>Finds a solution, makes sure that the variable is frozen if it has to be, and builds its tree.</summary>
internal sealed class TreeAnalysis(SearchContext context, bool mustBeFrozen) : AnalysisEngine(context)
{
    [NotSaved]
    private TreeReport? report;

    private bool isKnownToBeFrozen;

    public static int Depth(SolveOptions options, Formula formula) =>
        options.Depth ?? Math.Clamp(ClauseTree.DeepestFor(formula.Width), 1, 2);

    protected override bool Advance()
    {
        if (Verdict == Verdict.Unknown)
        {
            return FindsNoSolution();
        }

        var (variable, depth) =
            (Context.Options.Variable.GetValueOrDefault() - 1, Depth(Context.Options, Context.Formula));
        if (mustBeFrozen && !isKnownToBeFrozen)
        {
            // The tree is built in a step of its own, since a step that is cancelled must have changed nothing.
            if (TryFind([Lit.Of(variable, !Solution[variable])], out var other))
            {
                isKnownToBeFrozen = other is null;
                report = isKnownToBeFrozen ? null : new TreeReport(variable + 1, Frozen: false, depth, null, null);
            }

            return report is not null;
        }

        var root = new ClauseTree(Clauses, Solution, Meter, Cancellation).Construct(variable, depth);
        report = new TreeReport(variable + 1, mustBeFrozen ? true : null, depth, root, ClauseTree.ToDot(root));
        return true;
    }

    protected override object? Findings() => report;

    protected override void SerializeWork(StateStream stream) => stream.Serialize(ref isKnownToBeFrozen);
}
