using Ppsz.Core;
using Ppsz.Core.Search;

namespace Ppsz.Cli.Flags;

/// <summary>
/// Checks the flags before the input is opened, which may block. A formula in JSON can still bring the algorithm, the
/// analysis or an option that one needs, so only flags that are wrong whatever it brings are refused here.
/// </summary>
internal static class EarlyCheck
{
    /// <param name="given">The flags, and nothing from the input yet.</param>
    /// <param name="candidates">The flags with each algorithm or analysis that may run, the default first.</param>
    /// <exception cref="OptionException">Every candidate has a fault in a flag.</exception>
    public static void Run(GivenOptions given, IEnumerable<SolveOptions> candidates)
    {
        List<OptionException> faults = [];
        foreach (var candidate in candidates)
        {
            try
            {
                Solver.Check(candidate);
                return;
            }
            catch (OptionException fault)
            {
                if (!given.Values.ContainsKey(fault.Option))
                {
                    return;
                }

                faults.Add(fault);
            }
        }

        // That an option does not apply to the default is beside the point if its value is bad where it does apply.
        throw faults.Find(fault => !fault.Message.Contains("does not apply", StringComparison.Ordinal)) ?? faults[0];
    }
}
