using Cuffless.Features.Papers;
using Cuffless.Learning;
using Cuffless.Signals.Wavelets;
using MathNet.Numerics.IntegralTransforms;
using static Cuffless.Tests.Learning.Examples;
using Complex = System.Numerics.Complex;

namespace Cuffless.Tests.Papers;

/// <summary>Expected values are closed forms, or else printed by reference.py.</summary>
public class ComplexityTests
{
    internal static readonly double[] Noise = Sampled(256, n => (n + 1.0) * (n + 7) * Math.Sqrt(2) % 1);

    private static readonly double[] Spikes = Sampled(
        256, n => Math.Pow(Math.Sin(Math.Tau * n / 64), 9) + (0.2 * Noise[n]));

    [Fact]
    public void A_sine_has_its_frequency_as_mobility_and_a_complexity_of_one()
    {
        var sine = Sampled(10_000, n => 5 + (3 * Math.Sin(Math.Tau * n / 50)));
        var (mobility, complexity) = Complexity.Hjorth(sine);
        Assert.Equal(2 * Math.Sin(Math.PI / 50), mobility, 1e-4);
        Assert.Equal(1, complexity, 1e-3);
        Assert.Equal(Math.Cos(Math.Tau * 10 / 50), Complexity.Autocorrelation(sine, 10), 2e-3);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.5)]
    [InlineData(0.8)]
    public void Fractional_Brownian_motion_has_dimension_two_less_its_Hurst_exponent_and_one_singularity(double hurst)
    {
        var motion = BrownianMotion(hurst, 1 << 15);
        Assert.Equal(2 - hurst, Complexity.HiguchiDimension(motion, 10), 0.02);
        var leaders = WaveletLeaders.Of([.. motion, .. motion.Reverse()]);
        Assert.Equal(hurst, leaders.FirstCumulant, 0.08);
        Assert.Equal(0, leaders.SecondCumulant, 0.02);
    }

    [Fact]
    public void A_lognormal_cascade_has_its_own_cumulants()
    {
        const double First = 0.8, Second = -0.04;
        var found = Enumerable.Range(0, 10).Select(seed => WaveletLeaders.Of(Cascade(First, Second, seed))).ToArray();
        Assert.Equal(First, found.Average(leaders => leaders.FirstCumulant), 0.03);
        Assert.Equal(Second, found.Average(leaders => leaders.SecondCumulant), 0.01);

        // h(q) = c1 + c2 q, taken from q = -5 to 5.
        Assert.Equal(-10 * Second, found.Average(leaders => leaders.HolderRange), 0.1);
    }

    [Fact]
    public void Autoregression_recovers_a_known_process_and_matches_NumPy()
    {
        var (random, process, found) = (new SeededRandom(1), new double[50_000], new double[8]);
        for (var n = 3; n < process.Length; n++)
            process[n] =
                4 + (1.2 * process[n - 1]) - (0.7 * process[n - 2]) + (0.2 * process[n - 3]) + random.NextGaussian();
        Autoregression.Fit(process, found);
        AssertClose([1.2, -0.7, 0.2, 0, 0, 0, 0, 0], found, 0.02);
        Autoregression.Fit(Spikes, found);
        AssertClose([0.998237, 0.472047, -0.249097, -0.327272, -0.118567, 0.041292, 0.10443, 0.02441], found, 1e-6);
        Autoregression.Fit(Sampled(200, n => Math.Sin(0.3 * n)), found);
        AssertClose([2 * Math.Cos(0.3), -1, 0, 0, 0, 0, 0, 0], found, 1e-9);
    }

    [Fact]
    public void Entropies_and_wavelet_coefficients_match_SciPy_and_PyWavelets()
    {
        var entropies = new double[8];
        Complexity.PacketEntropies(Spikes, 3, entropies);
        AssertClose([4.696533, 4.822981, 4.805221, 4.692579, 4.673921, 4.928332, 4.873588, 4.923122], entropies, 1e-6);
        AssertClose([0.045122, -0.011955, -0.049659, -0.07604], Daubechies4.Split(Spikes).Detail[..4], 1e-6);
        Assert.Equal(3.975273, Complexity.AmplitudeEntropy(Spikes, 32), 1e-6);
    }

    [Theory]
    [InlineData(4, 37)]
    [InlineData(5, 101)]
    [InlineData(6, 250)]
    public void Wavelet_packets_conserve_energy_at_any_length(int level, int length) => Assert.Equal(
        Spikes[..length].Sum(x => x * x), Daubechies4.Packets(Spikes.AsSpan(0, length), level).Sum(x => x * x), 1e-9);

    [Fact]
    public void Wavelet_packets_stand_in_order_of_frequency()
    {
        for (var band = 0; band < 32; band++)
        {
            var tone = Sampled(512, n => Math.Sin(Math.PI * (band + 0.5) / 32 * n));
            var energies = Daubechies4.Packets(tone, 5).Chunk(512).Select(part => part.Sum(x => x * x)).ToList();
            Assert.Equal(band, energies.IndexOf(energies.Max()));
        }
    }

    [Fact]
    public void The_most_stable_cycle_is_the_one_without_noise()
    {
        var signal = Sampled(256, n => Math.Sin(Math.Tau * n / 50) + (n / 50 == 3 ? 0 : Noise[n] - 0.5));
        Assert.Equal(3, Cycles.MostStable(signal, [(0, 50), (50, 100), (100, 150), (150, 200), (200, 250)]));
    }

    private static double[] Sampled(int count, Func<int, double> value) =>
        [.. Enumerable.Range(0, count).Select(value)];

    /// <summary>Exact, by Davies and Harte's circulant embedding of the increments' covariance.</summary>
    private static double[] BrownianMotion(double hurst, int count)
    {
        double Power(int lag) => Math.Pow(Math.Abs(lag), 2 * hurst);
        var random = new SeededRandom(2);
        var spectrum = Enumerable.Range(0, 2 * count).Select(i => Math.Min(i, (2 * count) - i))
            .Select(lag => new Complex(Power(lag + 1) - (2 * Power(lag)) + Power(lag - 1), 0)).ToArray();
        Fourier.Forward(spectrum);
        var steps = Array.ConvertAll(
            spectrum, x => Math.Sqrt(x.Real) * new Complex(random.NextGaussian(), random.NextGaussian()));
        Fourier.Forward(steps);
        var sum = 0.0;
        return Sampled(count, n => sum += steps[n].Real);
    }

    /// <summary>
    /// Each wavelet coefficient is its parent's times a lognormal factor (Arneodo, Bacry and Muzy 1998).
    /// </summary>
    private static double[] Cascade(double first, double second, int seed)
    {
        var random = new SeededRandom(seed);
        double[] signal = new double[8], sizes = Sampled(8, _ => 1);
        while (signal.Length < 1 << 15)
        {
            var finer = new double[2 * signal.Length];
            for (var k = 0; k < signal.Length; k++)
            {
                var detail = sizes[k] * ((2 * random.Next(2)) - 1) / Math.Sqrt(signal.Length);
                for (var tap = 0; tap < 8; tap++)
                {
                    finer[((2 * k) + tap - 3 + finer.Length) % finer.Length] +=
                        (Daubechies4.LowPass[tap] * signal[k]) + (Daubechies4.HighPass[tap] * detail);
                }
            }

            var parents = sizes;
            double Factor() =>
                Math.Exp((-first * Math.Log(2)) + (Math.Sqrt(-second * Math.Log(2)) * random.NextGaussian()));
            (signal, sizes) = (finer, Sampled(finer.Length, k => parents[k / 2] * Factor()));
        }

        return signal;
    }
}
