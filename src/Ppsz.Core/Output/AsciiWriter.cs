using System.Buffers.Text;

namespace Ppsz.Core.Output;

/// <summary>Buffers ASCII text and numbers, whose form must not depend on the culture.</summary>
internal sealed class AsciiWriter(Stream output)
{
    private const int LongestNumber = 20;

    private readonly byte[] buffer = new byte[1 << 14];
    private int length;

    public void Write(string text)
    {
        foreach (var character in text)
        {
            Reserve(1);
            buffer[length++] = char.IsAscii(character) ? (byte)character : (byte)'?';
        }
    }

    /// <summary>Returns the number of characters written.</summary>
    public int Write(long number)
    {
        Reserve(LongestNumber);
        Utf8Formatter.TryFormat(number, buffer.AsSpan(length), out var written);
        length += written;
        return written;
    }

    /// <summary>Writes a line of literals that ends in 0.</summary>
    public void WriteLine(string prefix, ReadOnlySpan<int> literals)
    {
        Write(prefix);
        foreach (var literal in literals)
        {
            Write(literal);
            Write(" ");
        }

        Write("0\n");
    }

    public void Flush()
    {
        output.Write(buffer, 0, length);
        length = 0;
    }

    private void Reserve(int count)
    {
        if (length + count > buffer.Length)
        {
            Flush();
        }
    }
}
