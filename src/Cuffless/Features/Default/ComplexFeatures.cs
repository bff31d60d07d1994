using Cuffless.Beats;
using Cuffless.Signals;
using Cuffless.Signals.Filters;

namespace Cuffless.Features.Default;

/// <summary>The shape of one upright ECG beat, with heights as shares of its QRS complex's.</summary>
internal static class ComplexFeatures
{
    private const double Rate = WorkingRates.Ecg;
    private const int Lead = EcgSurvey.Before - Reach;
    private const int Reach = 16;

    /// <summary>Leaves only what an ECG at the lowest rate also has.</summary>
    private static readonly SymmetricFilter Smoothing = SymmetricFilter.LowPass(13, Reach, Rate);

    private static readonly int[] Moments =
    [
        -200,
        -160,
        -120,
        -32,
        -16,
        16,
        32,
        56,
        88,
        128,
        168,
        208,
        248,
        288,
        328,
        368,
    ];

    public static void Name(List<Feature> features)
    {
        foreach (var name in (string[])["onset_to_r", "r_to_offset", "r_to_t", "t_centre"])
            features.Add(new($"ecg_{name}", "s"));
        foreach (var name in (string[])["q_depth", "s_depth", "t_height"])
            features.Add(new($"ecg_{name}"));
        features.AddRange([new("ecg_steepest_rise", "1/s"), new("ecg_steepest_fall", "1/s")]);
        foreach (var moment in Moments)
            features.Add(new(moment < 0 ? $"ecg_height_{-moment}ms_before" : $"ecg_height_{moment}ms_after"));
    }

    public static void Measure(ReadOnlySpan<double> template, double interval, Span<double> target)
    {
        Span<double> beat = stackalloc double[template.Length - (2 * Reach)];
        Smoothing.Apply(template, beat);
        var (onset, offset) = QrsBounds.Find(beat, Lead);
        var (q, s) = (beat[Curve.Highest(beat, Lead - 15, Lead, -1)], beat[Curve.Highest(beat, Lead, Lead + 20, -1)]);
        var scale = 1 / (beat[Curve.Highest(beat, Lead - 15, Lead + 20)] - Math.Min(0, Math.Min(q, s)));
        var (rise, fall) = (0.0, 0.0);
        for (var i = Lead - 15; i < Lead + 20; i++)
            (rise, fall) = (Math.Max(rise, beat[i + 1] - beat[i]), Math.Min(fall, beat[i + 1] - beat[i]));

        var first = Lead + (int)(0.12 * Rate);
        var last = Math.Clamp(Lead + (int)(0.48 * Math.Sqrt(interval) * Rate), first + 2, beat.Length - 1);
        var (top, bottom) = (Curve.Highest(beat, first, last), Curve.Highest(beat, first, last, -1));
        var t = beat[top] >= -beat[bottom] ? top : bottom;
        var (power, moment) = (0.0, 0.0);
        for (var i = first; i <= last; i++)
            (power, moment) = (power + (beat[i] * beat[i]), moment + (i * beat[i] * beat[i]));

        ReadOnlySpan<double> landmarks =
        [
            (Lead - onset) / Rate,
            (offset - Lead) / Rate,
            (Curve.Refine(beat, t) - Lead) / Rate,
            ((moment / power) - Lead) / Rate,
            q * scale,
            s * scale,
            beat[t] * scale,
            rise * scale * Rate,
            fall * scale * Rate,
        ];
        landmarks.CopyTo(target);
        for (var i = 0; i < Moments.Length; i++)
            target[landmarks.Length + i] = scale * Curve.At(beat, Lead + (Moments[i] * Rate / 1000));
    }
}
