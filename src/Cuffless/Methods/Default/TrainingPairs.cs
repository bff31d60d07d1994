using Cuffless.Features;
using Cuffless.Features.Default;
using Cuffless.Learning;

namespace Cuffless.Methods.Default;

/// <summary>One time in a person taken as a cuff reading, and how their pressure differed at another.</summary>
internal readonly record struct TrainingPair(Change Change, BloodPressure Difference, double Weight);

/// <summary>
/// Draws pairs of times from each subject, within a record and between records, as a follower would see them.
/// </summary>
internal static class TrainingPairs
{
    private const int MostPairs = 12_000;
    private const int FewestOfSubject = 8;

    public static List<TrainingPair> Of(IReadOnlyList<TrainingRow> rows, int seed)
    {
        var subjects = Stretches
            .Of(rows, 10)
            .GroupBy(row => row.Subject)
            .Select(own => own.ToList())
            .Where(own => own.Count > 1)
            .ToList();
        var pairs = new List<TrainingPair>();
        var random = new SeededRandom(seed);
        foreach (var own in subjects)
        {
            // One reading for all of a person's records says nothing about change.
            if (own.TrueForAll(row => row.Reference == own[0].Reference))
                continue;
            var count = Math.Min(4 * own.Count, Math.Max(FewestOfSubject, MostPairs / subjects.Count));
            var worth = Math.Clamp(Math.Min(60.0 / subjects.Count, own.Count / 10.0), 1, 60);
            Draw(own, count, worth / count, random, pairs);
        }

        return pairs;
    }

    private static void Draw(
        List<TrainingRow> rows, int count, double weight, SeededRandom random, List<TrainingPair> pairs)
    {
        int[] targets = [.. Enumerable.Range(0, count).Select(_ => 1 + random.Next(rows.Count - 1)).Order()];
        FeatureMean now = null!, lately = null!;
        var means = new Dictionary<(int, int), TrainingRow>();
        TrainingRow MeanOf((int First, int End) range) =>
            means.TryGetValue(range, out var known)
                ? known
                : means[range] = Stretches.Mean(rows, range.First, range.End);

        var (next, recordStart) = (0, 0);
        for (var i = 0; i < rows.Count && next < count; i++)
        {
            if (i == 0 || rows[i].Record != rows[i - 1].Record)
                (now, lately, recordStart) = (new(Change.NowSeconds), new(Change.LatelySeconds), i);
            now.Add(rows[i].Observation);
            lately.Add(rows[i].Observation);
            for (; next < count && targets[next] == i; next++)
            {
                // Any other record will do, but in the same one the reading comes first.
                var cuff = random.Next(rows.Count);
                cuff = cuff >= i && rows[cuff].Record == rows[i].Record ? random.Next(i) : cuff;
                var isSameRecord = cuff >= recordStart && cuff < i;
                var then = MeanOf(Near(rows, cuff, 12, isSameRecord ? i - 1 : int.MaxValue));
                var around = MeanOf(Near(rows, cuff, Anchor.ContextSeconds, isSameRecord ? i : int.MaxValue));
                double[] current = [.. now.Values], recent = [.. lately.Values];
                if (
                    !isSameRecord
                    && Math.Abs(current[DefaultFeatures.Pat] - then.Observation.Features[DefaultFeatures.Pat])
                        > Change.LargestPatChange)
                    current[DefaultFeatures.Pat] = recent[DefaultFeatures.Pat] = double.NaN;
                var (truth, reading) = (rows[i].Reference, then.Reference);
                pairs.Add(
                    new TrainingPair(
                        new Change(current, recent, then.Observation.Features, around.Observation.Features),
                        new(
                            truth.Systolic - reading.Systolic,
                            truth.Diastolic - reading.Diastolic,
                            truth.Mean - reading.Mean),
                        weight));
            }
        }
    }

    /// <summary>The rows of the same record that lie within some seconds of one, up to a last row.</summary>
    private static (int, int) Near(List<TrainingRow> rows, int centre, double seconds, int last)
    {
        bool IsNear(int row) => row >= 0 && row < rows.Count && row <= last && rows[row].Record == rows[centre].Record
            && Math.Abs(rows[row].Observation.Middle - rows[centre].Observation.Middle) <= seconds;

        var (first, end) = (centre, centre + 1);
        while (IsNear(first - 1))
            first--;
        while (IsNear(end))
            end++;
        return (first, end);
    }
}
