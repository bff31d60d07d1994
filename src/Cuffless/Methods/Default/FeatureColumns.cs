using Cuffless.Features.Default;

namespace Cuffless.Methods.Default;

/// <summary>Which of the default features each model may see. The absolute arrival time is never among them.</summary>
internal static class FeatureColumns
{
    public static int[] Person =>
        [
            DefaultFeatures.Age,
            DefaultFeatures.Male,
            DefaultFeatures.Height,
            DefaultFeatures.Weight,
            DefaultFeatures.BodyMassIndex,
        ];

    public static int[] Rhythm => [DefaultFeatures.HeartRate, DefaultFeatures.Irregularity];

    public static int[] Shape(SignalSet signals) =>
    [
        .. signals.HasFlag(SignalSet.Ppg) ? All(DefaultFeatures.PulseShape) : [],
        .. signals.HasFlag(SignalSet.Ecg) ? All(DefaultFeatures.ComplexShape) : [],
    ];

    private static int[] All(Range range)
    {
        var columns = new int[range.End.Value - range.Start.Value];
        for (var i = 0; i < columns.Length; i++)
            columns[i] = range.Start.Value + i;
        return columns;
    }
}
