using System.Runtime.InteropServices;
using Ppsz.Core.Cdcl;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Questions;

/// <summary>
/// Holds the literals of the counter's present branch, and decides by clause learning whether they extend to a model.
/// It is made of the parts of <see cref="CdclSolver"/>, but differs in two ways that make a question cost about as much
/// as the component that it is about. Its assumptions are a stack, and it answers as soon as the variables in question
/// have values, because the counter knows the rest of the formula to be satisfiable.
/// </summary>
internal sealed class BranchSolver
{
    // Most questions end before this many conflicts, and never pay for filling the heap.
    private const int EasyConflicts = 4;

    private readonly ClauseSet clauses;
    private readonly ClauseDatabase database = new(null);
    private readonly Reduction reduction;
    private readonly ConflictAnalysis analysis;
    private readonly ScoreOrder order;
    private readonly List<Lit> assumed = [];
    private readonly sbyte[] values;
    private readonly bool[] model;
    private readonly bool[] phases;

    // The agenda is the assumed literals and then the scope. All of it before the place `next` is settled, and `resume`
    // has that place for each level below the present one.
    private readonly List<int> resume = [];
    private int next;

    // For each variable, the latest question that had it in its scope and was not easy.
    private readonly long[] askedIn;
    private long question;
    private int questionConflicts;
    private long conflicts;
    private Restarts restarts;
    private int loadedClauses;

    public BranchSolver(ClauseSet clauses)
    {
        var variables = clauses.VariableCount;
        (this.clauses, values, askedIn) = (clauses, new sbyte[2 * variables], new long[variables]);
        (model, phases) = (new bool[variables], new bool[variables]);
        database.AddVariables(database.Variables.AddExternal(variables), variables);
        reduction = new Reduction(database, new CdclSettings().ConflictInterval);
        analysis = new ConflictAnalysis(database, reduction);
        order = new ScoreOrder(database);
        order.Grow(variables);
    }

    /// <summary>For each literal code, 1 if it is assumed, −1 if its negation is, and otherwise 0.</summary>
    public sbyte[] Values => values;

    public int AssumedCount => assumed.Count;

    /// <summary>The ticks since they were last set to zero.</summary>
    public long Ticks { get => database.Ticks; set => database.Ticks = value; }

    private Trail Trail => database.Trail;

    private bool IsHard => questionConflicts >= EasyConflicts;

    /// <summary>The variable's literal in the latest satisfiable answer that had it in its scope.</summary>
    public Lit InModel(int variable) => Lit.Of(variable, model[variable]);

    /// <summary>About the number of recent conflicts that the variable took part in.</summary>
    public double ActivityOf(int variable) => order.RankOf(variable);

    /// <summary>Adds a literal, whose variable must not be assumed yet.</summary>
    public void Assume(Lit literal)
    {
        (values[literal.Code], values[(~literal).Code]) = (1, -1);
        assumed.Add(literal);
    }

    /// <summary>After a satisfiable answer, assumes what propagation has implied for these variables.</summary>
    public void AssumeImplied(ReadOnlySpan<int> variables)
    {
        Ticks += variables.Length;
        foreach (var variable in variables)
        {
            if (!Trail.IsFree(variable) && values[2 * variable] == 0)
            {
                Assume(Lit.Of(variable, Trail.IsTrue(Lit.Of(variable, true))));
            }
        }
    }

    /// <summary>Ends the present question, and keeps only the first so many assumptions.</summary>
    public void Keep(int count)
    {
        (question, questionConflicts) = (question + 1, 0);
        BacktrackBefore(count);
        foreach (var literal in CollectionsMarshal.AsSpan(assumed)[count..])
        {
            values[literal.Code] = values[(~literal).Code] = 0;
        }

        CollectionsMarshal.SetCount(assumed, count);
    }

    /// <summary>
    /// Looks for values of the scope that leave no clause false under the assumptions. An empty scope only propagates.
    /// If the ticks reach <paramref name="until"/> first, the same call goes on with the work.
    /// </summary>
    public Answer Solve(ReadOnlySpan<int> scope, long until)
    {
        var answer = Answer.Unknown;
        while (answer == Answer.Unknown && Ticks < until)
        {
            Ticks += 6;
            answer = database.IsRefuted ? Answer.Unsatisfiable : Step(scope);
        }

        if (answer == Answer.Satisfiable)
        {
            Ticks += scope.Length;
            foreach (var variable in scope)
            {
                model[variable] = Trail.IsTrue(Lit.Of(variable, true));
            }
        }

        if (answer != Answer.Unknown)
        {
            Keep(assumed.Count);
        }

        return answer;
    }

    public void Serialize(StateStream state)
    {
        database.Serialize(state);
        reduction.Serialize(state);
        order.Serialize(state);
        state.Serialize(assumed);
        state.Serialize(resume);
        state.Serialize(values.AsSpan());
        state.Serialize(model.AsSpan());
        state.Serialize(phases.AsSpan());
        state.Serialize(askedIn.AsSpan());
        state.Serialize(ref next);
        state.Serialize(ref question);
        state.Serialize(ref questionConflicts);
        state.Serialize(ref conflicts);
        state.Serialize(ref restarts);
        state.Serialize(ref loadedClauses);
    }

    private Answer Step(ReadOnlySpan<int> scope)
    {
        if (loadedClauses < clauses.ClauseCount)
        {
            database.Adopt(clauses[loadedClauses++], default);
            database.SettledEnd = database.Arena.End;
        }
        else if (!database.Propagator.Propagate())
        {
            Learn(scope);
        }
        else if (reduction.IsDue(conflicts))
        {
            Backtrack(0);
            database.PublishRootUnits();
            reduction.Run(conflicts);
        }
        else if (IsHard && restarts.TryRestart(Mode.Focused))
        {
            BacktrackBefore(assumed.Count);
        }
        else
        {
            return Decide(scope);
        }

        return Answer.Unknown;
    }

    private Answer Decide(ReadOnlySpan<int> scope)
    {
        for (; next < assumed.Count; next++, Ticks++)
        {
            if (Trail.IsFalse(assumed[next]))
            {
                return Answer.Unsatisfiable;
            }

            if (!Trail.IsTrue(assumed[next]))
            {
                return Open(assumed[next]);
            }
        }

        for (; next - assumed.Count < scope.Length; next++, Ticks++)
        {
            if (scope[next - assumed.Count] is var first && Trail.IsFree(first))
            {
                // The heap has all free variables of the scope. It may have some from earlier questions too, and a
                // decision on one of those is useless but harmless.
                var variable = IsHard ? order.Best() : first;
                return Open(Lit.Of(variable, phases[variable]));
            }
        }

        return Answer.Satisfiable;
    }

    private Answer Open(Lit decision)
    {
        resume.Add(next);
        Trail.Decide(decision);
        return Answer.Unknown;
    }

    private void Learn(ReadOnlySpan<int> scope)
    {
        if (Trail.Level == 0)
        {
            database.Refute();
            return;
        }

        conflicts++;
        analysis.Run();
        order.Bump(analysis.Involved);
        restarts.NoteConflict(analysis.Glue);
        Backtrack(analysis.JumpLevel);
        analysis.AddLearned();
        if (!IsHard && ++questionConflicts == EasyConflicts)
        {
            Ticks += 8L * scope.Length;
            foreach (var variable in scope)
            {
                askedIn[variable] = question;
                order.Release([Lit.Of(variable, true)]);
            }
        }
    }

    /// <summary>Takes back the decisions that were made for this place of the agenda and for later ones.</summary>
    private void BacktrackBefore(int place)
    {
        var level = Trail.Level;
        while (level > 0 && resume[level - 1] >= place)
        {
            level--;
        }

        Backtrack(level);
        next = Math.Min(next, place);
    }

    private void Backtrack(int level)
    {
        if (level == Trail.Level)
        {
            return;
        }

        var isHard = IsHard;
        Ticks += 3 * Trail.Above(level).Length;
        foreach (var literal in Trail.Above(level))
        {
            phases[literal.Variable] = literal.Value;
            if (isHard && askedIn[literal.Variable] == question)
            {
                order.Release([literal]);
            }
        }

        next = resume[level];
        CollectionsMarshal.SetCount(resume, level);
        Trail.Backtrack(level);
    }
}
