using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Structure;

/// <summary>
/// Proves a <see cref="Shortage"/> in extended resolution, by the column scanning of Bryant and Heule (TACAS 2021). It
/// takes the supplies one at a time, and keeps a bound on how much the demands have been served so far. A
/// <see cref="Counter"/> for each demand gives what it has got, in unary, and one more counts those digits. A demand
/// drops out once all its supplies have been taken. For n pigeons that is about n³/6 nodes.
/// </summary>
internal sealed class ShortageProof(Shortage shortage, ConstraintProver prover, ProofBuilder proof, Effort effort)
{
    private readonly List<Demand> demands = shortage.Demands.ConvertAll(constraint => new Demand(constraint));
    private readonly Dictionary<Lit, Demand> demandOf = [];
    private readonly List<AtMost> order = [];

    // The demands that have been served in part, the count of their digits, and its bound.
    private List<Demand> waiting = [];
    private Counter served = new(proof);
    private int bound;

    /// <summary>Whether the empty clause follows by unit propagation.</summary>
    public bool IsComplete => bound < 0;

    /// <summary>Writes nothing if the proof would have more than so many nodes, and stops at the deadline.</summary>
    public IEnumerable<Pause> Write(long mostNodes, long deadline)
    {
        demands.ForEach(demand => Array.ForEach(demand.Source.Literals, literal => demandOf[~literal] = demand));
        bool GoesOn(object step) => order.Count == shortage.Supplies.Count && !IsComplete && effort.Ticks < deadline
            && prover.Violation == Answer.Unsatisfiable;
        return Plan(mostNodes, deadline)
            .Concat(demands.TakeWhile(GoesOn).SelectMany(Prove))
            .Concat(order.TakeWhile(GoesOn).SelectMany(Take));
    }

    /// <summary>Orders the supplies greedily, so that few demands wait at a time.</summary>
    private IEnumerable<Pause> Plan(long mostNodes, long deadline)
    {
        List<AtMost> left = [.. shortage.Supplies];
        for (long nodes = 0, digits = 0, allowed = 0; left.Count > 0 && effort.Ticks < deadline;)
        {
            var supply = left.MinBy(supply => supply.Literals.Sum(literal => demandOf[literal].Cost))!;
            allowed += supply.Bound;
            foreach (var literal in supply.Literals)
            {
                var demand = demandOf[literal];
                digits -= demand.DigitCount(demand.Literals.Count);
                demand.Literals.Add(literal);
                digits += demand.DigitCount(demand.Literals.Count);
                demand.LastStep = order.Count;
                allowed -= demand.Literals.Count == demand.Source.Literals.Length ? demand.Source.Need : 0;
            }

            nodes += (Math.Clamp(allowed, 0, digits) + 1) * (digits - Math.Clamp(allowed, 0, digits) + 1);
            nodes += 2L * supply.Literals.Length * (supply.Bound + 1);
            if (nodes > mostNodes)
            {
                yield break;
            }

            left.Remove(supply);
            order.Add(supply);
            if (effort.Spend(1 + (8L * demandOf.Count * left.Count / shortage.Supplies.Count)))
            {
                yield return default;
            }
        }
    }

    private IEnumerable<Pause> Prove(Demand demand)
    {
        var counter = new Counter(proof).Plus(demand.Literals);
        demand.Levels = counter.Levels();
        return prover.Prove(demand.Source, counter, counter.AtLeast(demand.Source.Need), proof);
    }

    /// <summary>Proves, level by level, that the new count exceeds the old by no more than the supply gives.</summary>
    private IEnumerable<Pause> Take(AtMost supply)
    {
        // The demands that wait longest come first, so the levels that do not change are shared.
        var gifts = supply.Literals.ToLookup(literal => demandOf[literal]);
        waiting = [.. waiting.Union(gifts.Select(gift => gift.Key)).OrderByDescending(demand => demand.LastStep)];
        var given = new Counter(proof).Plus(waiting.SelectMany(demand => gifts[demand])).Levels();
        foreach (var pause in prover.Prove(supply, given[^1], ~given[^1].AtLeast(supply.Bound + 1), proof))
        {
            yield return pause;
        }

        if (prover.Violation != Answer.Unsatisfiable)
        {
            yield break;
        }

        var olds = served.Levels();
        var shared = waiting.TakeWhile(demand => !gifts.Contains(demand)).Sum(demand => demand.Digits.Length);
        var (old, gift, met, lemmas) = (shared, 0, 0, new List<Lit[]>());
        served = olds[shared];
        Relate([]);
        foreach (var demand in waiting.SkipWhile(demand => !gifts.Contains(demand)))
        {
            var (digits, count) = (demand.Digits, gifts[demand].Count());
            demand.Taken += count;
            if (count == 0)
            {
                foreach (var digit in digits)
                {
                    (served, old) = (served.Plus(digit), old + 1);
                    Relate([]);
                }
            }
            else
            {
                (served, old, gift) = (served.Plus(demand.Digits), old + digits.Length, gift + count);
                met += demand.IsMet ? demand.Source.Need : 0;
                Relate(demand.Source.Need == 1 ? [] : Cases(digits, gifts[demand].Single(), lemmas));
            }

            if (effort.Spend(100))
            {
                yield return default;
            }
        }

        waiting.RemoveAll(demand => demand.IsMet);
        bound = Math.Min(bound + supply.Bound - met, served.Size);
        if (!IsComplete)
        {
            proof.Add([], ~served.AtLeast(bound + 1));
            proof.Delete(lemmas);
            Array.ForEach([.. olds[(shared + 1)..], .. given], level => proof.Delete(level.Definitions));
        }

        // If the old count is at most a and the gifts are at most b, the new count is at most a + b.
        void Relate(List<Lit[]> cases)
        {
            for (var a = Math.Max(0, bound - (olds.Length - 1 - old)); a <= bound; a++)
            {
                for (var b = Math.Max(0, supply.Bound - (given.Length - 1 - gift)); b <= supply.Bound; b++)
                {
                    if (served.AtLeast(a + b + 1 - met) is var more && more != ProofBuilder.False)
                    {
                        Lit[] lemma = [~more, olds[old].AtLeast(a + 1), given[gift].AtLeast(b + 1)];
                        cases.ForEach(other => proof.Add(lemmas, [.. lemma, .. other]));
                        proof.Add(lemmas, lemma);
                    }
                }
            }
        }
    }

    /// <summary>
    /// With several digits, a lemma needs a case for each value that they spell and for the gift. Each case is given by
    /// what it leaves to the later ones.
    /// </summary>
    private List<Lit[]> Cases(Lit[] digits, Lit gift, List<Lit[]> lemmas)
    {
        List<Lit[]> cases = [];
        for (var digit = digits.Length - 1; digit >= 0; digit--)
        {
            proof.Add(lemmas, ~digits[digit], digit > 0 ? digits[digit - 1] : ProofBuilder.True);
            cases.AddRange([~digits[digit], ~gift], [~digits[digit]]);
        }

        return [.. cases, [~gift]];
    }

    private sealed class Demand(AtMost source)
    {
        public AtMost Source => source;

        /// <summary>What it needs, in the order of the supplies.</summary>
        public List<Lit> Literals { get; } = [];

        public Counter[] Levels { get; set; } = [];

        public int LastStep { get; set; }

        /// <summary>How many of its literals are in the supplies that have been taken.</summary>
        public int Taken { get; set; }

        public bool IsMet => Taken == Literals.Count;

        public Lit[] Digits => [.. Enumerable.Range(1, DigitCount(Taken)).Select(Levels[Taken].AtLeast)];

        /// <summary>While planning: starting on a demand is bad, and it is good to get near its end.</summary>
        public int Cost => Literals.Count == 0 ? 60 : -60 / (source.Literals.Length - Literals.Count);

        public int DigitCount(int taken) => taken == source.Literals.Length ? 0 : Math.Min(taken, source.Need);
    }
}
