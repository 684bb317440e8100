using Ppsz.Core.Search;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Memory;

/// <summary>
/// A generous estimate of the memory that a search takes, from its formula's size alone. It cannot be the search's own
/// count, <see cref="ResumableSearch.MemoryBytes"/>, because a job is admitted and placed before its search exists.
/// </summary>
internal static class MemoryEstimate
{
    /// <remarks>The first term covers two learners. Each further one has a formula and learned clauses too.</remarks>
    public static long For(FormulaFacts formula, SolveOptions options)
    {
        var (variables, clauses, literals) = (formula.Variables, formula.Clauses, formula.Literals);
        var search = (1L << 20) + (250L * variables) + (40L * clauses) + (60L * literals);
        var learner = (16L << 20) + (150L * variables) + (40L * clauses) + (8L * literals);
        return search + (Math.Max(0, (options.Learners ?? 2) - 2) * learner);
    }
}
