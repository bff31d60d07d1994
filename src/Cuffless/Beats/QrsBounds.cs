using Cuffless.Signals;

namespace Cuffless.Beats;

/// <summary>Finds where a QRS complex starts and ends: where the ECG's slope has died down on either side of it.</summary>
internal static class QrsBounds
{
    /// <summary>Samples needed on each side of the R peak.</summary>
    public const int Reach = 50;

    private static readonly double OnsetShare = Tune.V("qa", 0.07);
    private static readonly double OffsetShare = Tune.V("qb", 0.09);
    private static readonly int QuietA = (int)Tune.V("qqa", 3);
    private static readonly int QuietB = (int)Tune.V("qqb", 3);
    private static readonly double ShiftA = Tune.V("qsa", 0);
    private static readonly double ShiftB = Tune.V("qsb", 0);

    /// <summary>Positions in a smoothed ECG at the working rate.</summary>
    public static (double Onset, double Offset) Find(ReadOnlySpan<double> ecg, int peak)
    {
        var complex = ecg.Slice(peak - Reach, (2 * Reach) + 1);
        Span<double> speed = stackalloc double[complex.Length];
        Curve.Differentiate(complex, speed);
        foreach (ref var value in speed)
            value = Math.Abs(value);

        var rising = Curve.Highest(speed, Reach - 12, Reach);
        var falling = Curve.Highest(speed, Reach, Reach + 12);
        var fastest = Math.Max(speed[rising], speed[falling]);
        var onset = Edge(speed, rising, -1, OnsetShare * fastest, QuietA) + ShiftA;
        var offset = Edge(speed, falling, 1, OffsetShare * fastest, QuietB) + ShiftB;
        return (peak - Reach + onset, peak - Reach + offset);
    }

    /// <summary>The start of the first quiet run, which is longer than the turn at the tip of a Q or an S wave.</summary>
    private static double Edge(ReadOnlySpan<double> speed, int from, int step, double threshold, int quietSamples)
    {
        for (var attempt = 0; attempt < 8; attempt++, threshold *= 1.5)
        {
            var quiet = 0;
            for (var i = from + step; Math.Abs(i - Reach) < (step < 0 ? 30 : 38); i += step)
            {
                quiet = speed[i] < threshold ? quiet + 1 : 0;
                if (quiet == quietSamples)
                    return Curve.Crossing(speed, i - (step * quiet), i, threshold);
            }
        }

        return from;
    }
}
