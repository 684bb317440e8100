using System.Runtime.InteropServices;

namespace Ppsz.Core.Proofs.Checking;

/// <summary>
/// The live clauses of a DRAT or DSR proof, as a multiset of sets of literals. It takes DIMACS literals.
/// </summary>
internal sealed class CheckerClauses : ILiveClauses, IEqualityComparer<int[]>
{
    private const int MostLiteralsShown = 12;

    // In a witness, a code that no literal has. Its negation is false.
    private const int True = 0;

    private readonly CheckerPropagator propagator = new();
    private readonly Dictionary<int[], (int[] Clause, long Copies)> live;
    private readonly LiteralCodes codes;

    // By literal: the last comparison that marked it, and the number of live clauses that hold it.
    private readonly List<long> marks = [];
    private readonly List<int> occurrences = [];
    private long mark;

    // For each literal of a variable that the formula does not have, the clauses with it, dead ones included. Such
    // variables are the usual pivots of RAT lemmas, which then need no scan of all clauses.
    private readonly List<List<int[]>?> clausesWith = [];

    public CheckerClauses(int formulaVariables)
    {
        codes = new LiteralCodes(formulaVariables);
        live = new(this);
    }

    /// <summary>Whether unit propagation alone has found a conflict.</summary>
    public bool IsRefuted { get; private set; }

    public static string Unjustified(List<int> lemma) => lemma.Count == 0
        ? "The empty clause does not follow by unit propagation."
        : $"The lemma ({Shown(lemma)}) does not follow by unit propagation (RUP), and is no RAT on its first literal.";

    public int Delete(ProofReader step) => Delete(CollectionsMarshal.AsSpan(step.Literals)) ? 0 : 1;

    public Rule Derive(ProofReader step)
    {
        var literals = CollectionsMarshal.AsSpan(step.Literals);
        var rule = step.Witness is { } witness ? Justify(literals, witness) : Justify(literals);
        if (rule != Rule.None)
        {
            Add(literals);
        }

        return rule;
    }

    public string Fault(ProofReader step) => step.Witness is not null
        ? $"The lemma ({Shown(step.Literals)}) does not follow by unit propagation (RUP), and its witness does not "
            + "map the clauses to ones that do."
        : Unjustified(step.Literals);

    public void Add(ReadOnlySpan<int> literals)
    {
        if (ClauseOf(literals) is not { } clause)
        {
            return;
        }

        ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(live, clause, out var isCopy);
        entry.Copies++;
        if (!isCopy)
        {
            entry.Clause = clause;
            CountOccurrences(clause, 1);
            Array.ForEach(clause, literal => clausesWith[literal]?.Add(clause));
            IsRefuted |= !propagator.Attach(clause);
        }
    }

    /// <summary>
    /// Removes one copy, or returns false if there is none. As in drat-trim, a clause stays while it is the reason for
    /// a fixed literal. That is sound, since later lemmas are then checked against it too.
    /// </summary>
    public bool Delete(ReadOnlySpan<int> literals)
    {
        if (ClauseOf(literals) is not { } wanted)
        {
            return true;
        }

        if (!live.Remove(wanted, out var entry))
        {
            return false;
        }

        if (entry.Copies > 1 || propagator.IsReason(entry.Clause))
        {
            live.Add(entry.Clause, (entry.Clause, Math.Max(1, entry.Copies - 1)));
        }
        else
        {
            CountOccurrences(entry.Clause, -1);
            propagator.Detach(entry.Clause);
        }

        return true;
    }

    public Rule Justify(ReadOnlySpan<int> literals)
    {
        if (ClauseOf(literals) is not { } lemma)
        {
            return Rule.Rup;
        }

        var fixedCount = propagator.AssignedCount;
        var rule = propagator.Refutes(lemma) ? Rule.Rup
            : lemma.Length > 0 && AllResolventsFollow(lemma[0] ^ 1) ? Rule.Rat
            : Rule.None;
        propagator.Undo(fixedCount);
        return rule;
    }

    bool IEqualityComparer<int[]>.Equals(int[]? x, int[]? y)
    {
        mark++;
        foreach (var literal in x.AsSpan())
        {
            marks[literal] = mark;
        }

        return x?.Length == y?.Length && Array.TrueForAll(y ?? [], literal => marks[literal] == mark);
    }

    // Propagation reorders a clause's literals, so the hash must not depend on their order.
    int IEqualityComparer<int[]>.GetHashCode(int[] clause)
    {
        var sum = 0;
        foreach (var literal in clause)
        {
            sum += HashCode.Combine(literal);
        }

        return sum;
    }

    private static string Shown(List<int> lemma) =>
        string.Join(' ', lemma.Take(MostLiteralsShown)) + (lemma.Count > MostLiteralsShown ? " ..." : "");

    /// <summary>
    /// Substitution redundancy: with the lemma assumed false, the witness must map each clause, and the lemma itself,
    /// to one that follows by unit propagation. It then turns any model that the lemma removes into one that it keeps.
    /// </summary>
    private Rule Justify(ReadOnlySpan<int> literals, Witness witness)
    {
        if (ClauseOf(literals) is not { } lemma)
        {
            return Rule.Rup;
        }

        var fixedCount = propagator.AssignedCount;
        var rule = propagator.Refutes(lemma) ? Rule.Rup
            : AllImagesFollow(lemma, witness) ? Rule.Substitution
            : Rule.None;
        propagator.Undo(fixedCount);
        return rule;
    }

    private bool AllImagesFollow(int[] lemma, Witness witness)
    {
        var pairs = witness.Pairs.ConvertAll(
            pair => (From: CodeOf(pair.From), To: pair.To is { } to ? CodeOf(to) : True));
        int[] images = [.. Enumerable.Range(0, codes.Count)];
        pairs.ForEach(pair => (images[pair.From], images[pair.From ^ 1]) = (pair.To, pair.To ^ 1));
        var lemmaCount = propagator.AssignedCount;
        foreach (var clause in live.Keys.Where(clause => Array.Exists(clause, IsMoved)).Append(lemma))
        {
            var image = Array.ConvertAll(clause, literal => images[literal]);
            if (!image.Contains(True) && !propagator.Refutes(image, except: True ^ 1))
            {
                return false;
            }

            propagator.Undo(lemmaCount);
        }

        return true;

        int CodeOf(int literal) => ClauseOf([literal])![0];

        bool IsMoved(int literal) => images[literal] != literal;
    }

    /// <summary>
    /// With the lemma assumed false: whether each clause that holds the negated pivot is refuted without it.
    /// </summary>
    private bool AllResolventsFollow(int negatedPivot)
    {
        var lemmaCount = propagator.AssignedCount;
        clausesWith[negatedPivot]?.RemoveAll(clause => !IsLive(clause));
        var candidates = clausesWith[negatedPivot] ?? live.Keys.Where(clause => clause.AsSpan().Contains(negatedPivot));
        foreach (var clause in candidates.Take(occurrences[negatedPivot]))
        {
            if (!propagator.Refutes(clause, except: negatedPivot))
            {
                return false;
            }

            propagator.Undo(lemmaCount);
        }

        return true;
    }

    /// <summary>
    /// The coded literals in their order, without repeats, or null for a tautology, which says nothing.
    /// </summary>
    private int[]? ClauseOf(ReadOnlySpan<int> literals)
    {
        var saysSomething = codes.Encode(literals);
        while (marks.Count < codes.Count)
        {
            var isOfFormula = codes.IsOfFormula(marks.Count);
            marks.AddRange(0, 0);
            occurrences.AddRange(0, 0);
            clausesWith.AddRange(isOfFormula ? null : [], isOfFormula ? null : []);
            propagator.AddVariable();
        }

        return saysSomething ? [.. codes.Clause] : null;
    }

    private void CountOccurrences(int[] clause, int change)
    {
        foreach (var literal in clause)
        {
            occurrences[literal] += change;
            if (clausesWith[literal]?.Count > 16 + (2 * occurrences[literal]))
            {
                clausesWith[literal]?.RemoveAll(each => !IsLive(each));
            }
        }
    }

    private bool IsLive(int[] clause) => live.TryGetValue(clause, out var entry) && entry.Clause == clause;
}
