using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Papers;

/// <summary>
/// For j = 0, 1, 2, … up to <paramref name="mostGuessed"/>, and then again: gives j random variables random values, and
/// gives another algorithm one go at the rest. This is the reduction in Theorem 1 of Hertli, Moser and Scheder, with
/// b = 1 as their bounds use it, and in Theorem 11 of Scheder and Steinberger.
/// </summary>
internal sealed class RestrictedTrials(
    ClauseSet clauses, int mostGuessed, TrialSource source, Func<ClauseSet, ITrials> create) : ITrials
{
    private readonly PartialAssignment guessed = new(clauses, source.Meter);
    private readonly List<int> order = [];
    private (int[] Variables, ITrials Trials)? rest;
    private int size;

    public long Tries { get; private set; }

    public bool IsRefuted { get; private set; }

    public bool IsCapped { get; private set; }

    public bool[]? Step()
    {
        if (rest is not var (variables, trials))
        {
            Guess();
            return null;
        }

        var values = trials.Step();
        IsCapped |= trials.IsCapped;

        // Refuting what some guesses have left is only a failed try. With no guess, it refutes the formula.
        IsRefuted = trials.IsRefuted && guessed.Count == 0;
        if (trials.Tries > 0 || trials.IsRefuted)
        {
            (rest, Tries) = (null, Tries + Math.Max(1, trials.Tries));
        }

        if (values is null)
        {
            return null;
        }

        var solution = guessed.ToModel();
        for (var variable = 0; variable < values.Length; variable++)
        {
            solution[variables[variable]] = values[variable];
        }

        return solution;
    }

    public void Serialize(StateStream state)
    {
        guessed.Serialize(state);
        state.Serialize(order);
        state.Serialize(ref size);
        (Tries, IsRefuted, IsCapped) = (state.Exchange(Tries), state.Exchange(IsRefuted), state.Exchange(IsCapped));
        if (state.Exchange(rest is not null))
        {
            rest ??= Restrict();
            rest.Value.Trials.Serialize(state);
        }
    }

    private void Guess()
    {
        source.DrawOrder(order, clauses.VariableCount);
        guessed.Undo(0);
        while (guessed.Count < size && !guessed.IsFalsifying)
        {
            guessed.Add(Lit.Of(order[guessed.Count], source.Random.NextBool()));
        }

        size = (size + 1) % (mostGuessed + 1);
        rest = guessed.IsFalsifying ? null : Restrict();
        Tries += guessed.IsFalsifying ? 1 : 0;
    }

    private (int[] Variables, ITrials Trials) Restrict()
    {
        var builder = new ClauseSetBuilder();
        List<Lit> free = [];
        for (var clause = 0; clause < clauses.ClauseCount; clause++)
        {
            var isSatisfied = false;
            free.Clear();
            foreach (var literal in clauses[clause])
            {
                isSatisfied |= guessed.Values[literal.Code] > 0;
                if (guessed.IsFree(literal.Variable))
                {
                    free.Add(literal);
                }
            }

            if (!isSatisfied)
            {
                builder.Add(CollectionsMarshal.AsSpan(free));
            }
        }

        source.Meter.Ticks += 256 + (4L * clauses.LiteralCount);
        var restricted = builder.Renumbered(clauses.VariableCount);
        return (restricted.Names, create(restricted));
    }
}
