using System.Numerics;
using Cuffless.Beats;
using Cuffless.Signals;

namespace Cuffless.Features.Default;

/// <summary>The shape of one pulse of height 1. None of it depends on the sensor's gain, offset or delay.</summary>
internal sealed class PulseFeatures
{
    private const double Rate = WorkingRates.Ppg;
    private const int Harmonics = 5;

    private static readonly int[] Levels = [10, 25, 50, 75, 90];
    private static readonly int[] Moments = [-80, -48, 48, 80, 112, 144, 176, 208, 240, 272, 304, 352];
    private static readonly int[] Phases = [40, 50, 60, 70, 80, 90];

    private readonly PulseOutline _outline = new();

    public static void Name(List<Feature> features)
    {
        foreach (
            var name in (string[])
                ["foot_to_upslope", "upslope_to_peak", "upslope_to_notch", "upslope_to_diastolic", "a_to_b", "b_to_e"])
            features.Add(new($"ppg_{name}", "s"));
        features.AddRange([new("ppg_steepest_rise", "1/s"), new("ppg_steepest_fall", "1/s"), new("ppg_a", "1/s²")]);
        foreach (
            var name in (string[])
                [
                    "b_to_a",
                    "c_to_a",
                    "d_to_a",
                    "e_to_a",
                    "notch_height",
                    "upslope_height",
                    "mean_height",
                    "spread",
                    "skew",
                ])
            features.Add(new($"ppg_{name}"));
        foreach (var level in Levels)
            features.AddRange([new($"ppg_rise_{level}", "s"), new($"ppg_fall_{level}", "s")]);
        foreach (var moment in Moments)
        {
            var place = moment < 0 ? $"{-moment}ms_before" : $"{moment}ms_after";
            features.AddRange([
                new($"ppg_height_{place}"),
                new($"ppg_slope_{place}", "1/s"),
                new($"ppg_bend_{place}", "1/s²"),
            ]);
        }

        foreach (var phase in Phases)
            features.Add(new($"ppg_height_phase_{phase}"));
        for (var harmonic = 2; harmonic <= Harmonics; harmonic++)
            features.AddRange([
                new($"ppg_harmonic_{harmonic}"),
                new($"ppg_harmonic_{harmonic}_cos"),
                new($"ppg_harmonic_{harmonic}_sin"),
            ]);
    }

    /// <summary>Describes a pulse whose upslope lies at sample <paramref name="lead"/>.</summary>
    public void Measure(ReadOnlySpan<double> pulse, int lead, double interval, Span<double> target)
    {
        _outline.Load(pulse);
        var slopes = _outline.Slopes;
        var bends = _outline.Bends;
        var period = interval * Rate;
        var points = _outline.Find(lead, _outline.Foot(lead) + period);
        if (double.IsNaN(points.Peak))
            return;

        var (peak, end) = ((int)Math.Round(points.Peak), Math.Min((int)(points.Onset + period), pulse.Length - 2));
        var a = Curve.At(bends, points.A);
        var (mean, spread, skew) = Distribution(pulse[(int)points.Onset..end]);

        // The foot is where the tangent at the upslope meets the baseline.
        var footToUpslope = pulse[lead] / slopes[lead] / Rate;
        ReadOnlySpan<double> landmarks =
        [
            footToUpslope,
            (points.Peak - lead) / Rate,
            (points.Notch - lead) / Rate,
            (points.Diastolic - lead) / Rate,
            (points.B - points.A) / Rate,
            (points.E - points.B) / Rate,
            slopes[lead] * Rate,
            slopes[Curve.Highest(slopes, peak, end, -1)] * Rate,
            a * Rate * Rate,
            Curve.At(bends, points.B) / a,
            Curve.At(bends, points.C) / a,
            Curve.At(bends, points.D) / a,
            Curve.At(bends, points.E) / a,
            Curve.At(pulse, points.Notch),
            pulse[lead],
            mean,
            spread,
            skew,
        ];
        landmarks.CopyTo(target);

        var next = landmarks.Length;
        foreach (var level in Levels)
        {
            target[next++] = (Curve.Crossing(pulse, peak, (int)points.Onset, level / 100.0) - lead) / Rate;
            target[next++] = (Curve.Crossing(pulse, peak, end, level / 100.0) - lead) / Rate;
        }

        foreach (var moment in Moments)
        {
            var position = Math.Min(lead + (moment * Rate / 1000), end);
            target[next++] = Curve.At(pulse, position);
            target[next++] = Curve.At(slopes, position) * Rate;
            target[next++] = Curve.At(bends, position) * Rate * Rate;
        }

        foreach (var phase in Phases)
            target[next++] = Curve.At(pulse, lead - (0.08 * Rate) + (phase * period / 100));
        MeasureHarmonics(pulse, points.Onset, period, target[next..]);
    }

    private static (double Mean, double Spread, double Skew) Distribution(ReadOnlySpan<double> cycle)
    {
        var (sum, squares, cubes) = (0.0, 0.0, 0.0);
        foreach (var value in cycle)
            (sum, squares, cubes) = (sum + value, squares + (value * value), cubes + (value * value * value));
        var mean = sum / cycle.Length;
        var variance = (squares / cycle.Length) - (mean * mean);
        var spread = Math.Sqrt(variance);
        return (
            mean,
            spread,
            ((cubes / cycle.Length) - (3 * mean * variance) - (mean * mean * mean)) / (variance * spread));
    }

    /// <summary>Each overtone's size against the fundamental's, and its parts in and out of phase with it.</summary>
    private static void MeasureHarmonics(ReadOnlySpan<double> pulse, double onset, double period, Span<double> target)
    {
        const int Points = 32;
        Span<Complex> sums = stackalloc Complex[Harmonics];
        var step = Complex.FromPolarCoordinates(1, -Math.Tau / Points);
        var turn = Complex.One;
        for (var i = 0; i < Points; i++, turn *= step)
        {
            var term = Curve.At(pulse, onset + (i * period / Points)) * turn;
            for (var harmonic = 0; harmonic < Harmonics; harmonic++, term *= turn)
                sums[harmonic] += term;
        }

        var size = sums[0].Magnitude;
        var back = Complex.Conjugate(sums[0]) / size;
        var rotation = back;
        for (var harmonic = 1; harmonic < Harmonics; harmonic++)
        {
            rotation *= back;
            var relative = sums[harmonic] * rotation / size;
            target[(3 * harmonic) - 3] = relative.Magnitude;
            target[(3 * harmonic) - 2] = relative.Real;
            target[(3 * harmonic) - 1] = relative.Imaginary;
        }
    }
}
