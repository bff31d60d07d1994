using System.Numerics;

namespace Cuffless.Formats.Flac;

/// <summary>Reads bits, the most significant first, and keeps the CRC-16 of the bytes that it has taken.</summary>
internal sealed class BitReader(Stream stream)
{
    private static readonly ushort[] CrcTable = [.. Enumerable.Range(0, 256).Select(CrcOf)];

    private readonly byte[] _buffer = new byte[1 << 14];
    private int _at;
    private int _end;
    private ulong _bits;
    private int _count;

    /// <summary>Zero after a stretch of bytes that ends in its own CRC.</summary>
    public ushort Crc { get; set; }

    public bool AtEnd => _at == _end && !Fill();

    /// <summary>Up to 56 bits.</summary>
    public long Unsigned(int count)
    {
        while (_count < count)
            TakeByte();
        _count -= count;
        return (long)((_bits >> _count) & ((1UL << count) - 1));
    }

    public long Signed(int count) => count == 0 ? 0 : Unsigned(count) << (64 - count) >> (64 - count);

    /// <summary>Counts zeros up to the next one.</summary>
    public long Unary()
    {
        for (long zeros = 0; ; TakeByte())
        {
            var rest = _bits & ((1UL << _count) - 1);
            if (rest != 0)
            {
                var before = _count;
                _count = BitOperations.Log2(rest);
                return zeros + before - _count - 1;
            }

            (zeros, _count) = (zeros + _count, 0);
        }
    }

    public void SkipToByte() => _count = 0;

    private static ushort CrcOf(int value)
    {
        value <<= 8;
        for (var bit = 0; bit < 8; bit++)
            value = (value << 1) ^ ((value & 0x8000) != 0 ? 0x8005 : 0);
        return (ushort)value;
    }

    private void TakeByte()
    {
        if (AtEnd)
            throw new EndOfStreamException();
        var value = _buffer[_at++];
        Crc = (ushort)((Crc << 8) ^ CrcTable[(Crc >> 8) ^ value]);
        (_bits, _count) = ((_bits << 8) | value, _count + 8);
    }

    private bool Fill()
    {
        (_at, _end) = (0, stream.Read(_buffer));
        return _end > 0;
    }
}
