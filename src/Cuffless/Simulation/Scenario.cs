namespace Cuffless.Simulation;

/// <summary>A person at rest, whose pressure rises and falls again in the middle of the recording.</summary>
internal sealed record Scenario
{
    public double Seconds { get; init; } = 180;

    public double Rate { get; init; } = 125;

    public int Seed { get; init; }

    public BloodPressure Resting { get; init; } = new(118, 76);

    public double HeartRate { get; init; } = 68;

    /// <summary>How far the systolic pressure rises, in mmHg. The diastolic rises by two fifths of that.</summary>
    public double Rise { get; init; } = 20;

    /// <summary>Beats a minute gained for each mmHg of that rise.</summary>
    public double HeartRateGain { get; init; } = 0.8;

    /// <summary>Whether the pulse changes its shape with pressure, besides arriving sooner.</summary>
    public bool ChangesShape { get; init; } = true;

    /// <summary>The standard deviation of the intervals between beats, as a share of their mean.</summary>
    public double Variability { get; init; } = 0.02;

    /// <summary>The standard deviation of white noise, as a share of the R wave's or the pulse's height.</summary>
    public double Noise { get; init; } = 0.005;

    /// <summary>The T wave's height, as a share of the R wave's.</summary>
    public double TWave { get; init; } = 0.25;

    /// <summary>Whether a pacing spike and a wide complex replace the normal one.</summary>
    public bool IsPaced { get; init; }

    /// <summary>Seconds by which the device delays the PPG.</summary>
    public double PpgDelay { get; init; }

    /// <summary>
    /// The height in seconds of a delay that grows for 80 s and then snaps back, as in some monitors.
    /// </summary>
    public double Sawtooth { get; init; }

    /// <summary>From 0 at rest to 1: a rise from 20 to 40 % of the recording, and a fall from 60 to 80 %.</summary>
    public double EffortAt(double time)
    {
        var ramp = Math.Clamp((0.3 - Math.Abs((time / Seconds) - 0.5)) / 0.2, 0, 1);
        return 0.5 - (0.5 * Math.Cos(Math.PI * ramp));
    }
}
