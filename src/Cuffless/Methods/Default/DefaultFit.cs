using System.Text.Json;
using Cuffless.Features;
using Cuffless.Features.Default;

namespace Cuffless.Methods.Default;

/// <summary>
/// A level and a change model for each set of signals that the training data had, those with the most first.
/// </summary>
internal sealed class DefaultFit(LevelModel[] levels, ChangeModel[] changes) : IMethodFit
{
    /// <summary>The noise of a template in a usual window.</summary>
    private const double UsualNoise = 0.025;

    public IReadOnlyList<SignalSet> Fallbacks { get; } = Array.ConvertAll(changes, change => change.Signals);

    public static double NoiseOf(Observation observation) =>
        Math.Pow(
            observation.Features[
                observation.Signals == SignalSet.Ecg ? DefaultFeatures.EcgNoise : DefaultFeatures.PpgNoise
            ] / UsualNoise,
            2)
            is >= 0
                and var noise
            ? noise
            : 1;

    public Prediction Predict(Observation observation) => Predict(observation, observation.Features);

    /// <summary>Predicts from features that may have been smoothed.</summary>
    public Prediction Predict(Observation observation, double[] features)
    {
        var level = LevelFor(observation.Signals, !double.IsNaN(observation.Features[DefaultFeatures.Age]));
        return new Prediction(level.Predict(features))
        {
            Noise = NoiseOf(observation),
            Novelty = level.Novelty(features),
            UsedPerson = level.UsesPerson,
        };
    }

    public IFollower Follow() => new DefaultFollower(this);

    /// <summary>Age tells more than a second signal does, so a model that uses it comes first.</summary>
    public LevelModel LevelFor(SignalSet signals, bool knowsAge)
    {
        foreach (var level in levels)
        {
            if (signals.HasFlag(level.Signals) && (knowsAge || !level.UsesPerson))
                return level;
        }

        return levels[^1];
    }

    public ChangeModel? ChangeFor(SignalSet signals)
    {
        foreach (var change in changes)
        {
            if (signals.HasFlag(change.Signals))
                return change;
        }

        return null;
    }

    public void Save(Utf8JsonWriter writer)
    {
        writer.WriteStartArray("levels");
        foreach (var level in levels)
            level.Save(writer);
        writer.WriteEndArray();
        writer.WriteStartArray("changes");
        foreach (var change in changes)
            change.Save(writer);
        writer.WriteEndArray();
    }
}
