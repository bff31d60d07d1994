using System.Numerics.Tensors;
using Cuffless.Beats;
using Cuffless.Signals;
using static System.FormattableString;

namespace Cuffless.Features.Papers;

/// <summary>
/// The features of yang2020: the complexity of each signal's most stable cycle, the heart rate and, with both signals,
/// the arrival time of the systolic peak.
/// </summary>
internal sealed class YangFeatures : IFeatureExtractor
{
    private const int Order = 8;
    private const int LeaderPoints = 256;

    private readonly (SignalSet Signal, FilteredSignal Filtered)[] _signals;
    private readonly int _level;

    public YangFeatures(SignalSet signals, double cutoff, int level)
    {
        (SignalSet Signal, FilteredSignal)[] both =
            [(SignalSet.Ecg, FilteredSignal.Ecg(order: 4, cutoff, 40)), (SignalSet.Ppg, FilteredSignal.Ppg(cutoff))];
        (_signals, _level) = (Array.FindAll(both, one => signals.HasFlag(one.Signal)), level);
        Features =
        [
            .. _signals.SelectMany(one => Names(one.Signal.Label(), level)),
            new("heart_rate", "1/min"),
            .. _signals.Length == 2 ? [new Feature("pat_peak", "s")] : Array.Empty<Feature>(),
        ];
    }

    public IReadOnlyList<Feature> Features { get; }

    public string? Extract(in Segment segment, Span<double> values)
    {
        var count = Order + 4 + (1 << _level);
        for (var i = 0; i < _signals.Length; i++)
        {
            var (signal, filtered) = (_signals[i].Signal, _signals[i].Filtered.Of(segment));
            var cycles = CyclesOf(segment, signal, filtered);
            if (cycles.Count == 0)
                return "no whole cycle";

            var normalised = Normalised(filtered, filtered.Between(segment.Window.Start, segment.Window.End).Samples);
            Describe(normalised, cycles[Cycles.MostStable(normalised, cycles)], values.Slice(i * count, count));
            if (i == 0)
                values[_signals.Length * count] = 60 * filtered.Rate / cycles.Average(cycle => cycle.End - cycle.Start);
        }

        if (_signals.Length < 2)
            return null;
        double[] arrivals =
        [
            .. segment.Beats.ToArray().Select(beat => beat.Pulse.Peak - beat.R).Where(double.IsFinite),
        ];
        values[^1] = Robust.Median(arrivals);
        return arrivals.Length == 0 ? "no pulse paired with an R peak" : null;
    }

    private static IEnumerable<Feature> Names(string signal, int level) =>
    [
        .. Enumerable.Range(1, Order).Select(lag => new Feature(Invariant($"{signal}_ar_{lag}"))),
        new($"{signal}_second_cumulant"), new($"{signal}_holder_range"),
        .. Enumerable.Range(1, 1 << level).Select(band => new Feature(Invariant($"{signal}_entropy_{band}"), "nat")),
        new($"{signal}_mobility", "rad/sample"), new($"{signal}_complexity"),
    ];

    /// <summary>
    /// From each peak to the next, in samples. The next pulse's peak is taken at the same delay after its upslope.
    /// </summary>
    private static List<(int Start, int End)> CyclesOf(in Segment segment, SignalSet signal, Stretch filtered)
    {
        List<(int, int)> cycles = [];
        foreach (var beat in segment.Beats)
        {
            var (from, seconds) = signal == SignalSet.Ecg
                ? (beat.R, beat.NextR - beat.R)
                : (beat.Pulse.Peak, beat.NextUpslope - beat.Pulse.Upslope);
            double start = Math.Round(filtered.PositionOf(from)), end = Math.Round(filtered.PositionOf(from + seconds));
            if (
                start >= 0
                && end <= filtered.Samples.Length
                && end - start >= 3 * Order
                && seconds <= SignalSurvey.LongestInterval)
                cycles.Add(((int)start, (int)end));
        }

        return cycles;
    }

    /// <summary>Scaled so that the window runs from 0 to 1.</summary>
    private static double[] Normalised(Stretch filtered, ReadOnlySpan<double> window)
    {
        var (least, most, samples) = (
            TensorPrimitives.Min(window), TensorPrimitives.Max(window), new double[filtered.Samples.Length]);
        TensorPrimitives.Subtract(filtered.Samples, least, samples);
        TensorPrimitives.Divide(samples, most - least, samples);
        return samples;
    }

    private void Describe(double[] signal, (int Start, int End) bounds, Span<double> values)
    {
        var cycle = signal.AsSpan(bounds.Start..bounds.End);
        Autoregression.Fit(cycle, values[..Order]);
        var leaders = WaveletLeaders.Of(Cycles.Stretch(signal, bounds.Start, bounds.End, LeaderPoints));
        (values[Order], values[Order + 1]) = (leaders.SecondCumulant, leaders.HolderRange);
        Complexity.PacketEntropies(cycle, _level, values[(Order + 2)..^2]);
        (values[^2], values[^1]) = Complexity.Hjorth(cycle);
    }
}
