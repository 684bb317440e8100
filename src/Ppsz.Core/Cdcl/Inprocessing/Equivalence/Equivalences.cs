using System.Diagnostics;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Literals that are known to be equivalent, in a union-find forest, and their substitution: one literal of each class
/// takes the place of the others in all clauses. Whoever merges two literals must first see to it that binary clauses
/// of the formula lead from each to the other, since those justify the rewritten clauses in the proof.
/// </summary>
internal sealed class Equivalences(Occurrences formula, UnitPropagation units, Reconstruction reconstruction)
{
    // For each variable, a literal that its positive literal is equivalent to. A root is its own parent.
    private Lit[] parents = [];
    private readonly List<int> merged = [];

    [NotSaved]
    private readonly List<Lit> rewritten = [];

    /// <summary>Catches up with the variables that the formula has gained.</summary>
    public void Grow()
    {
        var known = parents.Length;
        Array.Resize(ref parents, formula.VariableCount);
        for (var root = known; root < parents.Length; root++)
        {
            parents[root] = Lit.Of(root, true);
        }
    }

    /// <summary>The literal that stands for this one's class.</summary>
    public Lit Find(Lit literal)
    {
        while (ParentOf(literal) is var parent && parent != literal)
        {
            var grandparent = ParentOf(parent);
            parents[literal.Variable] = literal.Value ? grandparent : ~grandparent;
            literal = grandparent;
        }

        return literal;
    }

    /// <summary>Lets one root stand for another from now on.</summary>
    public void Merge(Lit replaced, Lit by)
    {
        Debug.Assert(Find(replaced) == replaced && Find(by) == by && replaced.Variable != by.Variable);
        parents[replaced.Variable] = replaced.Value ? by : ~by;
        merged.Add(replaced.Variable);
    }

    /// <summary>Takes the merged variables out of the formula. It leaves no pending units.</summary>
    public IEnumerable<Pause> Substitute() => units.Run().Concat(Rewrite()).Concat(units.Run());

    public void Serialize(StateStream state)
    {
        state.SerializeArray(ref parents);
        state.Serialize(merged);
    }

    private Lit ParentOf(Lit literal) => literal.Value ? parents[literal.Variable] : ~parents[literal.Variable];

    private IEnumerable<Pause> Rewrite()
    {
        // Propagation has given a value to a whole class or to none of it, and has taken the former out.
        merged.RemoveAll(variable => !formula.Trail.IsFree(variable));
        foreach (var variable in merged)
        {
            for (var code = 2 * variable; code < 2 * (variable + 1); code++)
            {
                for (var place = 0; place < formula.ListOf(new Lit(code)).Length; place++)
                {
                    Rewrite(formula.ListOf(new Lit(code))[place]);
                    if (formula.MustPause)
                    {
                        yield return default;
                    }
                }
            }

            var (literal, root) = (Lit.Of(variable, true), Find(Lit.Of(variable, true)));
            reconstruction.Push(literal, ~root);
            reconstruction.Push(~literal, root);
            formula.Database.Variables.Replace(variable, root);
        }

        merged.Clear();
    }

    private void Rewrite(int clause)
    {
        formula.Ticks += formula.VisitCost;
        if (formula.Arena.IsRemoved(clause))
        {
            return;
        }

        var (marks, isTautology) = (formula.Database.Marks, false);
        marks.Reset();
        rewritten.Clear();
        foreach (var literal in formula.Arena[clause])
        {
            formula.Ticks += 4;
            var root = Find(literal);
            isTautology |= marks.Has(~root);
            if (!marks.Has(root))
            {
                marks.Add(root);
                rewritten.Add(root);
            }
        }

        if (!isTautology)
        {
            formula.Derive(CollectionsMarshal.AsSpan(rewritten));
        }

        formula.Remove(clause);
    }
}
