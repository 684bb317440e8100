using System.Diagnostics;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Chooses the next decision: a variable by the order of the present <see cref="Mode"/>, and a value by its phase. A
/// solver that has no mode of its own alternates between the two, for equal and growing numbers of ticks.
/// </summary>
internal sealed class Decisions
{
    private readonly ClauseDatabase database;
    private readonly CdclSettings settings;

    // One for each mode that the solver can be in.
    private readonly IVariableOrder[] orders;
    private int count;
    private long switches;
    private long switchAt;

    public Decisions(ClauseDatabase database, CdclSettings settings)
    {
        (this.database, this.settings) = (database, settings);
        Mode[] modes = settings.Mode is { } only ? [only] : [Mode.Focused, Mode.Stable];
        orders = Array.ConvertAll<Mode, IVariableOrder>(
            modes, mode => mode == Mode.Focused ? new MoveToFrontOrder(database) : new ScoreOrder(database));
        (Mode, Order) = (modes[0], orders[0]);
        switchAt = settings.Mode is null ? settings.TickInterval : long.MaxValue;
        Phases = new Phases(settings.InitialPhase, settings.ConflictInterval);
    }

    public Mode Mode { get; private set; }

    public IVariableOrder Order { get; private set; }

    public Phases Phases { get; }

    /// <summary>Whether the solver goes to the focused mode, if it is not there, and then stops alternating.</summary>
    public bool StaysFocused { get; set; }

    public Lit Next()
    {
        var variable = Order.Best();
        return Mode == Mode.Stable ? Phases.Target(variable) : Phases.Saved(variable);
    }

    public bool IsSwitchDue(long searchTicks) =>
        StaysFocused ? Mode == Mode.Stable : searchTicks >= switchAt;

    public void Switch(long searchTicks)
    {
        Debug.Assert(database.Trail.Level == 0 && settings.Mode is null);
        Mode = Mode == Mode.Focused ? Mode.Stable : Mode.Focused;
        Order = orders[(int)Mode];
        var pairs = 1 + (++switches / 2);
        switchAt = searchTicks + (settings.TickInterval * pairs * pairs);
    }

    /// <summary>Catches up with the variables that the database has gained.</summary>
    public void Grow()
    {
        if (count < database.VariableCount)
        {
            count = database.VariableCount;
            Phases.Grow(count);
            Array.ForEach(orders, order => order.Grow(count));
        }
    }

    /// <summary>
    /// Follows the database to new variable numbers, given for each old variable, with −1 for one that is gone.
    /// Variables that it did not know before rank lowest.
    /// </summary>
    public void Renumber(ReadOnlySpan<int> numbers)
    {
        numbers = numbers[..Math.Min(count, numbers.Length)];
        count = database.VariableCount;
        Phases.Renumber(numbers, count);
        var ranks = new double[count];
        foreach (var order in orders)
        {
            for (var variable = 0; variable < numbers.Length; variable++)
            {
                if (numbers[variable] >= 0)
                {
                    ranks[numbers[variable]] = order.RankOf(variable);
                }
            }

            order.Rerank(ranks);
            database.Ticks += 30L * count;
        }
    }

    /// <summary>Starts from a random variable order.</summary>
    public void Shuffle(SplitMix random)
    {
        double[] ranks = [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
        Array.ForEach(orders, order => order.Rerank(ranks));
    }

    public void Serialize(StateStream state)
    {
        (Mode, StaysFocused) = (state.Exchange(Mode), state.Exchange(StaysFocused));
        Order = orders[settings.Mode is null ? (int)Mode : 0];
        state.Serialize(ref count);
        state.Serialize(ref switches);
        state.Serialize(ref switchAt);
        Phases.Serialize(state);
        Array.ForEach(orders, order => order.Serialize(state));
    }
}
