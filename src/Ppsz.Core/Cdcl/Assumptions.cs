using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// The external literals that the present query assumes. They are the first decisions, so whatever is learned under
/// them holds without them too (Eén and Sörensson, 2003).
/// </summary>
internal sealed class Assumptions(ClauseDatabase database, DecisionTracer tracer)
{
    private readonly List<Lit> assumed = [];
    private readonly List<Lit> failed = [];

    // The assumptions before this place are true.
    private int next;

    /// <summary>The decisions up to this level are assumptions.</summary>
    public int Level { get; private set; }

    public bool AreAllTrue => next == assumed.Count;

    /// <summary>After an unsatisfiable answer: assumptions that the formula contradicts, in the given order.</summary>
    public IReadOnlyList<Lit> Failed => failed;

    public void Set(ReadOnlySpan<Lit> literals)
    {
        assumed.Clear();
        assumed.AddRange(literals);
        failed.Clear();
        (next, Level) = (0, 0);
    }

    /// <summary>Makes the next assumption true, or returns false because it is false.</summary>
    public bool TakeNext()
    {
        var trail = database.Trail;
        var image = database.Variables.ImageOf(assumed[next]);
        if (VariableMap.IsConstant(image) ? image != VariableMap.True : trail.IsFalse(image))
        {
            CollectFailed(image);
            return false;
        }

        if (!VariableMap.IsConstant(image) && !trail.IsTrue(image))
        {
            trail.Decide(image);
            Level = trail.Level;
        }

        next++;
        return true;
    }

    public void NoteBacktrack(int level)
    {
        if (level < Level)
        {
            (next, Level) = (0, level);
        }
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(assumed);
        state.Serialize(failed);
        state.Serialize(ref next);
        Level = state.Exchange(Level);
    }

    private void CollectFailed(Lit falseImage)
    {
        var marks = database.Marks;
        marks.Reset(VariableMap.IsConstant(falseImage) ? [] : tracer.Trace(falseImage));
        for (var place = 0; place < next; place++)
        {
            // Equivalent assumptions have one image, and the first of them is enough.
            var image = database.Variables.ImageOf(assumed[place]);
            if (VariableMap.IsInternal(image) && marks.Has(image) && !marks.Has(~image))
            {
                marks.Add(~image);
                failed.Add(assumed[place]);
            }
        }

        failed.Add(assumed[next]);
        database.Ticks += 4 * next;
    }
}
