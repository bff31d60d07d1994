namespace Cuffless.Learning;

/// <summary>
/// The SplitMix64 generator. <see cref="Random"/> promises no fixed sequence, and its neighbouring seeds are
/// correlated.
/// </summary>
internal sealed class SeededRandom(long seed, long stream = 0)
{
    private const ulong Step = 0x9E3779B97F4A7C15;

    private ulong _state = Mix(Mix((ulong)seed + Step) + (ulong)stream);

    /// <summary>From 0 up to, and not including, the limit.</summary>
    public int Next(int limit) => (int)(((NextBits() >> 32) * (ulong)limit) >> 32);

    /// <summary>Uniform between 0 and 1, never either.</summary>
    public double NextDouble() => ((NextBits() >> 12) + 0.5) / (1L << 52);

    public double NextGaussian() => Math.Sqrt(-2 * Math.Log(NextDouble())) * Math.Cos(Math.Tau * NextDouble());

    /// <summary>How often each of so many items comes up in as many draws with replacement.</summary>
    public int[] Bootstrap(int count)
    {
        var draws = new int[count];
        for (var i = 0; i < count; i++)
            draws[Next(count)]++;
        return draws;
    }

    public void Shuffle<T>(Span<T> items)
    {
        for (var i = items.Length - 1; i > 0; i--)
        {
            var other = Next(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }

    private ulong NextBits() => Mix(_state += Step);

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
