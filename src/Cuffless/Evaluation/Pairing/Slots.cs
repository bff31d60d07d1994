using Cuffless.Signals;

namespace Cuffless.Evaluation.Pairing;

/// <summary>Decides on which stretches of a record the estimates meet the reference.</summary>
internal static class Slots
{
    /// <summary>
    /// A slot for each window that is longer than the readings that it contains, and one for each other reading.
    /// </summary>
    public static List<Slot> Of(StudyRecord record, IEnumerable<(double Start, double End)> windows, Timeline timeline)
    {
        var readings = record.Readings;
        var starts = readings.Select(reading => reading.Start).ToArray();
        var taken = new bool[readings.Count];
        var slots = new List<Slot?>();
        foreach (var (start, end) in windows)
        {
            var inside = new List<Reading>();
            for (var i = FirstFrom(starts, start - Slot.Tolerance); i < starts.Length && starts[i] < end; i++)
            {
                var reading = readings[i];
                if (reading.End > end + Slot.Tolerance || reading.End - reading.Start > end - start - Slot.Tolerance)
                    continue;
                inside.Add(reading);
                taken[i] = true;
            }

            if (inside.Count > 0)
                slots.Add(timeline.Place(record, start, end, inside));
        }

        slots.AddRange(readings.Where((_, i) => !taken[i])
            .Select(reading => timeline.Place(record, reading.Start, reading.End, [reading])));
        return [.. slots.OfType<Slot>().OrderBy(slot => slot.Start)];
    }

    /// <summary>The place of the first sorted value that is at least the limit.</summary>
    public static int FirstFrom(double[] sorted, double limit)
    {
        var (low, high) = (0, sorted.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = sorted[middle] < limit ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
