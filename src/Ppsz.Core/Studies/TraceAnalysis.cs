using Ppsz.Core.Checkpoints;
using Ppsz.Core.Papers;
using Ppsz.Core.Questions;
using Ppsz.Core.Search;

namespace Ppsz.Core.Studies;

/// <param name="Heuristic">What decided whether a variable is forced.</param>
/// <param name="Tau">Its τ, if it has one.</param>
/// <param name="Order">All variables, in the order of the run.</param>
/// <param name="Bits">The bits that the run used, one for each guessed variable.</param>
/// <param name="Outcome">
/// <c>solution</c>, <c>falsified</c>, <c>outOfBits</c>, or after a limit <c>unfinished</c>.
/// </param>
/// <param name="FalsifiedClause">The clause that ended the run.</param>
/// <param name="Steps">One for each variable that got a value.</param>
internal sealed record TraceReport(
    string? Heuristic, int? Tau, int[] Order, string Bits, string Outcome, int[]? FalsifiedClause, TraceStep[] Steps);

/// <param name="Variable">The variable of this step.</param>
/// <param name="Value">The value that it got.</param>
/// <param name="Forced">Whether that was implied, and not guessed.</param>
/// <param name="Clauses">Clauses that imply it, unless they are too many to show.</param>
internal sealed record TraceStep(int Variable, bool Value, bool Forced, int[][]? Clauses);

/// <summary>Records one run of Modify. The three procedures differ only in where the guesses come from.</summary>
internal sealed class TraceAnalysis : AnalysisEngine
{
    private const int MostWitnessLiterals = 256;

    private readonly Procedure procedure;
    private readonly string bits;

    [NotSaved]
    private readonly PartialAssignment assignment;

    private readonly Implication heuristic;
    private readonly Modify modify;
    private readonly List<(bool Forced, int WitnessStart, int WitnessLength)> marks = [];
    private readonly List<int> witnesses = [];

    [NotSaved]
    private RunState state;

    public TraceAnalysis(SearchContext context, Procedure procedure)
        : base(context)
    {
        var (options, random) = (context.Options, SeededRandom());
        int[] shuffled = [.. Enumerable.Range(0, Variables)];
        random.Shuffle<int>(shuffled);
        this.procedure = procedure;
        bits = options.Bits ?? string.Concat(shuffled.Select(_ => random.NextBool() ? '1' : '0'));
        (assignment, heuristic) = (new PartialAssignment(Clauses, Meter), ChosenHeuristic());
        modify = new Modify(assignment, heuristic, Guess);
        modify.Order.AddRange((options.Order ?? []).Select(name => name - 1).Union(shuffled));
        modify.Start(procedure == Procedure.Modify ? bits.Length : int.MaxValue);
    }

    public enum Procedure
    {
        /// <summary>Given or random bits, and it gives up as soon as none is left.</summary>
        Modify,

        /// <summary>The values of a solution.</summary>
        Encode,

        /// <summary>Given bits, and it gives up only when it needs another.</summary>
        Decode,
    }

    public override SearchProgress Progress => new() { Explored = (double)marks.Count / Math.Max(1, Variables) };

    protected override bool Advance()
    {
        if (procedure == Procedure.Encode && Verdict == Verdict.Unknown)
        {
            return FindsNoSolution();
        }

        var bitsBefore = modify.BitsUsed;
        state = modify.Step();
        if (modify.BitsUsed > bits.Length)
        {
            state = RunState.OutOfBits;
        }
        else if (assignment.Count > marks.Count)
        {
            Mark(forced: modify.BitsUsed == bitsBefore);
        }
        else if (state == RunState.Solved)
        {
            Found(assignment.ToModel());
        }

        return state != RunState.Running;
    }

    protected override object? Findings()
    {
        TraceStep[] steps = [.. Enumerable.Range(0, marks.Count).Select(StepAt)];
        return Verdict == Verdict.Unsatisfiable ? null : new TraceReport(
            Context.Options.Heuristic,
            ChosenTau(),
            [.. modify.Order.Select(variable => variable + 1)],
            string.Concat(steps.Where(step => !step.Forced).Select(step => step.Value ? '1' : '0')),
            state switch
            {
                RunState.Solved => "solution",
                RunState.Failed => "falsified",
                RunState.OutOfBits => "outOfBits",
                _ => "unfinished",
            },
            state == RunState.Failed ? ToDimacs(assignment.FalsifiedClause) : null,
            steps);
    }

    protected override void SerializeWork(StateStream stream)
    {
        modify.Serialize(stream);
        stream.Serialize(marks);
        stream.Serialize(witnesses);
    }

    private TraceStep StepAt(int place)
    {
        var (literal, (forced, start, length)) = (assignment.Trail[place], marks[place]);
        int[][] witness = [.. witnesses.Slice(start, length).Select(clause => ToDimacs(Clauses[clause]))];
        return new TraceStep(literal.Variable + 1, literal.Value, forced, length > 0 ? witness : null);
    }

    private bool Guess(int variable) =>
        procedure == Procedure.Encode
            ? Solution[variable]
            : modify.BitsUsed < bits.Length && bits[modify.BitsUsed] == '1';

    // The witnesses of the other heuristics are not minimal, and would explain little.
    private void Mark(bool forced)
    {
        var witness = forced && Context.Options.Heuristic is "unit" or "tau" ? heuristic.Witness.ToArray() : [];
        witness = witness.Sum(clause => Clauses[clause].Length) <= MostWitnessLiterals ? witness : [];
        marks.Add((forced, witnesses.Count, witness.Length));
        witnesses.AddRange(witness);
    }
}
