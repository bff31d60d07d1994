namespace Cuffless.Evaluation.Pairing;

/// <summary>All pairs of one method. The first baseline is the one that it has to beat.</summary>
internal sealed record MethodRun(
    string Method, ClassSet Classes, IReadOnlyList<Baseline> Baselines, IReadOnlyList<Pair> Pairs)
{
    /// <summary>Refusing hard slots must not win a comparison, so all methods are scored where all answered.</summary>
    public static List<MethodRun> OnSameSlots(IReadOnlyList<MethodRun> runs)
    {
        var refused = runs.SelectMany(run => run.Pairs).Where(pair => !pair.Answered)
            .Select(pair => (pair.Slot, pair.Repeat)).ToHashSet();
        Pair Mark(Pair pair) =>
            pair with { RefusedByAnother = pair.Answered && refused.Contains((pair.Slot, pair.Repeat)) };
        return [.. runs.Select(run => run with { Pairs = [.. run.Pairs.Select(Mark)] })];
    }

    /// <summary>One pair a subject and repeat, of the mean estimate and the mean reference where it answered.</summary>
    public MethodRun AveragedBySubject()
    {
        var slots = new Dictionary<(string, BloodPressure), Slot>();
        Pair Average(List<Pair> all)
        {
            var pairs = all.Exists(pair => pair.Scored) ? all.FindAll(pair => pair.Scored) : all;
            var (first, last) = (pairs[0], pairs.FindLast(pair => pair.Slot.Record == pairs[0].Slot.Record)!);
            var (start, end) = (first.Slot.Start, last.Slot.End);
            var reference = BloodPressure.Average(pairs.Select(pair => pair.Slot.Reference));

            // Repeats share the slot, so that it counts once towards the size of the sample.
            slots.TryAdd(
                (first.Slot.Subject, reference), new(first.Slot.Record, start, end, [new(start, end, reference)]));
            var estimate = EstimateSeries.Merge([.. pairs.Select(pair => pair.Estimate)], Classes.Scheme);
            return first with
            {
                Slot = slots[(first.Slot.Subject, reference)],
                Estimate = estimate with { StartSeconds = start, EndSeconds = end },
                RefusedByAnother = !first.Scored && estimate.Quality != Quality.Unusable,
                Baselines = [.. first.Baselines.Select((guess, b) =>
                    guess with { Pressure = BloodPressure.Average(pairs.Select(pair => pair.Baselines[b].Pressure)) })],
            };
        }

        var averaged = Pairs.GroupBy(pair => (pair.Repeat, pair.Slot.Subject)).Select(subject => Average([.. subject]));
        return this with { Pairs = [.. averaged.Where(pair => Classes.ClassOf(pair.Slot.Reference) >= 0)] };
    }
}
