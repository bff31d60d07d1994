using Cuffless.Evaluation.Pairing;
using Cuffless.Learning.Measures;
using static System.FormattableString;

namespace Cuffless.Evaluation.Scoring;

/// <summary>The pooled errors of the pairs in one band, which includes its lower limit.</summary>
internal sealed record Band(
    string Label, int Subjects, int Windows, double Me, double Sd, Measured Mae, double BaselineMae);

/// <summary>The errors in bands of some quantity. <c>Key</c> names it in files.</summary>
internal sealed record Breakdown(string Key, string Quantity, string Unit, IReadOnlyList<Band> Bands)
{
    public const string ByChange = "by_change";

    private const string ByRange = "by_range";
    private const string ByTime = "by_time";

    private static readonly double[][] RangeLimits = [[100, 120, 140, 160], [60, 70, 80, 90], [70, 85, 100, 115]];
    private static readonly double[][] ChangeLimits = [[-30, -15, -5, 5, 15, 30], [-20, -10, -3, 3, 10, 20]];
    private static readonly double[] MinuteLimits = [1, 5, 15, 60, 360, 1440];

    public static IReadOnlyList<string> Keys { get; } = [ByRange, ByChange, ByTime];

    public static List<Breakdown> All(Sample sample, int part)
    {
        Breakdown By(string key, string quantity, string unit, double[] limits, Func<Slot, double> value) => new(
            key, quantity, unit,
        [
            .. sample.Pairs.GroupBy(pair => limits.Count(limit => Standards.AtMost(limit, value(pair.Slot))))
                .OrderBy(band => band.Key)
                .Select(band => Measure(Label(limits, band.Key), new Sample(band, sample.Seed), part)),
        ]);

        List<Breakdown> all =
            [By(ByRange, "reference pressure", "mmHg", RangeLimits[part], slot => slot.Reference[part])];
        if (sample.Pairs.All(pair => pair.Slot.Cuff is not null))
        {
            all.Add(By(ByChange, "change since the cuff reading", "mmHg", ChangeLimits[Math.Min(part, 1)],
                slot => slot.Reference[part] - slot.Cuff!.Value[part]));
            all.Add(By(ByTime, "time since the cuff reading", "Minutes", MinuteLimits,
                slot => slot.SecondsSinceCuff / 60));
        }

        return all;
    }

    private static string Label(double[] limits, int band) =>
        band == 0 ? Invariant($"under {limits[0]}")
        : band == limits.Length ? Invariant($"{limits[^1]} or more")
        : Invariant($"{limits[band - 1]} to {limits[band]}");

    private static Band Measure(string label, Sample band, int part)
    {
        var errors = band.Pairs.Select(pair => pair.Error(part)).ToList();
        var baselineMae = Descriptive.Mean(band.Pairs.Where(pair => pair.Baselines.Count > 0)
            .Select(pair => Math.Abs(pair.Baselines[0].Pressure[part] - pair.Slot.Reference[part])));
        return new Band(label, band.Subjects.Count, band.Windows, errors.Average(), Descriptive.Sd(errors),
            band.Pooled(pair => Math.Abs(pair.Error(part))), baselineMae);
    }
}
