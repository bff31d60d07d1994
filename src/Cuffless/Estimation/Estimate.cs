namespace Cuffless;

/// <summary>A range of pressures in mmHg that includes both ends.</summary>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end.</param>
public readonly record struct PressureInterval(double Low, double High);

/// <summary>What is known about the pressure during one window or one beat.</summary>
public sealed record Estimate
{
    private readonly Odds _odds;

    internal Estimate()
    {
    }

    /// <summary>Where it starts, from the start of the recording; included.</summary>
    public TimeSpan Start => TimeSpan.FromSeconds(StartSeconds);

    /// <summary>Where it ends; excluded.</summary>
    public TimeSpan End => TimeSpan.FromSeconds(EndSeconds);

    /// <summary>The pressure; null when the signals are unusable or the method only classifies.</summary>
    public BloodPressure? Pressure { get; internal init; }

    /// <summary>The 90 % prediction interval of the systolic pressure.</summary>
    public PressureInterval? SystolicInterval { get; internal init; }

    /// <summary>The 90 % prediction interval of the diastolic pressure.</summary>
    public PressureInterval? DiastolicInterval { get; internal init; }

    /// <summary>The category; null when the signals are unusable.</summary>
    public Category? Category { get; internal init; }

    /// <summary>The probability, from 0 to 1, that the true pressure lies in <see cref="Category"/>.</summary>
    public double? CategoryProbability { get; internal init; }

    /// <summary>Beats a minute; null where no beats could be trusted.</summary>
    public double? HeartRate { get; internal init; }

    /// <summary>How far the signals can be trusted.</summary>
    public Quality Quality { get; internal init; }

    /// <summary>Why the quality is not good, in plain words; empty when it is.</summary>
    public string Reason { get; internal init; } = "";

    /// <summary>Whether a cuff reading had ended by <see cref="End"/> and anchors this estimate.</summary>
    public bool Calibrated { get; internal init; }

    /// <summary>
    /// A warning about the estimate, or what would improve it, in plain words; empty when there is none.
    /// </summary>
    public string Advice { get; internal init; } = "";

    internal double StartSeconds { get; init; }

    internal double EndSeconds { get; init; }

    /// <summary>A probability for each category of the scheme, from the lowest pressure up.</summary>
    internal IReadOnlyList<double>? Probabilities { get => _odds.Values; init => _odds = new Odds(value); }

    /// <summary>Makes estimates with the same probabilities equal, which a bare list would not.</summary>
    private readonly record struct Odds(IReadOnlyList<double>? Values)
    {
        public bool Equals(Odds other) => (Values ?? []).SequenceEqual(other.Values ?? []);

        public override int GetHashCode() => Values?.Count ?? 0;
    }
}
