using System.Buffers;
using System.Buffers.Text;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Proofs;

/// <summary>
/// Buffers lines of a textual DRAT proof. Each search writes to a log of its own, and the logs are appended in schedule
/// order, so a proof does not depend on the thread count.
/// </summary>
/// <remarks>
/// Searches and shards can share one proof because all keep two rules. A lemma follows by unit propagation (RUP),
/// unless it defines a new variable from a range that no other search uses. And a search deletes only lemmas that it
/// added itself, never a clause of the formula.
/// </remarks>
/// <param name="names">The DIMACS number of each variable, as in <see cref="ClauseSet.Names"/>.</param>
/// <param name="firstNewName">The DIMACS number of the first variable beyond those.</param>
/// <param name="newNameStep">How far apart the DIMACS numbers of such variables are.</param>
internal sealed class ProofLog(int[] names, int firstNewName = 0, int newNameStep = 1)
{
    private const int LongestLiteral = 12;

    // A round of inprocessing can write far more than an epoch, and that much memory should not stay taken.
    private const int LargestKeptBuffer = 1 << 24;

    // Some checkers take memory for every number up to the highest.
    private const int MostNewNames = 1 << 26;

    private ArrayBufferWriter<byte> text = new();

    public ReadOnlySpan<byte> Text => text.WrittenSpan;

    /// <summary>How many variables beyond those of the names it may define.</summary>
    public int MostNewVariables => MostNewNames / newNameStep;

    public int NameOf(int variable) =>
        variable < names.Length ? names[variable] : firstNewName + ((variable - names.Length) * newNameStep);

    public void Add(params ReadOnlySpan<Lit> clause) => WriteLine(""u8, clause);

    /// <summary>
    /// Writes a DSR step. Its witness makes the clause's first literal true, and replaces each other literal of the
    /// renaming by its image. Such steps must come before all other lemmas, which the renaming would not preserve.
    /// </summary>
    public void AddRenaming(Lit[] clause, (Lit From, Lit To)[] renaming)
    {
        // One pair must stay, since that is how a checker tells DSR from DRAT.
        var pairs = renaming.Where(pair => pair.From.Variable != clause[0].Variable || renaming.Length == 1);
        Add([.. clause, clause[0], clause[0], .. pairs.SelectMany(pair => new[] { pair.From, pair.To })]);
    }

    public void Delete(params ReadOnlySpan<Lit> clause) => WriteLine("d "u8, clause);

    /// <summary>Moves the lines of <paramref name="other"/>, if there is one, to the end of this log.</summary>
    public void Take(ProofLog? other)
    {
        text.Write(other is null ? [] : other.Text);
        other?.Clear();
    }

    public void Clear()
    {
        text = text.Capacity > LargestKeptBuffer ? new() : text;
        text.ResetWrittenCount();
    }

    public void Serialize(StateStream state)
    {
        var lines = Text.ToArray();
        state.SerializeArray(ref lines);
        Clear();
        text.Write(lines);
    }

    private void WriteLine(ReadOnlySpan<byte> prefix, ReadOnlySpan<Lit> clause)
    {
        var line = text.GetSpan(LongestLiteral * (clause.Length + 1));
        prefix.CopyTo(line);
        var length = prefix.Length;
        foreach (var literal in clause)
        {
            var name = NameOf(literal.Variable);
            Utf8Formatter.TryFormat(literal.Value ? name : -name, line[length..], out var digits);
            line[length + digits] = (byte)' ';
            length += digits + 1;
        }

        "0\n"u8.CopyTo(line[length..]);
        text.Advance(length + 2);
    }
}
