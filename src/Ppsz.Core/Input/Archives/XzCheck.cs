using System.Buffers.Binary;
using System.IO.Hashing;
using System.Security.Cryptography;

namespace Ppsz.Core.Input.Archives;

/// <summary>The checksum of an xz block, of the kind that the stream's header names.</summary>
internal sealed class XzCheck(byte kind) : IDisposable
{
    private const byte NoCheck = 0;
    private const byte Crc32Check = 1;
    private const byte Crc64Check = 4;
    private const byte Sha256Check = 10;

    // System.IO.Hashing's Crc64 has the same polynomial, but not xz's reflected bit order.
    private static readonly ulong[] Crc64Table = [.. Enumerable.Range(0, 256).Select(Crc64OfByte)];

    private readonly Crc32? crc32 = kind == Crc32Check ? new() : null;
    private readonly IncrementalHash? sha256 = kind == Sha256Check
        ? IncrementalHash.CreateHash(HashAlgorithmName.SHA256)
        : null;
    private ulong crc64 = ulong.MaxValue;

    public void Append(ReadOnlySpan<byte> data)
    {
        crc32?.Append(data);
        sha256?.AppendData(data);
        foreach (var value in kind == Crc64Check ? data : [])
        {
            crc64 = Crc64Table[(byte)(crc64 ^ value)] ^ (crc64 >> 8);
        }
    }

    /// <summary>The bytes that must follow the block.</summary>
    public byte[] Finish()
    {
        if (kind == Crc64Check)
        {
            var bytes = new byte[sizeof(ulong)];
            BinaryPrimitives.WriteUInt64LittleEndian(bytes, ~crc64);
            return bytes;
        }

        return kind == NoCheck
            ? []
            : crc32?.GetCurrentHash() ?? sha256?.GetCurrentHash() ?? throw new InvalidDataException();
    }

    public void Dispose() => sha256?.Dispose();

    private static ulong Crc64OfByte(int value)
    {
        var crc = (ulong)value;
        for (var bit = 0; bit < 8; bit++)
        {
            crc = (crc >> 1) ^ ((crc & 1) * 0xC96C5795D7870F42);
        }

        return crc;
    }
}
