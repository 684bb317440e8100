using System.Diagnostics;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Congruence closure over gates (Biere, Fazekas, Fleury and Froleyks, 2024): two gates that compute the same function
/// of equivalent inputs have equivalent outputs, which may in turn make other gates equal. It collapses the repeated
/// parts of miters and of bit-blasted arithmetic, which clause learning alone does badly. The cost is nearly linear in
/// the size of the formula.
/// </summary>
internal sealed class CongruenceClosure : ITechnique
{
    private readonly Occurrences formula;
    private readonly Equivalences equivalences;
    private readonly Gates gates;
    private readonly GateForm form;
    private readonly GateForm otherForm;

    // For each form's hash, a gate that had this form when it was last looked at.
    private readonly Dictionary<ulong, int> gatesByForm = [];

    // The variables that a proof of the present conclusion tries both ways, and the lemma that it is at.
    [NotSaved]
    private readonly List<int> splits = [];

    [NotSaved]
    private readonly List<Lit> lemma = [];

    // The next variable whose gates are looked for. Then the next new gate, and the older ones whose inputs changed.
    private int nextVariable;
    private int fresh;
    private NumberQueue? changed;

    public CongruenceClosure(Rewriting rewriting)
    {
        (formula, equivalences) = (rewriting.Formula, rewriting.Equivalences);
        gates = new Gates(
            formula.VariableCount, expected: Math.Min(formula.ClauseCount / 2, 2 * formula.VariableCount));
        form = new GateForm(formula.Trail, equivalences);
        otherForm = new GateForm(formula.Trail, equivalences);
    }

    /// <summary>How many equivalences and units it has found.</summary>
    public int Found { get; private set; }

    /// <summary>Finds what it can before the ticks reach the limit, and substitutes it.</summary>
    public IEnumerable<Pause> Run(long limit) => Extract(limit).Concat(Close(limit)).Concat(equivalences.Substitute());

    public void Serialize(StateStream state)
    {
        gates.Serialize(state);
        state.Serialize(gatesByForm, known => gatesByForm.Add(known.Key, known.Value));
        state.Serialize(ref nextVariable);
        state.Serialize(ref fresh);
        Found = state.Exchange(Found);
        if (state.Exchange(changed is not null))
        {
            (changed ??= new NumberQueue(gates.Count)).Serialize(state);
        }
    }

    private IEnumerable<Pause> Extract(long limit)
    {
        Debug.Assert(changed is not null || !formula.HasPendingUnits);
        var extraction = new GateExtraction(formula, gates);
        while (nextVariable < formula.VariableCount && formula.Ticks < limit)
        {
            extraction.FindFor(nextVariable++);
            if (formula.MustPause)
            {
                yield return Pause.BetweenSteps;
            }
        }
    }

    private IEnumerable<Pause> Close(long limit)
    {
        gatesByForm.EnsureCapacity(gates.Count);
        changed ??= new NumberQueue(gates.Count);
        while (formula.Ticks < limit)
        {
            if (!changed.TryTake(out var gate))
            {
                if (fresh == gates.Count)
                {
                    break;
                }

                gate = fresh++;
            }

            // A changed gate that has not had its first look yet will get it in its turn.
            if (gate < fresh)
            {
                Examine(gate);
            }

            if (formula.MustPause)
            {
                yield return Pause.BetweenSteps;
            }
        }
    }

    private void Examine(int gate)
    {
        SetForm(form, gate);
        if (form.IsFalse)
        {
            ChooseSplits(gate, gate);
            Fix(~form.Output);
            return;
        }

        if (form.SoleInput is { } input)
        {
            ChooseSplits(gate, gate);
            Merge(form.Output, input);
            return;
        }

        ref var other = ref CollectionsMarshal.GetValueRefOrAddDefault(gatesByForm, form.Hash, out var isKnown);
        if (isKnown && other != gate && SetForm(otherForm, other).IsSameAs(form))
        {
            ChooseSplits(gate, other);
            Merge(form.Output, otherForm.Output);
        }
        else
        {
            other = gate;
        }
    }

    private GateForm SetForm(GateForm target, int gate)
    {
        formula.Ticks += (4 * formula.VisitCost) + (16 * gates[gate].Arity);
        target.Set(gates[gate], gates.InputsOf(gates[gate]));
        return target;
    }

    private void Merge(Lit first, Lit second)
    {
        var trail = formula.Trail;
        (first, second) = trail.IsFree(first.Variable) ? (first, second) : (second, first);
        if (first == ~second)
        {
            Fix(first);
            Fix(second);
        }
        else if (!trail.IsFree(second.Variable))
        {
            Fix(trail.IsTrue(second) ? first : ~first);
        }
        else if (first != second)
        {
            Prove(~first, second);
            Prove(first, ~second);
            Found++;

            // The literal with fewer uses gives way, so that no gate is looked at more than logarithmically often.
            var isFirstRarer = gates.UseCount(first.Variable) <= gates.UseCount(second.Variable);
            var (rarer, commoner) = isFirstRarer ? (first, second) : (second, first);
            equivalences.Merge(rarer, commoner);
            gates.QueueUses(rarer.Variable, changed!);
            gates.MoveUses(rarer.Variable, commoner.Variable);
        }
    }

    private void Fix(Lit unit)
    {
        if (!formula.Trail.IsTrue(unit))
        {
            Prove(unit);
            Found++;
            gates.QueueUses(unit.Variable, changed!);
        }
    }

    /// <summary>
    /// Unit propagation alone compares two ANDs. Other gates give their outputs only once their inputs have values.
    /// </summary>
    private void ChooseSplits(int gate, int other)
    {
        splits.Clear();
        if (formula.Database.Proof is null || (gates[gate].Kind, gates[other].Kind) is (GateKind.And, GateKind.And))
        {
            return;
        }

        foreach (var each in (ReadOnlySpan<int>)[gate, other])
        {
            foreach (var input in gates.InputsOf(gates[each]))
            {
                if (equivalences.Find(input).Variable is var root
                    && formula.Trail.IsFree(root) && !splits.Contains(root))
                {
                    splits.Add(root);
                }
            }
        }
    }

    private void Prove(params ReadOnlySpan<Lit> conclusion)
    {
        lemma.Clear();
        lemma.AddRange(conclusion);
        var proof = formula.Database.IsRefuted ? null : formula.Database.Proof;
        WriteCases(proof, 0, isDeletion: false);
        formula.Derive(conclusion);
        WriteCases(formula.Database.IsRefuted ? null : proof, 0, isDeletion: true);
    }

    /// <summary>
    /// Writes the lemmas after which the present one follows by unit propagation, or deletes them again. The lemma with
    /// one more literal settles one value of a variable, and the cases below the other value settle the rest.
    /// </summary>
    private void WriteCases(LemmaWriter? proof, int place, bool isDeletion)
    {
        if (proof is null || place == splits.Count)
        {
            return;
        }

        var variable = splits[place];
        if (lemma.Contains(Lit.Of(variable, true)) || lemma.Contains(Lit.Of(variable, false)))
        {
            WriteCases(proof, place + 1, isDeletion);
            return;
        }

        lemma.Add(Lit.Of(variable, true));
        WriteCases(proof, place + 1, isDeletion);
        if (!isDeletion)
        {
            proof.Add(CollectionsMarshal.AsSpan(lemma));
        }
        else if (lemma.Count > 2)
        {
            proof.Delete(CollectionsMarshal.AsSpan(lemma));
        }

        lemma[^1] = ~lemma[^1];
        WriteCases(proof, place + 1, isDeletion);
        lemma.RemoveAt(lemma.Count - 1);
    }
}
