using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// The solver's one clause store: clauses one after another in an array, each named by its place. A clause never
/// changes its set of literals; a stronger one is added and the old one removed. Binary clauses are here only while the
/// formula is being rewritten. During the search they live in the watch lists alone.
/// </summary>
internal sealed class ClauseArena
{
    public const int HeaderWords = 3;

    /// <summary>Stands for a binary clause in the watch lists.</summary>
    public const int Binary = -1;

    /// <summary>Stands for no clause.</summary>
    public const int None = -2;

    private int[] words = [];

    public int[] Words => words;

    /// <summary>The place after the last clause. Lowering it drops the clauses from there on.</summary>
    public int End { get; set; }

    public Span<Lit> this[int clause]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.Cast<int, Lit>(words.AsSpan(clause + HeaderWords, words[clause]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref ClauseHeader HeaderOf(int clause) =>
        ref Unsafe.As<int, ClauseHeader>(ref MemoryMarshal.GetReference(words.AsSpan(clause, HeaderWords)));

    public int SizeOf(int clause) => words[clause];

    public bool IsRemoved(int clause) => HeaderOf(clause).Is(ClauseMarks.Removed);

    public int After(int clause) => clause + HeaderWords + words[clause];

    /// <summary>Makes room for this many more words at once.</summary>
    public void Reserve(long more) => Arrays.ReserveWords(ref words, End, End + more);

    /// <summary>Appends a clause, which may itself lie in the arena beyond <see cref="End"/>.</summary>
    public int Add(ReadOnlySpan<Lit> literals, ClauseHeader header)
    {
        var clause = End;
        Reserve(HeaderWords + literals.Length);
        HeaderOf(clause) = header with { Size = literals.Length };
        literals.CopyTo(this[clause]);
        End = After(clause);
        return clause;
    }

    /// <summary>Drops all clauses, and lets go of the array if it is longer than this.</summary>
    public void Clear(int mostWordsKept) => (End, words) = (0, words.Length > mostWordsKept ? [] : words);

    /// <summary>Holds the clauses of another arena up to a place, under the same names.</summary>
    public void CopyFrom(ClauseArena other, int end)
    {
        End = 0;
        Reserve(other.End);
        other.words.AsSpan(0, end).CopyTo(words);
        End = end;
    }

    public void Serialize(StateStream state)
    {
        End = state.Exchange(End);
        state.SerializeStart(ref words, End);
    }
}
