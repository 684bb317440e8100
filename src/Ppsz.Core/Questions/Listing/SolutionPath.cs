using System.Diagnostics;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Papers;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <summary>
/// The place of a listing in the tree of decisions on the shown variables. Each leaf is one solution, and the leaves
/// are visited from left to right, so no clause has to block those already seen. A model of the whole formula serves as
/// the guide: the first branch of a decision is the model's value, which is sure to lead to a leaf.
/// </summary>
/// <param name="clauses">The formula.</param>
/// <param name="shown">The variables that tell solutions apart.</param>
/// <param name="meter">Gets the work.</param>
internal sealed class SolutionPath(ClauseSet clauses, int[] shown, Meter meter)
{
    // It follows from the branches, and loading makes it again.
    private readonly PartialAssignment assignment = new(clauses, meter);
    private readonly List<Branch> branches = [];

    [NotSaved]
    private readonly List<Lit> changed = [];

    private bool[] model = [];

    /// <summary>A model that agrees with all decisions, but for one that has just been turned.</summary>
    public bool[] Model => model;

    /// <summary>The share of the tree that lies before the path.</summary>
    public double Explored =>
        branches.Take(60).Select((branch, depth) => branch.IsSecond ? Math.ScaleB(1, -depth - 1) : 0).Sum();

    public Lit[] Decisions() => [.. branches.Select(branch => branch.Literal)];

    /// <summary>Goes to the first leaf, which is this model's.</summary>
    public void Start(bool[] first)
    {
        assignment.Reset([]);
        Follow([.. first]);
    }

    /// <summary>Goes down to the leaf of a model that agrees with all decisions.</summary>
    public void Follow(bool[] found)
    {
        model = found;
        var isAtLeaf = Descend();
        Debug.Assert(isAtLeaf);
    }

    /// <summary>
    /// Leaves the present leaf, or a branch that has none, for the next branch that propagation does not rule out.
    /// False if there is none.
    /// </summary>
    public bool Turn()
    {
        while (branches.Count > 0)
        {
            var last = branches[^1];
            CutTo(branches.Count - 1);
            if (!last.IsSecond && Decide(~last.Literal, last.Place, isSecond: true))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Tries to reach a leaf of the new branch by keeping the model's values wherever propagation allows. That mostly
    /// works, and saves asking a solver. If it does not, nothing has changed.
    /// </summary>
    public bool TryGuess()
    {
        var depth = branches.Count;
        if (Descend() && TryMendModel(branches[depth - 1].AssignedBefore))
        {
            return true;
        }

        CutTo(depth);
        return false;
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(branches);
        state.SerializeArray(ref model);
        if (state.IsLoading && model.Length > 0)
        {
            assignment.Reset([]);
            branches.ForEach(branch => assignment.Propagate(branch.Literal));
        }
    }

    private bool Decide(Lit literal, int place, bool isSecond)
    {
        branches.Add(new Branch(literal, place, assignment.Count, isSecond));
        return assignment.Propagate(literal);
    }

    private bool Descend()
    {
        for (var place = branches.Count == 0 ? 0 : branches[^1].Place + 1; place < shown.Length; place++)
        {
            meter.Ticks++;
            var variable = shown[place];
            if (assignment.IsFree(variable) && !Decide(Lit.Of(variable, model[variable]), place, isSecond: false))
            {
                return false;
            }
        }

        return true;
    }

    private void CutTo(int depth)
    {
        if (depth < branches.Count)
        {
            assignment.Undo(branches[depth].AssignedBefore);
            branches.RemoveRange(depth, branches.Count - depth);
        }
    }

    /// <summary>Writes the newer part of the assignment into the model, if every clause then still holds.</summary>
    private bool TryMendModel(int from)
    {
        changed.Clear();
        foreach (var literal in assignment.Trail[from..])
        {
            if (model[literal.Variable] != literal.Value)
            {
                model[literal.Variable] = literal.Value;
                changed.Add(literal);
            }
        }

        var isModel = changed.TrueForAll(BreaksNothing);
        if (!isModel)
        {
            changed.ForEach(literal => model[literal.Variable] = !literal.Value);
        }

        return isModel;
    }

    private bool BreaksNothing(Lit literal)
    {
        foreach (var clause in clauses.ClausesWith(~literal))
        {
            // The assignment knows at once of a long clause that it satisfies.
            if (assignment.FreeIn(clause) >= 0)
            {
                meter.Ticks += clauses[clause].Length;
                if (!clauses.IsSatisfied(clause, model))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>A decision on the shown variable at this place.</summary>
    private readonly record struct Branch(Lit Literal, int Place, int AssignedBefore, bool IsSecond);
}
