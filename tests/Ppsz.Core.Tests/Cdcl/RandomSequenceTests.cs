using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Tests.Cdcl;

/// <summary>
/// Model-based testing, after CaDiCaL's. The environment variable PPSZ_SEQUENCES sets the number of sequences, for a
/// long campaign.
/// </summary>
public sealed class RandomSequenceTests
{
    [Fact]
    public void Every_answer_is_right_and_certified_and_saving_changes_nothing()
    {
        var count = int.TryParse(Environment.GetEnvironmentVariable("PPSZ_SEQUENCES"), out var asked) ? asked : 1500;
        for (var seed = 0; seed < count; seed++)
        {
            var (settings, calls) = (SettingsFor(seed), RandomCalls.Draw(seed));
            if (FaultOf(settings, calls) is not null)
            {
                var shrunk = Shrink(calls, some => FaultOf(settings, some) is not null);
                Assert.Fail($"Seed {seed}, {settings}:\n{string.Join('\n', shrunk)}\n{FaultOf(settings, shrunk)}");
            }
        }
    }

    [Fact]
    public void Shrinking_leaves_only_the_calls_and_literals_that_a_fault_needs()
    {
        List<Call> calls = [.. Enumerable.Range(1, 40).Select(first => new Call(CallKind.Add, [first, first + 100]))];
        var shrunk = Shrink(calls, some => some.SelectMany(call => call.Literals).Intersect([7, 123]).Count() == 2);
        Assert.Equal("Add(7) Add(123)", string.Join(' ', shrunk));
    }

    private static CdclSettings SettingsFor(int seed)
    {
        var random = SplitMix.For(seed, 1);
        return new CdclSettings
        {
            IsIncremental = true,
            IntervalDivisor = 2000 << random.Below(9),
            Mode = random.Below(3) switch { 0 => Mode.Focused, 1 => Mode.Stable, _ => null },
            InitialPhase = random.NextBool(),
        };
    }

    private static Exception? FaultOf(CdclSettings settings, List<Call> calls) => Record.Exception(() => Assert.Equal(
        CheckedSolver.Run(settings, calls.Where(call => call.Kind != CallKind.Reload)),
        CheckedSolver.Run(settings, calls)));

    /// <summary>Drops ever shorter runs of calls, and then single literals, for as long as the fault stays.</summary>
    private static List<Call> Shrink(List<Call> calls, Predicate<List<Call>> fails)
    {
        while (Smaller(calls).FirstOrDefault(some => fails(some)) is { } smaller)
        {
            calls = smaller;
        }

        return calls;
    }

    private static IEnumerable<List<Call>> Smaller(List<Call> calls)
    {
        for (var length = calls.Count / 2; length > 0; length /= 2)
        {
            for (var start = 0; start + length <= calls.Count; start += length)
            {
                yield return [.. calls[..start], .. calls[(start + length)..]];
            }
        }

        foreach (var (place, call) in calls.Index().Where(pair => pair.Item.Literals.Length > 1))
        {
            for (var dropped = 0; dropped < call.Literals.Length; dropped++)
            {
                var shorter = call with { Literals = [.. call.Literals[..dropped], .. call.Literals[(dropped + 1)..]] };
                yield return [.. calls[..place], shorter, .. calls[(place + 1)..]];
            }
        }
    }
}
