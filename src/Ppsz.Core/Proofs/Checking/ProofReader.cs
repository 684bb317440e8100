namespace Ppsz.Core.Proofs.Checking;

internal sealed class MalformedProofException(string message) : Exception(message);

/// <summary>Reads the steps of a DRAT, LRAT or DSR proof one at a time, as text or binary.</summary>
internal sealed class ProofReader
{
    private const int End = -1;
    private const string CutShort = "The proof ends inside this step, so it is cut short.";
    private const string TooLarge = "A number is too large.";

    private readonly Stream input;
    private readonly byte[] buffer = new byte[1 << 16];
    private int position;
    private int length;
    private int current;
    private long lineEnds;

    // Null until a step tells.
    private bool? isDsr;

    /// <param name="input">The proof, whose start is read at once.</param>
    /// <param name="format">One of <see cref="ProofFormats"/>, or null to tell by the content.</param>
    /// <param name="inputs">The number of clauses in the formula.</param>
    public ProofReader(Stream input, string? format, int inputs)
    {
        (this.input, isDsr) = (input, format is null ? null : format == ProofFormats.Dsr);
        length = input.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        position = buffer is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0;
        var start = buffer.AsSpan(position..length);
        ForeignFormat = FormatGuess.Foreign(start);
        IsBinary = position == 0 && FormatGuess.IsBinary(start);
        IsLrat = format is not null ? format == ProofFormats.Lrat
            : IsBinary ? FormatGuess.IsBinaryLrat(start, isWhole: length < buffer.Length, inputs)
            : FormatGuess.IsTextLrat(start, inputs);
        Advance();
    }

    /// <summary>The proof's format, if it is a known one that is not read.</summary>
    public string? ForeignFormat { get; }

    public bool IsBinary { get; }

    public bool IsLrat { get; }

    /// <summary>The line on which the step starts, or in a binary proof its number.</summary>
    public long Line { get; private set; }

    public bool IsDeletion { get; private set; }

    /// <summary>In LRAT, the number of the lemma.</summary>
    public int Id { get; private set; }

    public List<int> Literals { get; } = [];

    /// <summary>In DSR, the lemma's witness, if it has one.</summary>
    public Witness? Witness { get; private set; }

    /// <summary>In LRAT, a lemma's hints, or the clauses that a deletion names.</summary>
    public List<int> Hints { get; } = [];

    /// <summary>Moves to the next step, or returns false at the end.</summary>
    /// <exception cref="MalformedProofException">What follows is no step.</exception>
    public bool Next()
    {
        Literals.Clear();
        Hints.Clear();
        if (!(IsBinary ? StartBinaryStep() : StartTextStep()))
        {
            return false;
        }

        if (IsLrat && !IsDeletion && Id <= 0)
        {
            throw new MalformedProofException("An LRAT lemma must start with its number, which is positive.");
        }

        if (!IsLrat || !IsDeletion)
        {
            ReadUpToZero(Literals);
        }

        if (IsLrat)
        {
            ReadUpToZero(Hints);
        }

        Witness = IsLrat || IsDeletion || isDsr is false ? null : Witness.TakeFrom(Literals, isSure: isDsr is true);
        isDsr = Witness is null ? isDsr : true;
        return true;
    }

    private void ReadUpToZero(List<int> numbers)
    {
        for (int number; (number = IsBinary ? ReadBinaryNumber() : ReadTextNumber()) != 0;)
        {
            numbers.Add(number);
        }
    }

    private bool StartBinaryStep()
    {
        if (Line > 0)
        {
            Advance();
        }

        if (current == End)
        {
            return false;
        }

        Line++;
        IsDeletion = current is 'a' or 'd'
            ? current == 'd'
            : throw new MalformedProofException("A step must start with 'a' or 'd'.");
        Id = IsLrat && !IsDeletion ? ReadBinaryNumber() : 0;
        return true;
    }

    private int ReadBinaryNumber() => ReadVariableLengthNumber() switch
    {
        1 => throw new MalformedProofException("-0 is not a literal."),
        > uint.MaxValue => throw new MalformedProofException(TooLarge),
        var code => (int)((code & 1) == 0 ? code >> 1 : -(code >> 1)),
    };

    private long ReadVariableLengthNumber()
    {
        var number = 0L;
        for (var shift = 0; shift < 35; shift += 7)
        {
            Advance();
            number |= (current == End ? throw new MalformedProofException(CutShort) : current & 0x7FL) << shift;
            if (current < 0x80)
            {
                return number;
            }
        }

        throw new MalformedProofException(TooLarge);
    }

    private bool StartTextStep()
    {
        for (SkipSpace(); current == 'c'; SkipSpace())
        {
            while (current is not ('\n' or '\r' or End))
            {
                Advance();
            }
        }

        if (current == End)
        {
            return false;
        }

        Line = lineEnds + 1;
        if (IsLrat)
        {
            Id = ReadTextNumber();
            SkipSpace();
        }

        IsDeletion = current == 'd';
        if (IsDeletion)
        {
            Advance();
        }

        return true;
    }

    private int ReadTextNumber()
    {
        SkipSpace();
        var isNegative = current == '-';
        if (isNegative)
        {
            Advance();
        }

        var (value, hasDigits) = (0L, false);
        for (; current is >= '0' and <= '9'; Advance())
        {
            (value, hasDigits) = ((10 * value) + current - '0', true);
            if (value > int.MaxValue)
            {
                throw new MalformedProofException(TooLarge);
            }
        }

        return hasDigits && (IsAtSpace || current == End) && !(isNegative && value == 0)
            ? (int)(isNegative ? -value : value)
            : throw new MalformedProofException(current switch
            {
                End => CutShort,
                > ' ' and <= '~' => $"'{(char)current}' does not belong in a number.",
                _ when IsAtSpace => "A '-' must be followed by a variable.",
                _ => $"The byte 0x{current:X2} does not belong in the text of a proof.",
            });
    }

    private bool IsAtSpace => current is ' ' or '\n' or '\r' or '\t';

    private void SkipSpace()
    {
        for (; IsAtSpace; Advance())
        {
            lineEnds += current == '\n' ? 1 : 0;
        }
    }

    private void Advance()
    {
        if (position == length)
        {
            (position, length) = (0, input.Read(buffer));
        }

        current = position < length ? buffer[position++] : End;
    }
}
