using Cuffless.Signals;

namespace Cuffless.Features.Papers;

/// <summary>The five measures of an ECG's complexity in simjanoska2018, and the age group.</summary>
internal sealed class SimjanoskaFeatures(double cutoff, bool withAge) : IFeatureExtractor
{
    public const int WithoutAge = 5;

    private const int HiguchiSteps = 10;
    private const int EntropyBins = 64;
    private const int Lag = (int)(0.04 * WorkingRates.Ecg);

    private static readonly Feature[] All =
    [
        new("mobility", "rad/sample"), new("complexity"), new("fractal_dimension"), new("entropy", "bit"),
        new("autocorrelation"), new("age_group"),
    ];

    private readonly FilteredSignal _ecg = FilteredSignal.Ecg(order: 2, cutoff, 50);

    public IReadOnlyList<Feature> Features { get; } = withAge ? All : All[..WithoutAge];

    /// <summary>The paper's Table 4, from adolescence (0) to late adulthood (4).</summary>
    public static double AgeGroup(double? age) =>
        age switch
        {
            null => double.NaN,
            < 21 => 0,
            < 36 => 1,
            < 51 => 2,
            < 81 => 3,
            _ => 4,
        };

    public string? Extract(in Segment segment, Span<double> values)
    {
        var ecg = _ecg.Of(segment).Between(segment.Start, segment.End).Samples;
        if (ecg.Length < 4 * HiguchiSteps)
            return "too short";
        (values[0], values[1]) = Complexity.Hjorth(ecg);
        values[2] = Complexity.HiguchiDimension(ecg, HiguchiSteps);
        values[3] = Complexity.AmplitudeEntropy(ecg, EntropyBins);
        values[4] = Complexity.Autocorrelation(ecg, Lag);
        if (withAge)
            values[WithoutAge] = AgeGroup(segment.Person.Age);
        return null;
    }
}
