namespace Cuffless.Beats;

/// <summary>
/// Follows the delay from an R peak to the pulse that it caused. Monitors delay one channel by up to a whole beat, so
/// "the next pulse" is often wrong. The right delay is the steady one: under any other, each change in the rhythm
/// shows as a change in the delay.
/// </summary>
internal sealed class BeatPairing
{
    /// <summary>How much of the past a choice rests on.</summary>
    public const double HistorySeconds = 30;

    public const double ShortestDelay = -0.45;
    public const double LongestDelay = 1.4;

    private const double WorstJitter = 0.03;

    private double[] _delays = [];

    /// <summary>Seconds from R peak to upslope; NaN until both signals have shown beats.</summary>
    public double Delay { get; private set; } = double.NaN;

    /// <summary>The index of the mark nearest to a time, walking on from an earlier answer.</summary>
    public static int Nearest(ReadOnlySpan<Peak> marks, double time, int from)
    {
        while (from + 1 < marks.Length && marks[from + 1].Time - time < time - marks[from].Time)
            from++;
        return from;
    }

    /// <summary>Reconsiders the delay for the pulses from <paramref name="firstNew"/> on.</summary>
    public void Update(ReadOnlySpan<Peak> peaks, ReadOnlySpan<Peak> pulses, int firstNew)
    {
        var fresh = pulses[firstNew..];
        if (peaks.IsEmpty || fresh.IsEmpty)
            return;
        if (_delays.Length < fresh.Length)
            _delays = new double[2 * fresh.Length];

        var current = double.IsNaN(Delay) ? double.NaN : Centre(peaks, fresh, Delay);
        var currentCost = IsPossible(current) ? Cost(peaks, pulses, current) : double.PositiveInfinity;
        var (best, bestCost) = (current, currentCost);
        for (var third = 1; third <= 2; third++)
        {
            var pulse = fresh[fresh.Length * third / 3].Time;
            foreach (var peak in peaks)
            {
                var guess = pulse - peak.Time;
                if (!IsPossible(guess) || Math.Abs(guess - current) < 0.1)
                    continue;
                var delay = Centre(peaks, fresh, guess);
                var cost = IsPossible(delay) ? Cost(peaks, pulses, delay) : double.PositiveInfinity;
                if (cost < bestCost)
                    (best, bestCost) = (delay, cost);
            }
        }

        // A change of partner is a jump by a whole beat, so it takes clear evidence.
        var isClear = bestCost < (0.6 * currentCost) - 0.001 && pulses.Length >= 12;
        if (isClear || double.IsPositiveInfinity(currentCost))
            current = best;
        if (IsPossible(current))
            Delay = current;
    }

    private static bool IsPossible(double delay) => delay is >= ShortestDelay and <= LongestDelay;

    /// <summary>The mean change in delay from pulse to pulse, and a slight preference for the usual delays.</summary>
    private static double Cost(ReadOnlySpan<Peak> peaks, ReadOnlySpan<Peak> pulses, double delay)
    {
        var (total, count, previous, index) = (0.0, 0, double.NaN, 0);
        foreach (var pulse in pulses)
        {
            // A pulse whose R peak would lie beyond those in view says nothing against this delay.
            if (pulse.Time - delay < peaks[0].Time - 0.15 || pulse.Time - delay > peaks[^1].Time + 0.15)
                continue;
            index = Nearest(peaks, pulse.Time - delay, index);
            var own = pulse.Time - peaks[index].Time;
            if (!double.IsNaN(previous))
            {
                total += Math.Abs(own - delay) > 0.15 ? WorstJitter : Math.Min(Math.Abs(own - previous), WorstJitter);
                count++;
            }

            previous = own;
        }

        var unusual = Math.Max(0, Math.Max(0.17 - delay, delay - 0.72));
        var jitter = count > 0 ? total / count : WorstJitter;

        // Under a very steady rhythm, breathing can make a wrong partner look steadier by a millisecond or two.
        var doubt = 0.0012 + (0.15 * jitter) + (((1.5 * jitter) + 0.01) / (count + 1));
        return jitter + (doubt * ((0.3 * Math.Abs(delay - 0.42)) + Math.Min(12 * unusual, 1.5)));
    }

    private double Centre(ReadOnlySpan<Peak> peaks, ReadOnlySpan<Peak> pulses, double guess)
    {
        var index = 0;
        for (var i = 0; i < pulses.Length; i++)
        {
            index = Nearest(peaks, pulses[i].Time - guess, index);
            _delays[i] = pulses[i].Time - peaks[index].Time;
        }

        _delays.AsSpan(0, pulses.Length).Sort();
        return _delays[pulses.Length / 2];
    }
}
