using System.Diagnostics;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Lookahead;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms;

/// <summary>
/// The time slicing of Liu's section 4, for every <paramref name="step"/>-th instance. They take turns in rounds. In
/// its turn an instance makes whole runs until its ticks in all exceed an allowance, which grows from round to round.
/// Since no run is left unfinished, only one instance of the group has a tree at any time.
/// </summary>
/// <remarks>A slice works on a copy of the state, so that a cancellation loses only that slice.</remarks>
internal sealed class InstanceGroup(SearchContext context, InstanceRuns runs, int first, int step) : ISlice
{
    private readonly ProofLog? log = context.NewLog(context.Clauses);
    private readonly int size = (context.Clauses.VariableCount + step - first) / step;

    [NotSaved]
    private readonly List<Lit> fixedLiterals = [];

    private GroupState state = new();

    [NotSaved]
    private GroupState copy = new();

    [NotSaved]
    private int[]? placements;

    [NotSaved]
    private long budget;

    [NotSaved]
    private Outcome? outcome;

    public long Ticks => state.Ticks;

    public bool IsRetired => state.Retired == size;

    /// <summary>The instances that have had a turn. That at place p is instance <see cref="NumberAt"/>.</summary>
    public IReadOnlyList<Instance> Started => state.Instances;

    private int Number => NumberAt(copy.Turn);

    private ref Instance Current => ref CollectionsMarshal.AsSpan(copy.Instances)[copy.Turn];

    public int NumberAt(int place) => first + (place * step);

    public InstanceGroup Plan(long ticks)
    {
        budget = ticks;
        return this;
    }

    public void Run(int thread, CancellationToken cancellation)
    {
        log?.Clear();
        copy.CopyFrom(state);
        outcome = null;
        while (outcome is null && copy.Retired < size && copy.Ticks - state.Ticks < budget)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!copy.Tree.IsFinished || BeginRun(cancellation))
            {
                using var loan = runs.LookaheadsFor(Current.Order).Borrow(thread, cancellation);
                outcome = ContinueRun(loan, cancellation);
            }
        }
    }

    public Outcome? Commit()
    {
        (state, copy) = (copy, state);
        context.Proof?.Take(log);
        return outcome;
    }

    public void Serialize(StateStream stream) => state.Serialize(stream);

    /// <summary>Starts a run of the instance whose turn it is, or else passes the turn on.</summary>
    private bool BeginRun(CancellationToken cancellation)
    {
        if (copy.Turn == copy.Instances.Count)
        {
            copy.Instances.Add(default);
        }

        copy.Ticks++;
        if (!Current.IsRetired && Current.Ticks <= copy.Allowance)
        {
            CollectionsMarshal.SetCount(fixedLiterals, Number);
            copy.RunTicks = 0;
            if (runs.Begin(copy.Tree, Current, CollectionsMarshal.AsSpan(fixedLiterals), cancellation))
            {
                return true;
            }

            Current.IsRetired = true;
            copy.Retired++;
        }

        if (++copy.Turn == size)
        {
            (copy.Turn, copy.Allowance) = (0, copy.Allowance + runs.Unit + (copy.Allowance / 8));
        }

        return false;
    }

    private Outcome? ContinueRun(LookaheadPool.Loan loan, CancellationToken cancellation)
    {
        var (tree, lookahead) = (copy.Tree, loan.Lookahead);

        // Only an instance that can still refute every assignment of its variables has anything to prove.
        tree.Log = Current.HasGap || Number >= Instance.CountedBits ? null : log;
        lookahead.Reset(runs.Place(Current.Order, ref placements), rootUnits: default);
        var runLeft = runs.Budget(Current) - copy.RunTicks;
        var ticks = Math.Min(runLeft, budget - (copy.Ticks - state.Ticks));
        var model = loan.Grow(tree, ticks, cancellation);
        // The second term pays for writing the fixed literals and the placements.
        var spent = lookahead.Ticks + (context.Clauses.VariableCount * (Current.Order == 0 ? 4L : 16L));
        (copy.Ticks, copy.RunTicks, Current.Ticks) = (copy.Ticks + spent, copy.RunTicks + spent, Current.Ticks + spent);
        if (model is not null)
        {
            return new Outcome.Satisfiable(model, new FoundBy("instance", Number));
        }

        if (tree.IsFinished && !tree.IsCut)
        {
            Debug.Assert(tree.Floor == Number);
            JoinRefutations(tree);
            return Current.NextAssignment(Number) ? new Outcome.Unsatisfiable(new FoundBy("instance", Number)) : null;
        }

        if (tree.IsFinished || spent >= runLeft)
        {
            Current.NextRun(metCutoff: tree.IsFinished, runs.Orders, Number);
            tree.Abandon();
        }

        return null;
    }

    /// <summary>
    /// Resolves the lemma for the assignment just refuted with those for earlier ones. The assignments are numbered in
    /// binary, so each 1 at the end of this one's number means that both values of one more variable are refuted. The
    /// last number is all ones, and there the resolvent is the empty clause.
    /// </summary>
    private void JoinRefutations(SearchTree tree)
    {
        // The fixed decisions are the tree's first links, and stay when all below them is closed.
        var (fork, bits) = (Number - 1, Current.Assignment);
        for (; tree.Log is { } proof && (bits & 1) != 0; fork--, bits >>= 1)
        {
            proof.Add(tree.Lemma(fork));
            proof.Delete(tree.Lemma(fork, tree[fork + 1].Literal));
            proof.Delete(tree.Lemma(fork + 1));
        }
    }

    private sealed class GroupState
    {
        public long Ticks;
        public long RunTicks;
        public long Allowance;
        public int Turn;
        public int Retired;

        public List<Instance> Instances { get; } = [];

        /// <summary>The tree of the run that is under way; a finished one if none is.</summary>
        public SearchTree Tree { get; } = new();

        public void CopyFrom(GroupState other)
        {
            (Ticks, RunTicks, Allowance) = (other.Ticks, other.RunTicks, other.Allowance);
            (Turn, Retired) = (other.Turn, other.Retired);
            Instances.Clear();
            Instances.AddRange(other.Instances);
            Tree.CopyFrom(other.Tree);
        }

        public void Serialize(StateStream stream)
        {
            (Ticks, RunTicks, Allowance) =
                (stream.Exchange(Ticks), stream.Exchange(RunTicks), stream.Exchange(Allowance));
            (Turn, Retired) = (stream.Exchange(Turn), stream.Exchange(Retired));
            stream.Serialize(Instances);
            Tree.Serialize(stream);
        }
    }
}
