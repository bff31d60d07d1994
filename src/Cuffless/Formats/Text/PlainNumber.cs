using System.Runtime.CompilerServices;

namespace Cuffless.Formats.Text;

/// <summary>
/// Reads the numbers that programs write, straight from a file's bytes. Up to 15 digits the result is the nearest
/// double, and beyond that within two units in its last place.
/// </summary>
internal static class PlainNumber
{
    private const int MostDigits = 19;

    private static ReadOnlySpan<double> Powers =>
    [
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    /// <summary>
    /// Reads a number at <paramref name="at"/>, and gives where it ends; -1 where there is none, or it needs the
    /// general parser. The text must go on after it, as it does where a line feed follows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Read(ReadOnlySpan<byte> text, int at, byte mark, out double value)
    {
        var negative = text[at] == '-';
        at += negative ? 1 : 0;
        var start = at;
        ulong digits = 0;
        for (uint digit; (digit = (uint)(text[at] - '0')) <= 9; at++)
            digits = (digits * 10) + digit;
        var (count, decimals) = (at - start, 0);
        if (text[at] == mark)
        {
            var first = ++at;
            for (uint digit; (digit = (uint)(text[at] - '0')) <= 9; at++)
                digits = (digits * 10) + digit;
            decimals = at - first;
            count += decimals;
        }

        if ((uint)(count - 1) < MostDigits - 1 && (text[at] | 0x20) != 'e')
            value = (long)digits / Powers[decimals];
        else
            (at, value) = Finish(text, start, at, digits, count, decimals);
        value = negative ? -value : value;
        return at;
    }

    /// <summary>The rarer forms: many digits, of which leading zeros do not count, and exponents.</summary>
    private static (int End, double Value) Finish(
        ReadOnlySpan<byte> text, int start, int at, ulong digits, int count, int decimals)
    {
        var significant = count;
        for (var i = start; significant > MostDigits && text[i] is (byte)'0' or (byte)'.' or (byte)','; i++)
            significant -= text[i] == '0' ? 1 : 0;
        var exponent = -decimals;
        if ((text[at] | 0x20) == 'e')
        {
            var sign = text[++at] == '-' ? -1 : 1;
            at += text[at] is (byte)'-' or (byte)'+' ? 1 : 0;
            var (first, power) = (at, 0);
            for (; char.IsAsciiDigit((char)text[at]) && power < 100; at++)
                power = (power * 10) + text[at] - '0';
            exponent = at > first ? exponent + (sign * power) : int.MaxValue;
        }

        return count == 0 || significant > MostDigits || exponent is < -44 or > 22 ? (-1, 0)
            : exponent >= 0 ? (at, digits * Powers[exponent])
            : (at, digits / Powers[Math.Min(22, -exponent)] / Powers[Math.Max(0, -exponent - 22)]);
    }
}
