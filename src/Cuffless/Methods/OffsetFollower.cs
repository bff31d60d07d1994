using Cuffless.Features;

namespace Cuffless.Methods;

/// <summary>
/// The calibration that suits any method: the last reading, plus the change in its prediction since then.
/// </summary>
internal sealed class OffsetFollower(IMethodFit fit, IMethodFit? fitOfChanges = null) : IFollower
{
    private Anchor? _anchor;
    private BloodPressure? _atAnchor;

    public Prediction Next(Observation observation, IReadOnlyList<Anchor> anchors)
    {
        var own = anchors.Count > 0 ? fitOfChanges ?? fit : fit;
        var prediction = own.Predict(observation);
        if (anchors is not [.., var anchor] || prediction.Pressure is not { } now)
            return prediction;
        if (!ReferenceEquals(anchor, _anchor))
            (_anchor, _atAnchor) = (anchor, own.Predict(observation with { Features = anchor.Features }).Pressure);

        var (cuff, then) = (anchor.Pressure, _atAnchor ?? now);
        return prediction with
        {
            Pressure = new BloodPressure(
                cuff.Systolic + now.Systolic - then.Systolic,
                cuff.Diastolic + now.Diastolic - then.Diastolic,
                cuff.Mean + now.Mean - then.Mean),
            Probabilities = null,
        };
    }
}
