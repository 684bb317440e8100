using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Lookahead;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms;

/// <summary>
/// The lead's tree on the simplified formula. The number of parts follows from the work done and never from the
/// number of threads, and parts are split only between epochs.
/// </summary>
/// <remarks>
/// All shards first grow the same top of the tree, giving every part one short slice in each epoch, until there are
/// enough parts to deal out. Nothing that differs between shards may reach the tree before then, or their parts would
/// not add up to the whole.
/// </remarks>
internal sealed class LeadSearch(SearchContext context, LookaheadPool lookaheads, int partsPerShard)
{
    private const int MostSlices = 32;
    private const int MostPartsDealt = 4096;

    private readonly Forest forest = new();

    [NotSaved]
    private readonly List<PartSlice> slices = [];

    private readonly ProofLog? joins = context.NewLog(lookaheads.Clauses);
    private Lit[] rootUnits = [];
    private bool isDealt = context.ShardCount == 1;
    private long closings;
    private int division;

    [NotSaved]
    private int planned;

    public long Ticks { get; private set; }

    public double Explored => isDealt ? forest.Explored : 0;

    /// <summary>How many parts this shard has yet to close.</summary>
    public int OpenParts => forest.OwnCount;

    /// <summary>
    /// Once this is set, the tree first grows in breadth, until each part lies below so many decisions.
    /// </summary>
    public int CubeDepth { get; set; }

    public bool HasCubes => isDealt && !forest.Parts.Any(IsTooShallow);

    /// <summary>For each open part that is this shard's alone, the DIMACS literals of the decisions above it.</summary>
    public IEnumerable<IEnumerable<int>> Cubes => forest.Parts
        .Where(part => isDealt && !part.IsForeign)
        .Select(part => part.Clause.Select(literal => Clauses.ToDimacs(~literal)));

    private ClauseSet Clauses => lookaheads.Clauses;

    /// <summary>Every shard pays for growing the parts, so a large formula gets fewer.</summary>
    private int PartsToDeal => Math.Clamp(
        (1 << 26) / (Clauses.LiteralCount + 1),
        context.ShardCount,
        Math.Min(partsPerShard * context.ShardCount, MostPartsDealt));

    public void Plan(List<ISlice> epoch, long ticks)
    {
        Debug.Assert(planned == 0 && (isDealt || rootUnits.Length == 0));
        forest.SplitUpTo(isDealt ? int.MaxValue : 0, CubeDepth);
        var isWidening = isDealt && CubeDepth > 0 && !HasCubes;
        var goesDeep = isDealt && !isWidening;
        var count = goesDeep ? SlicesFor(ticks) : forest.OwnCount;
        forest.SplitUpTo(count);
        var length = Math.Max(goesDeep ? ticks / Math.Min(count, OpenParts) : 0, lookaheads.ShortestSlice);
        for (var place = 0; planned < count && place < forest.Parts.Count; place++)
        {
            if (isWidening ? IsTooShallow(forest.Parts[place]) : !forest.Parts[place].IsForeign)
            {
                if (planned == slices.Count)
                {
                    slices.Add(new PartSlice(lookaheads, context.NewLog(Clauses)));
                }

                epoch.Add(slices[planned++].Plan(forest.Parts[place], length, rootUnits));
            }
        }
    }

    /// <summary>A model in the outcome is one of the simplified formula.</summary>
    public Outcome? Commit()
    {
        bool[]? model = null;
        for (var place = 0; place < planned; place++)
        {
            var slice = slices[place];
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

        return ShareOutcome();
    }

    /// <summary>
    /// Closes each part whose decisions make one of these DIMACS clauses false. The clauses must stand in the proof.
    /// </summary>
    public Outcome? Close(List<int[]> lemmas, FoundBy foundBy)
    {
        if (lemmas.Count == 0)
        {
            return null;
        }

        foreach (var part in forest.Parts.Where(part => !part.IsForeign).ToList())
        {
            int[] clause = [.. part.Clause.Select(Clauses.ToDimacs)];
            if (lemmas.Exists(lemma => Array.TrueForAll(lemma, literal => clause.Contains(literal))))
            {
                joins?.Add(CollectionsMarshal.AsSpan(part.Clause));
                forest.Close(part, joins);
            }
        }

        context.Proof?.Take(joins);
        return forest.IsClosed ? new Outcome.Unsatisfiable(foundBy) : ShareOutcome();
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

        rootUnits = news is null ? rootUnits : [.. rootUnits.Union(news)];
    }

    /// <summary>
    /// Adds the DIMACS literals that were forced before the first guess, which the proof has as unit clauses.
    /// </summary>
    public void CopyUnitsTo(List<int> units)
    {
        if (forest.Parts is [{ Tree: { IsFinished: false } tree }, ..])
        {
            for (var link = tree.Leaves[0]; link != SearchTree.Root; link = tree[link].Parent)
            {
                if (tree[link] is { Depth: 0, Kind: LinkKind.Forced })
                {
                    units.Add(Clauses.ToDimacs(tree[link].Literal));
                }
            }
        }
    }

    public void Serialize(StateStream state)
    {
        (Ticks, closings, division) = (state.Exchange(Ticks), state.Exchange(closings), state.Exchange(division));
        (isDealt, CubeDepth) = (state.Exchange(isDealt), state.Exchange(CubeDepth));
        Array.Resize(ref rootUnits, state.Exchange(rootUnits.Length));
        state.Serialize(rootUnits.AsSpan());
        forest.Serialize(state);
    }

    /// <summary>
    /// How many parts to search side by side. A small part has too few leaves to fill the kernel, and a search that
    /// runs straight to a model gains nothing from others. So the number grows only as more paths end in conflicts.
    /// </summary>
    private int SlicesFor(long ticks) =>
        (int)Math.Clamp(Math.Min(2 * ticks / lookaheads.FullSlice, Math.Sqrt(closings / 32.0)), 1, MostSlices);

    private bool IsTooShallow(Part part) => !part.IsForeign && part.Tree.Floor < CubeDepth;

    private Outcome.ShareClosed? ShareOutcome() => OpenParts == 0 ? new(ClosingProof(), division) : null;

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
