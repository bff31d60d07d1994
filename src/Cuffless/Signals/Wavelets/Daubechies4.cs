using System.Numerics.Tensors;

namespace Cuffless.Signals.Wavelets;

/// <summary>Daubechies' orthogonal wavelet with four vanishing moments (db4), and its periodic transforms.</summary>
internal static class Daubechies4
{
    public static readonly double[] LowPass =
    [
        0.2303778133088965, 0.7148465705529157, 0.6308807679298589, -0.027983769416859854,
        -0.18703481171909309, 0.030841381835560764, 0.0328830116668852, -0.010597401785069032,
    ];

    public static readonly double[] HighPass = [.. LowPass.Select((_, i) => (i % 2 == 0 ? 1 : -1) * LowPass[^(i + 1)])];

    /// <summary>One level of the decimated transform. An odd last sample is left out.</summary>
    public static (double[] Smooth, double[] Detail) Split(ReadOnlySpan<double> signal)
    {
        var half = signal.Length / 2;
        double[] smooth = new double[half], detail = new double[half];
        for (var k = 0; k < half; k++)
        {
            for (var tap = 0; tap < LowPass.Length; tap++)
            {
                // Starting three samples early centres each wavelet on the pair of samples that it stands for.
                var sample = signal[((2 * k) + tap - 3 + (4 * half)) % (2 * half)];
                smooth[k] += LowPass[tap] * sample;
                detail[k] += HighPass[tap] * sample;
            }
        }

        return (smooth, detail);
    }

    /// <summary>
    /// The maximal overlap wavelet packet transform (Percival and Walden 2000): 2 to the power of the level bands, from
    /// the lowest frequency up and one after another, each as long as the signal. Together they hold its energy.
    /// </summary>
    public static double[] Packets(ReadOnlySpan<double> signal, int level)
    {
        var (length, bands) = (signal.Length, signal.ToArray());
        for (var stride = 1; stride < 1 << level; stride *= 2)
        {
            var next = new double[2 * bands.Length];
            for (var band = 0; band < 2 * stride; band++)
            {
                // The high half of a band comes out mirrored, hence the order low, high, high, low.
                var filter = band % 4 is 0 or 3 ? LowPass : HighPass;
                Convolve(bands.AsSpan(band / 2 * length, length), filter, stride, next.AsSpan(band * length, length));
            }

            bands = next;
        }

        return bands;
    }

    private static void Convolve(ReadOnlySpan<double> signal, double[] filter, int stride, Span<double> sums)
    {
        for (var tap = 0; tap < filter.Length; tap++)
        {
            var (shift, factor) = (tap * stride % signal.Length, filter[tap] / Math.Sqrt(2));
            TensorPrimitives.MultiplyAdd(signal[..^shift], factor, sums[shift..], sums[shift..]);
            TensorPrimitives.MultiplyAdd(signal[^shift..], factor, sums[..shift], sums[..shift]);
        }
    }
}
