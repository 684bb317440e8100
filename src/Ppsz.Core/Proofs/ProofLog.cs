using System.Buffers;
using System.Buffers.Text;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Proofs;

/// <summary>
/// Buffers lines of a textual DRAT proof. Each search writes to a log of its own, and the logs are appended in schedule
/// order, so a proof does not depend on the thread count.
/// </summary>
/// <remarks>
/// Searches and shards can share one proof because all keep two rules: every lemma follows by unit propagation (RUP, never
/// RAT), and a search deletes only lemmas that it added itself, never a clause of the formula.
/// </remarks>
/// <param name="names">The DIMACS number of each variable, as in <see cref="ClauseSet.Names"/>.</param>
internal sealed class ProofLog(int[] names)
{
    private const int LongestLiteral = 12;

    private readonly ArrayBufferWriter<byte> text = new();

    public ReadOnlySpan<byte> Text => text.WrittenSpan;

    public void Add(params ReadOnlySpan<Lit> clause) => WriteLine(""u8, clause);

    public void Delete(params ReadOnlySpan<Lit> clause) => WriteLine("d "u8, clause);

    /// <summary>Moves the lines of <paramref name="other"/>, if there is one, to the end of this log.</summary>
    public void Take(ProofLog? other)
    {
        text.Write(other is null ? [] : other.Text);
        other?.Clear();
    }

    public void Clear() => text.ResetWrittenCount();

    private void WriteLine(ReadOnlySpan<byte> prefix, ReadOnlySpan<Lit> clause)
    {
        var line = text.GetSpan(LongestLiteral * (clause.Length + 1));
        prefix.CopyTo(line);
        var length = prefix.Length;
        foreach (var literal in clause)
        {
            var name = names[literal.Variable];
            Utf8Formatter.TryFormat(literal.Value ? name : -name, line[length..], out var digits);
            line[length + digits] = (byte)' ';
            length += digits + 1;
        }

        "0\n"u8.CopyTo(line[length..]);
        text.Advance(length + 2);
    }
}
