using System.Text;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Lookahead;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms.General;

/// <summary>
/// The lead's tree on the simplified formula. The number of parts follows from the work done and never from the
/// number of threads, and parts are split only between epochs.
/// </summary>
/// <remarks>
/// Shards begin alike: one step in every part for each epoch, until there are enough parts to deal out. Nothing that
/// differs between shards may reach the tree before then, or their parts would not add up to the whole.
/// </remarks>
internal sealed class LeadSearch(SearchContext context, Examiners examiners)
{
    private const int MostLanes = 32;

    // Subtrees differ much in size, so each shard gets many.
    private const int PartsPerShard = 256;
    private const int MostPartsDealt = 4096;

    private readonly Forest forest = new();
    private readonly List<PartSlice> slices = [];
    private readonly ProofLog? joins = context.NewLog(examiners.Clauses);
    private Lit[] facts = [];
    private bool isDealt = context.ShardCount == 1;
    private long closings;
    private int division;
    private int planned;

    public long Ticks { get; private set; }

    public double Explored => isDealt ? forest.Explored : 0;

    private ClauseSet Clauses => examiners.Clauses;

    /// <summary>Every shard pays for growing the parts, so a large formula gets fewer.</summary>
    private int PartsToDeal => Math.Clamp(
        (1 << 26) / (Clauses.LiteralCount + 1),
        context.ShardCount,
        Math.Min(PartsPerShard * context.ShardCount, MostPartsDealt));

    public void Plan(List<ISlice> epoch, long ticks)
    {
        var lanes = isDealt ? LanesFor(ticks) : forest.OwnCount;
        forest.SplitUpTo(lanes);
        lanes = Math.Min(lanes, forest.OwnCount);
        var length = isDealt ? Math.Max(ticks / lanes, examiners.ShortestSlice) : examiners.ShortestSlice;
        for (var place = 0; planned < lanes; place++)
        {
            if (!forest.Parts[place].IsForeign)
            {
                if (planned == slices.Count)
                {
                    slices.Add(new PartSlice(examiners, context.NewLog(Clauses)));
                }

                epoch.Add(slices[planned++].Plan(forest.Parts[place], length, facts));
            }
        }
    }

    /// <summary>A model in the outcome is one of the simplified formula.</summary>
    public Outcome? Commit()
    {
        bool[]? model = null;
        for (var lane = 0; lane < planned; lane++)
        {
            var slice = slices[lane];
            slice.Commit(context.Proof);
            (Ticks, closings) = (Ticks + slice.Ticks, closings + slice.Part.Tree.Closings);
            model ??= slice.Model;
            if (slice.Model is null && slice.Part.Tree.IsFinished)
            {
                forest.Close(slice.Part, joins);
            }
        }

        context.Proof?.Take(joins);
        planned = 0;
        if (model is not null || forest.IsClosed)
        {
            return model is null ? new Outcome.Unsatisfiable(Lead.Name) : new Outcome.Satisfiable(model, Lead.Name);
        }

        if (!isDealt)
        {
            forest.SplitUpTo(PartsToDeal);
            isDealt = forest.OwnCount == PartsToDeal;
            division = isDealt ? forest.Deal(context.Shard, context.ShardCount) : 0;
        }

        return forest.OwnCount == 0 ? new Outcome.ShareClosed(ClosingProof(), division) : null;
    }

    /// <summary>Takes in DIMACS literals that the proof has as unit clauses.</summary>
    public void Learn(ReadOnlySpan<int> units)
    {
        List<Lit>? news = null;
        foreach (var unit in isDealt ? units : [])
        {
            if (Array.BinarySearch(Clauses.Names, Math.Abs(unit)) is >= 0 and var variable)
            {
                (news ??= []).Add(Lit.Of(variable, unit > 0));
            }
        }

        facts = news is null ? facts : [.. facts.Union(news)];
    }

    /// <summary>
    /// Adds the DIMACS literals that were forced before the first guess, which the proof has as unit clauses.
    /// </summary>
    public void CopyUnitsTo(List<int> units)
    {
        if (forest.Parts is [{ Tree: { IsFinished: false } tree }, ..])
        {
            for (var link = tree.Tips[0]; link != SearchTree.Root; link = tree[link].Parent)
            {
                if (tree[link] is { Depth: 0, Kind: LinkKind.Forced })
                {
                    units.Add(Clauses.ToDimacs(tree[link].Literal));
                }
            }
        }
    }

    public void Keep(StateStream state)
    {
        (Ticks, closings, division) = (state.Exchange(Ticks), state.Exchange(closings), state.Exchange(division));
        isDealt = state.Exchange(isDealt);
        Array.Resize(ref facts, state.Exchange(facts.Length));
        state.Keep(facts.AsSpan());
        forest.Keep(state);
    }

    /// <summary>
    /// Small parts leave the kernel's words unused, and a long descent to a model is only slowed by others beside it.
    /// So the lanes grow only as the tree proves to be bushy.
    /// </summary>
    private int LanesFor(long ticks) =>
        (int)Math.Clamp(Math.Min(2 * ticks / examiners.FullSlice, Math.Sqrt(closings / 32.0)), 1, MostLanes);

    private string? ClosingProof()
    {
        if (joins is null)
        {
            return null;
        }

        forest.WriteClosingProof(joins);
        return Encoding.ASCII.GetString(joins.Text);
    }
}
