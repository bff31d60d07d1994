using Cuffless.Features;

namespace Cuffless.Methods.Default;

/// <summary>Joins neighbouring training rows, which say much the same, into fewer and less noisy ones.</summary>
internal static class Stretches
{
    private const double LargestMove = 12;

    /// <summary>
    /// Each stretch lasts up to <paramref name="seconds"/>, and ends sooner where the pressure moves.
    /// </summary>
    public static List<TrainingRow> Of(IReadOnlyList<TrainingRow> rows, double seconds)
    {
        var joined = new List<TrainingRow>();
        for (int first = 0, next; first < rows.Count; first = next)
        {
            var head = rows[first];
            for (next = first + 1; next < rows.Count; next++)
            {
                var (subject, record, observation, reference) = rows[next];
                var lasted = observation.End - head.Observation.Start;
                if (subject != head.Subject || record != head.Record || lasted > seconds + 1e-6 || lasted < 0
                    || (lasted > 10 && Math.Abs(reference.Systolic - head.Reference.Systolic) > LargestMove))
                {
                    break;
                }
            }

            joined.Add(next == first + 1 ? head : Mean(rows, first, next));
        }

        return joined;
    }

    public static TrainingRow Mean(IReadOnlyList<TrainingRow> rows, int first, int end)
    {
        var (head, last) = (rows[first], rows[end - 1].Observation);
        var mean = new FeatureMean(double.PositiveInfinity);
        var (signals, systolic, diastolic, average, count) = (SignalSet.None, 0.0, 0.0, 0.0, end - first);
        for (var i = first; i < end; i++)
        {
            var (_, _, observation, reference) = rows[i];
            mean.Add(observation);
            signals |= observation.Signals;
            (systolic, diastolic, average) = (
                systolic + reference.Systolic, diastolic + reference.Diastolic, average + reference.Mean);
        }

        var whole = head.Observation with { End = last.End, Features = mean.Values, Signals = signals };
        return head with { Observation = whole, Reference = new(systolic / count, diastolic / count, average / count) };
    }
}
