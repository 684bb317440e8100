using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Cdcl;

/// <summary>Writes clauses of a solver's internal literals to a log over its external ones.</summary>
internal sealed class LemmaWriter(ProofLog log, VariableMap variables)
{
    private Lit[] translated = [];

    public ProofLog Log => log;

    public void Add(params ReadOnlySpan<Lit> clause) => log.Add(Translate(clause));

    public void Delete(params ReadOnlySpan<Lit> clause) => log.Delete(Translate(clause));

    private Span<Lit> Translate(ReadOnlySpan<Lit> clause)
    {
        Arrays.Reserve(ref translated, clause.Length);
        for (var place = 0; place < clause.Length; place++)
        {
            translated[place] = variables.ExternalOf(clause[place]);
        }

        return translated.AsSpan(0, clause.Length);
    }
}
