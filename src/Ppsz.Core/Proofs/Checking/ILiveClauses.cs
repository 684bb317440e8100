namespace Ppsz.Core.Proofs.Checking;

/// <summary>The rule by which a lemma may be added.</summary>
internal enum Rule
{
    None,
    Rup,
    Rat,
    Substitution,
}

/// <summary>The clauses that a proof may use at its present step, under the rules of its format.</summary>
internal interface ILiveClauses
{
    /// <summary>Whether the proof is complete.</summary>
    bool IsRefuted { get; }

    /// <summary>Adds the formula's next clause.</summary>
    void Add(ReadOnlySpan<int> literals);

    /// <summary>Returns how many of the clauses that the step names were not there.</summary>
    int Delete(ProofReader step);

    /// <summary>Adds the step's lemma, if there is a rule for it.</summary>
    Rule Derive(ProofReader step);

    /// <summary>Why <see cref="Derive"/> has just found no rule.</summary>
    string Fault(ProofReader step);
}
