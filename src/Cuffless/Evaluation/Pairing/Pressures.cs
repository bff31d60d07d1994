namespace Cuffless.Evaluation.Pairing;

/// <summary>The three parts of a pressure, numbered as its indexer numbers them.</summary>
internal static class Pressures
{
    public static IReadOnlyList<string> Names { get; } = ["SBP", "DBP", "MAP"];

    public static BloodPressure Mean(IEnumerable<BloodPressure> pressures)
    {
        double systolic = 0, diastolic = 0, mean = 0, count = 0;
        foreach (var pressure in pressures)
        {
            systolic += pressure.Systolic;
            diastolic += pressure.Diastolic;
            mean += pressure.Mean;
            count++;
        }

        return new BloodPressure(systolic / count, diastolic / count, mean / count);
    }
}
