using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Clauses on their way into or out of a solver, first in, first out. Their literals are the caller's (see
/// <see cref="VariableMap"/>), so they keep their meaning while the solver renumbers its variables.
/// </summary>
internal sealed class ClauseQueue
{
    private const int MostWordsKept = 1 << 16;

    private readonly ClauseArena clauses = new();
    private int first;

    public bool IsEmpty => first == clauses.End;

    public void Add(ReadOnlySpan<Lit> clause, ClauseHeader header) => clauses.Add(clause, header);

    /// <summary>Adds a clause of a solver's own literals.</summary>
    public void Add(ReadOnlySpan<Lit> clause, ClauseHeader header, VariableMap variables)
    {
        foreach (ref var literal in clauses[clauses.Add(clause, header)])
        {
            literal = variables.ExternalOf(literal);
        }
    }

    /// <summary>Takes out the oldest clause, which can be read until the next is added.</summary>
    public ReadOnlySpan<Lit> Take(out ClauseHeader header)
    {
        header = clauses.HeaderOf(first);
        var clause = clauses[first];
        first = clauses.After(first);
        if (IsEmpty)
        {
            Clear();
        }

        return clause;
    }

    public void Clear()
    {
        first = 0;
        clauses.Clear(MostWordsKept);
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(ref first);
        clauses.Serialize(state);
    }
}
