using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using Ppsz.Core.Cdcl;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <summary>
/// Counts by branching: a component's count is the sum over the two values of a variable, and a branch's count is the
/// product over the components that it falls into, which are cached (Sang et al., 2004; Thurley, 2006).
/// </summary>
/// <remarks>
/// A learned clause follows from the whole formula. Beside an unsatisfiable component it could therefore cut off models
/// of another one, and put a wrong count in the cache. So the search enters a branch only once it is known to be
/// satisfiable, as D4 does (Lagniez and Marquis, 2017). All outside the present component then has a model, and what
/// the formula implies about the component follows from the component alone. The first branch always agrees with the
/// model at hand, so only the second needs the solver.
/// </remarks>
internal sealed class ComponentSearch
{
    private const int CacheCost = 40;

    private readonly Meter meter;
    private readonly BranchSolver solver;
    private readonly ComponentFinder finder;
    private readonly ComponentCache cache;

    // Just below the factors of a second branch lies the count of the first.
    private readonly FactorStack factors;

    // A component is a range of this array, and its own components are ranges within that.
    private readonly int[] variables;

    // The components of all open branches, and their keys. A component that finds no room for its key is not cached.
    private readonly List<Component> components = [];
    private readonly List<byte> keys = [];
    private readonly long mostKeyBytes;
    private readonly List<Branch> path = [];

    [NotSaved]
    private readonly int[] unsplit;

    private BigInteger total;

    public ComponentSearch(CountingFormula formula, Meter meter, long cacheBytes)
    {
        (this.meter, solver, factors) = (meter, new BranchSolver(formula.Clauses), new FactorStack(meter));
        finder = new ComponentFinder(formula, solver);
        (cache, mostKeyBytes) = (new ComponentCache(cacheBytes / 8 * 7), Math.Min(cacheBytes / 16, 1 << 29));
        variables = [.. Enumerable.Range(0, formula.Clauses.VariableCount)];
        unsplit = new int[variables.Length];
    }

    private enum Stage
    {
        Propagating,

        /// <summary>The components are known, but not whether they have models.</summary>
        Solving,
        Counting,
    }

    /// <summary>The count, or until it is complete a lower bound in which each open component has one model.</summary>
    public BigInteger Count
    {
        get
        {
            var (count, end) = (total, factors.Height);
            for (var depth = path.Count - 1; depth >= 0; depth--)
            {
                var (branch, start) = (path[depth], path[depth].Factors);
                count = branch.Stage == Stage.Counting ? BigInteger.Max(count, 1) * factors.Peek(start, end) : 0;
                end = branch.IsSecond ? start - 1 : start;
                count += branch.IsSecond ? factors.Peek(end, start) : 0;
            }

            return count;
        }
    }

    public double Explored { get; private set; }

    private ref Branch Top => ref CollectionsMarshal.AsSpan(path)[^1];

    /// <summary>Starts a count among the models with these literals, which may be constants.</summary>
    public void Start(ReadOnlySpan<Lit> assumed)
    {
        solver.Keep(0);
        components.Clear();
        keys.Clear();
        path.Clear();
        factors.DropFrom(0);
        (total, Explored) = (0, 0);
        foreach (var literal in assumed)
        {
            if (VariableMap.IsConstant(literal) ? literal != VariableMap.True : solver.Values[literal.Code] < 0)
            {
                return;
            }

            if (!VariableMap.IsConstant(literal) && solver.Values[literal.Code] == 0)
            {
                solver.Assume(literal);
            }
        }

        components.Add(new Component(0, variables.Length, ComponentFinder.NoVariable, 0, 0));
        Open(0, null, isSecond: false);
    }

    /// <summary>Works until about these ticks, and tells whether the count is complete.</summary>
    public bool Advance(long until)
    {
        while (path.Count > 0 && meter.Ticks < until)
        {
            Step(until);
            (meter.Ticks, solver.Ticks) = (meter.Ticks + solver.Ticks + 10, 0);
        }

        Explored = path.Count == 0 ? 1 : Math.Max(Explored, ShareDone());
        return path.Count == 0;
    }

    public void Serialize(StateStream state)
    {
        solver.Serialize(state);
        cache.Serialize(state);
        factors.Serialize(state);
        state.Serialize(variables.AsSpan());
        state.Serialize(components);
        state.Serialize(keys);
        state.Serialize(path);
        (total, Explored) = (state.Exchange(total), state.Exchange(Explored));
    }

    private void Step(long until)
    {
        ref var branch = ref Top;
        if (branch.Stage == Stage.Counting)
        {
            CountNext(ref branch);
            return;
        }

        var scope = variables.AsSpan(components[branch.Component].Start, branch.Uncounted);
        var answer = solver.Solve(scope, until - meter.Ticks);
        if (answer == Answer.Unsatisfiable)
        {
            Debug.Assert(branch.IsSecond || path.Count == 1, "A first branch agrees with a model.");
            factors.DropFrom(branch.Factors);
            Close(BigInteger.Zero);
        }
        else if (answer == Answer.Satisfiable && branch.Stage == Stage.Propagating)
        {
            Split(ref branch);
            branch.Stage = branch.IsSecond || path.Count == 1 ? Stage.Solving : Stage.Counting;
        }
        else if (answer == Answer.Satisfiable)
        {
            branch.Stage = Stage.Counting;
        }
    }

    private void Open(int component, Lit? decision, bool isSecond)
    {
        path.Add(new Branch
        {
            Component = component,
            Decision = decision ?? default,
            IsSecond = isSecond,
            Assumed = solver.AssumedCount,
            Keys = keys.Count,
            Factors = factors.Height,
            FirstPart = components.Count,
            NextPart = components.Count,
        });
        if (decision is { } literal)
        {
            solver.Assume(literal);
        }
    }

    /// <summary>
    /// Multiplies in the branch's components that are trivial or cached, which all have models. The others go on the
    /// stack, and their variables to the front of the range.
    /// </summary>
    private void Split(ref Branch branch)
    {
        var whole = components[branch.Component];
        var range = variables.AsSpan(whole.Start, whole.Length);
        var (back, doublings) = (range.Length, 0);
        solver.AssumeImplied(range);
        range.CopyTo(unsplit);
        finder.Begin();
        meter.Ticks += range.Length;
        foreach (var variable in unsplit.AsSpan(0, range.Length))
        {
            if (solver.Values[2 * variable] != 0)
            {
                range[--back] = variable;
            }
            else if (!finder.HasFound(variable))
            {
                finder.Find(variable);
                if (CountOrPush(whole.Start + branch.Uncounted) is not { } count)
                {
                    finder.Members.CopyTo(range[branch.Uncounted..]);
                    branch.Uncounted += finder.Members.Length;
                    continue;
                }

                finder.Members.CopyTo(range[(back -= finder.Members.Length)..]);
                if (count == 2)
                {
                    doublings++;
                }
                else
                {
                    factors.Multiply(branch.Factors, count);
                }
            }
        }

        if (doublings > 0)
        {
            factors.Multiply(branch.Factors, BigInteger.One << doublings);
        }
    }

    /// <summary>The count of the component just found. If that takes a search, it pushes it and returns null.</summary>
    private BigInteger? CountOrPush(int start)
    {
        if (finder.IsTrivial)
        {
            return finder.TrivialCount();
        }

        var key = finder.Key();
        meter.Ticks += CacheCost;
        if (cache.TryFind(key, out var count))
        {
            return count;
        }

        key = (long)keys.Count + key.Length <= mostKeyBytes ? key : [];
        components.Add(new Component(start, finder.Members.Length, finder.BestVariable(), keys.Count, key.Length));
        keys.AddRange(key);
        return null;
    }

    private void CountNext(ref Branch branch)
    {
        if (branch.NextPart == components.Count)
        {
            Close(factors.Take(branch.Factors));
        }
        else if (components[branch.NextPart].Variable is not ComponentFinder.NoVariable and var variable)
        {
            Open(branch.NextPart, solver.InModel(variable), isSecond: false);
        }
        else
        {
            // It has a model, and no projected variable to tell that from another.
            Record(BigInteger.One);
        }
    }

    /// <summary>Leaves the topmost branch, which has this count.</summary>
    private void Close(BigInteger count)
    {
        var branch = Top;
        path.RemoveAt(path.Count - 1);
        solver.Keep(branch.Assumed);
        CollectionsMarshal.SetCount(components, branch.FirstPart);
        CollectionsMarshal.SetCount(keys, branch.Keys);
        if (path.Count == 0)
        {
            total = count;
        }
        else if (branch.IsSecond)
        {
            Record(count + factors.Take(branch.Factors - 1));
        }
        else
        {
            factors.Multiply(factors.Height, count);
            Open(branch.Component, ~branch.Decision, isSecond: true);
        }
    }

    /// <summary>Notes the count of the topmost branch's next component.</summary>
    private void Record(BigInteger count)
    {
        var component = components[Top.NextPart++];
        meter.Ticks += CacheCost + FactorStack.WordsOf(count) + (component.KeyLength / 4);
        if (component.KeyLength > 0)
        {
            cache.Add(CollectionsMarshal.AsSpan(keys).Slice(component.KeyStart, component.KeyLength), count);
        }

        factors.Multiply(Top.Factors, count);
    }

    /// <summary>Takes the two branches of a component as equal shares, and so the components of a branch.</summary>
    private double ShareDone()
    {
        var (done, share) = (0.0, 1.0);
        for (var depth = 0; depth < path.Count && share > 1e-15; depth++)
        {
            var branch = path[depth];
            var end = depth + 1 < path.Count ? path[depth + 1].FirstPart : components.Count;
            done += branch.IsSecond ? share : 0;
            share /= Math.Max(1, end - branch.FirstPart);
            done += share * (branch.NextPart - branch.FirstPart);
            share /= 2;
        }

        return Math.Min(done, 1);
    }

    /// <summary>A range of the variables, the one of them to branch on, and a range of the keys.</summary>
    private readonly record struct Component(int Start, int Length, int Variable, int KeyStart, int KeyLength);

    /// <summary>One value of a component's variable. The root has all variables and no decision.</summary>
    private struct Branch
    {
        public int Component;
        public Lit Decision;
        public bool IsSecond;
        public Stage Stage;

        // The heights of the stacks when it was opened.
        public int Assumed;
        public int Keys;
        public int Factors;
        public int FirstPart;

        /// <summary>The first of its components that has not been counted.</summary>
        public int NextPart;

        /// <summary>How many variables its components on the stack have.</summary>
        public int Uncounted;
    }
}
