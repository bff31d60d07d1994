namespace Cuffless.Features;

/// <summary>
/// A running mean of each feature that forgets with time. A feature that has not been seen lately is NaN.
/// </summary>
internal sealed class FeatureMean(double memorySeconds)
{
    private double[] _weights = [];
    private double _time;

    /// <summary>Empty before the first observation; after that, one array that is updated in place.</summary>
    public double[] Values { get; private set; } = [];

    public void Add(Observation observation)
    {
        if (Values.Length == 0)
            (Values, _weights) = (new double[observation.Features.Length], new double[observation.Features.Length]);
        var kept = Math.Exp(-Math.Max(0, observation.End - _time) / memorySeconds);
        var weight = Math.Max(observation.Seconds, 0.1);
        var (values, weights, seen) = (Values, _weights, observation.Features);
        _time = observation.End;
        for (var i = 0; i < values.Length; i++)
        {
            var old = weights[i] * kept < 0.02 ? 0 : weights[i] * kept;
            if (double.IsNaN(seen[i]))
                (weights[i], values[i]) = (old, old > 0 ? values[i] : double.NaN);
            else
                (weights[i], values[i]) = (
                    old + weight, old > 0 ? values[i] + (weight / (old + weight) * (seen[i] - values[i])) : seen[i]);
        }
    }
}
