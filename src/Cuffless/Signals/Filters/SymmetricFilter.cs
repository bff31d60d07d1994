using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cuffless.Signals.Filters;

/// <summary>
/// A centred finite filter. It delays nothing, needs only <see cref="Reach"/> samples of the future, and forgets a
/// spike entirely after that many, which is why the streaming stages use it rather than a recursive one.
/// </summary>
/// <param name="taps">The centre weight, then the weights at distance 1, 2 and so on.</param>
internal sealed class SymmetricFilter(double[] taps)
{
    public int Reach => taps.Length - 1;

    /// <summary>A low-pass that halves the amplitude at <paramref name="cutoff"/> Hz.</summary>
    public static SymmetricFilter LowPass(double cutoff, int reach, double rate) => new(Sinc(cutoff / rate, reach));

    public static SymmetricFilter BandPass(double low, double high, int reach, double rate)
    {
        var band = Sinc(high / rate, reach);
        var slow = Sinc(low / rate, reach);
        for (var i = 0; i <= reach; i++)
            band[i] -= slow[i];
        return new(band);
    }

    /// <summary>A bell-shaped moving average.</summary>
    public static SymmetricFilter Bell(int reach) => new(Sinc(0, reach));

    /// <summary>Filters as much of <paramref name="input"/> as has arrived and is not yet in the output.</summary>
    public void Advance(SampleBuffer input, SampleBuffer output)
    {
        var count = (int)(input.End - Reach - output.End);
        if (count > 0)
            Apply(input.Slice(output.End - Reach, count + (2 * Reach)), output.Append(count));
    }

    /// <summary>The input is longer than the output by <see cref="Reach"/> at each end.</summary>
    /// <remarks>Vector lanes and the scalar tail round alike, so block boundaries leave no trace.</remarks>
    public void Apply(ReadOnlySpan<double> input, Span<double> output)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(input.Length, output.Length + (2 * Reach));
        var weights = taps;
        var lanes = Vector<double>.Count;
        var at = 0;
        for (; at + (4 * lanes) <= output.Length; at += 4 * lanes)
        {
            ref var centre = ref MemoryMarshal.GetReference(input[(at + Reach)..]);
            var weight = new Vector<double>(weights[0]);
            var first = weight * Load(ref centre, 0);
            var second = weight * Load(ref centre, lanes);
            var third = weight * Load(ref centre, 2 * lanes);
            var fourth = weight * Load(ref centre, 3 * lanes);
            for (nint k = 1; k < weights.Length; k++)
            {
                weight = new Vector<double>(weights[k]);
                ref var before = ref Unsafe.Subtract(ref centre, k);
                ref var after = ref Unsafe.Add(ref centre, k);
                first += weight * (Load(ref before, 0) + Load(ref after, 0));
                second += weight * (Load(ref before, lanes) + Load(ref after, lanes));
                third += weight * (Load(ref before, 2 * lanes) + Load(ref after, 2 * lanes));
                fourth += weight * (Load(ref before, 3 * lanes) + Load(ref after, 3 * lanes));
            }

            first.CopyTo(output[at..]);
            second.CopyTo(output[(at + lanes)..]);
            third.CopyTo(output[(at + (2 * lanes))..]);
            fourth.CopyTo(output[(at + (3 * lanes))..]);
        }

        for (; at < output.Length; at++)
        {
            var sum = weights[0] * input[at + Reach];
            for (var k = 1; k < weights.Length; k++)
                sum += weights[k] * (input[at + Reach - k] + input[at + Reach + k]);
            output[at] = sum;
        }
    }

    private static Vector<double> Load(ref double source, int offset) => Vector.LoadUnsafe(ref source, (nuint)offset);

    private static double[] Sinc(double cyclesPerSample, int reach)
    {
        var weights = new double[reach + 1];
        var sum = weights[0] = 1;
        for (var k = 1; k <= reach; k++)
        {
            var angle = 2 * Math.PI * cyclesPerSample * k;
            weights[k] =
                (angle == 0 ? 1 : Math.Sin(angle) / angle) * (0.5 + (0.5 * Math.Cos(Math.PI * k / (reach + 1))));
            sum += 2 * weights[k];
        }

        for (var k = 0; k <= reach; k++)
            weights[k] /= sum;
        return weights;
    }
}
