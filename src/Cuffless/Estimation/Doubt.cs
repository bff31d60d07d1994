using Cuffless.Features;
using Cuffless.Methods;

namespace Cuffless.Estimation;

/// <summary>Which of a model's error distributions an estimate belongs to.</summary>
internal readonly record struct Situation(SignalSet Signals, bool Calibrated, bool UsedPerson);

/// <summary>The things that make one estimate less sure than another.</summary>
/// <param name="Situation">What it rests on.</param>
/// <param name="Noise">See <see cref="Prediction.Noise"/>.</param>
/// <param name="Novelty">See <see cref="Prediction.Novelty"/>.</param>
/// <param name="Age">Seconds of this record since the cuff reading.</param>
/// <param name="IsStale">Whether the reading is from an earlier record, or a sensor has moved since.</param>
/// <param name="Change">How far the systolic estimate is from the reading, in mmHg.</param>
/// <param name="Systolic">The systolic estimate.</param>
internal readonly record struct Doubt(
    Situation Situation, double Noise, double Novelty, double Age, bool IsStale, double Change, double Systolic)
{
    public const int Terms = 7;

    /// <summary>The bundled models saw minutes after a reading, not hours.</summary>
    private const double OldSeconds = 1800;

    private const double LargeChange = 20;

    public bool SensorMoved { get; private init; }

    /// <summary>A warning, or when to take a new reading.</summary>
    public string Advice =>
        SensorMoved ? "a sensor seems to have moved: take a new cuff reading"
        : Novelty > 1 ? "the signal is unlike the training data"
        : Change > LargeChange ? "far from the last cuff reading: take a new one"
        : Age > OldSeconds ? "the cuff reading is over 30 minutes old: take a new one"
        : "";

    public static Doubt Of(Prediction prediction, Observation observation, Anchor? anchor, BloodPressure pressure) =>
        new(
            new Situation(observation.Signals, anchor is not null, anchor is null && prediction.UsedPerson),
            prediction.Noise,
            prediction.Novelty,
            anchor is null ? 0 : Math.Max(0, observation.End - (anchor.End ?? 0)),
            anchor is { End: null } || prediction.SensorMoved,
            anchor is null ? 0 : Math.Abs(pressure.Systolic - anchor.Pressure.Systolic),
            pressure.Systolic)
        {
            SensorMoved = prediction.SensorMoved,
        };

    /// <summary>Sources of variance, each about 1 in a usual case and never falling as its cause grows.</summary>
    public void WriteTerms(Span<double> terms)
    {
        terms[0] = 1;
        terms[1] = Math.Min(Noise, 10);
        terms[2] = Math.Min(Novelty * Novelty, 16);
        terms[3] = Math.Pow(Math.Min(Age, 4 * OldSeconds) / 100, 0.6);
        terms[4] = IsStale ? 1 : 0;
        terms[5] = Math.Pow(Change / 5, 1.5);
        terms[6] = Math.Pow(Systolic / 125, 3);
    }
}
