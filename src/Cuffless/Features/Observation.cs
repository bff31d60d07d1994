namespace Cuffless.Features;

/// <summary>The features and the quality of one window or beat. It never holds a reference pressure.</summary>
/// <param name="Start">Seconds from the start of the record; included.</param>
/// <param name="End">Excluded.</param>
/// <param name="Features">In the extractor's order, NaN where unknown; empty when unusable.</param>
/// <param name="Signals">The signals that the features rest on.</param>
/// <param name="Quality">How far they can be trusted.</param>
/// <param name="Reason">Why the quality is not good.</param>
/// <param name="HeartRate">Beats a minute; NaN where unknown.</param>
internal sealed record Observation(
    double Start, double End, double[] Features, SignalSet Signals, Quality Quality, string Reason, double HeartRate)
{
    public bool IsUsable => Quality != Quality.Unusable;

    public double Seconds => End - Start;

    public double Middle => (Start + End) / 2;
}
