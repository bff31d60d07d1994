using Cuffless.Evaluation.Pairing;
using Cuffless.Learning.Measures;

namespace Cuffless.Evaluation.Scoring;

/// <summary>How much the subject-averaged loss grows when one feature is shuffled: MAE in mmHg, or misses.</summary>
internal sealed record FeatureImportance(string Feature, IReadOnlyList<Measured> Growth);

/// <summary>Everything that is measured of one method. It needs at least one scored pair.</summary>
internal sealed class MethodScore
{
    private readonly Lazy<CategoryScore> _categories;

    public MethodScore(MethodRun run, int seed)
    {
        Run = run;
        Sample = new Sample(run.Pairs.Where(pair => pair.Scored), seed);
        Pressures = Sample.Pairs.All(pair => pair.Estimate.Pressure is not null)
            ? [.. Enumerable.Range(0, 3).Select(part => new PressureScore(Sample, part, run.Baselines))]
            : [];
        _categories = new(() => new CategoryScore(Sample, run.Classes, run.Baselines));

        var all = new Sample(run.Pairs, seed);
        AllSubjects = all.Subjects.Count;
        Coverage = all.Bootstrap.Ratio(
            [.. all.Subjects.Select(pairs => Readings(pairs.Where(pair => pair.Answered)))],
            [.. all.Subjects.Select(pairs => Readings(pairs))]);
        Refusals = [.. run.Pairs.Where(pair => !pair.Answered).DistinctBy(pair => pair.Slot)
            .GroupBy(pair => pair.Estimate.Reason is "" ? "no reason given" : pair.Estimate.Reason)
            .Select(reason => (reason.Key, Count: reason.Sum(pair => pair.Slot.Readings.Count)))
            .OrderByDescending(reason => reason.Count)];
    }

    public MethodRun Run { get; }

    public string Method => Run.Method;

    /// <summary>The scored pairs.</summary>
    public Sample Sample { get; }

    public int Subjects => Sample.Subjects.Count;

    /// <summary>Including those who got no estimate.</summary>
    public int AllSubjects { get; }

    public bool LargeEnough => Standards.LargeEnough(Subjects, Sample.Windows);

    /// <summary>The share, from 0 to 1, of the reference readings that got an estimate.</summary>
    public Measured Coverage { get; }

    /// <summary>How many reference readings got no estimate for each reason, the commonest first.</summary>
    public IReadOnlyList<(string Reason, int Count)> Refusals { get; }

    /// <summary>SBP, DBP and MAP; empty for a method that only classifies.</summary>
    public IReadOnlyList<PressureScore> Pressures { get; }

    public CategoryScore Categories => _categories.Value;

    /// <summary>The most important first; empty where it was not measured.</summary>
    public IReadOnlyList<FeatureImportance> Importance { get; set; } = [];

    /// <summary>
    /// The paired difference of subject-averaged MAE; unknown unless both estimate the same subjects.
    /// </summary>
    public Measured Minus(MethodScore other, int part) =>
        other != this && Pressures.Count > 0 && other.Pressures.Count > 0
        && Sample.Windows == other.Sample.Windows && Subjects == other.Subjects
            ? Sample.Difference(Pressures[part].Errors.MaeOfSubjects, other.Pressures[part].Errors.MaeOfSubjects)
            : Measured.Unknown;

    private static double Readings(IEnumerable<Pair> pairs) => pairs
        .SelectMany(pair => pair.Slot.Readings.Select(reading => (pair.Repeat, pair.Slot.Record, reading)))
        .Distinct().Sum(one => one.Record.ReadingsAreBeats ? one.reading.End - one.reading.Start : 1);
}
