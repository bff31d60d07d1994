namespace Cuffless.Beats;

/// <summary>The points of one pulse, in seconds or in samples. A point that was not found is NaN.</summary>
/// <param name="Onset">The foot.</param>
/// <param name="Upslope">The steepest rise.</param>
/// <param name="Peak">The systolic peak.</param>
/// <param name="Notch">The dicrotic notch.</param>
/// <param name="Diastolic">The diastolic peak, or the shoulder that stands for it.</param>
/// <param name="A">The second derivative's early maximum.</param>
/// <param name="B">Its early minimum.</param>
/// <param name="C">Its mid-systolic maximum.</param>
/// <param name="D">Its late-systolic minimum.</param>
/// <param name="E">Its maximum at the end of systole.</param>
/// <param name="End">The next pulse's foot.</param>
internal readonly record struct PulsePoints(
    double Onset, double Upslope, double Peak, double Notch, double Diastolic,
    double A, double B, double C, double D, double E, double End)
{
    private const double Unknown = double.NaN;

    public static PulsePoints None =>
        new(Unknown, Unknown, Unknown, Unknown, Unknown, Unknown, Unknown, Unknown, Unknown, Unknown, Unknown);

    public bool Exists => !double.IsNaN(Upslope);

    /// <summary>Whether it was seen from its foot to the next one.</summary>
    public bool IsWhole => End > Peak && Peak > Onset;

    /// <summary>Drops the points that lie beyond the ends of the recording, where the signal is only padding.</summary>
    public PulsePoints Within(double from, double to)
    {
        double Keep(double point) => point >= from && point <= to ? point : Unknown;

        return new(
            Keep(Onset), Upslope, Keep(Peak), Keep(Notch), Keep(Diastolic),
            Keep(A), Keep(B), Keep(C), Keep(D), Keep(E), Keep(End));
    }

    /// <summary>Turns positions in samples into seconds.</summary>
    public PulsePoints InSeconds(double start, double rate) => new(
        start + (Onset / rate), start + (Upslope / rate), start + (Peak / rate), start + (Notch / rate),
        start + (Diastolic / rate), start + (A / rate), start + (B / rate), start + (C / rate), start + (D / rate),
        start + (E / rate), start + (End / rate));
}

/// <summary>
/// One heartbeat: an R peak, the pulse that it caused, or both. Times are seconds, and NaN where unknown.
/// </summary>
internal record struct Beat
{
    public Beat()
    {
    }

    public double R { get; set; } = double.NaN;

    public double NextR { get; set; } = double.NaN;

    public double NextUpslope { get; set; } = double.NaN;

    public double QrsOnset { get; set; } = double.NaN;

    public double QrsOffset { get; set; } = double.NaN;

    public PulsePoints Pulse { get; set; } = PulsePoints.None;

    /// <summary>The part of <see cref="Pat"/> that jumps and sawtooth of the device have added.</summary>
    public double DeviceDelay { get; set; }

    /// <summary>The signals in which this beat looks like its neighbours.</summary>
    public SignalSet Typical { get; set; }

    public Quality Quality { get; set; }

    /// <summary>Pulse arrival time: from the R peak to the pulse's upslope.</summary>
    public readonly double Pat => Pulse.Upslope - R;

    /// <summary>The R peak, or else the earliest point of the pulse.</summary>
    public readonly double Start => !double.IsNaN(R) ? R : !double.IsNaN(Pulse.Onset) ? Pulse.Onset : Pulse.Upslope;

    /// <summary>Where the next beat starts.</summary>
    public readonly double End => double.IsNaN(R) ? Pulse.End : NextR;
}
