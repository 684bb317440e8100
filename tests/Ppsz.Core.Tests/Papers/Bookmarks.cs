using Ppsz.Core.Formulas;
using Ppsz.Core.Papers;

namespace Ppsz.Core.Tests.Papers;

internal static class Bookmarks
{
    /// <summary>
    /// Asks a new test after each pause, and checks the answer and the ticks against one that runs through.
    /// </summary>
    public static (int Pauses, Lit? Implied) Follow(Func<Implication> create, int variable, int variables)
    {
        var (values, straight, test) = (new sbyte[2 * variables], create(), create());
        var (pauses, ticks) = (0, 0L);
        Lit? implied;
        for (; !test.TryDecide(variable, values, out implied); pauses++)
        {
            ticks += test.Ticks;
            (var paused, test) = (test, create());
            test.Bookmark.AddRange(paused.Bookmark);
        }

        Assert.Equal(straight.Implied(variable, values, CancellationToken.None), implied);
        Assert.Equal(straight.Ticks, ticks + test.Ticks);
        return (pauses, implied);
    }
}
