using Cuffless.Evaluation.Pairing;
using Cuffless.Learning.Measures;

namespace Cuffless.Evaluation.Scoring;

/// <summary>A baseline's errors, and the method's subject-averaged MAE over and minus the baseline's.</summary>
internal sealed record BaselineScore(Baseline Baseline, ErrorScore Errors, Measured Ratio, Measured Difference);

/// <summary>Everything that is measured of SBP, DBP or MAP.</summary>
internal sealed class PressureScore
{
    public PressureScore(Sample sample, int part, IReadOnlyList<Baseline> baselines)
    {
        Part = part;
        Errors = new ErrorScore(sample, part, pair => pair.Estimated(part));
        Baselines = [.. baselines.Select((baseline, b) =>
        {
            var errors = new ErrorScore(sample, part, pair => pair.Baselines[b].Pressure[part]);
            return new BaselineScore(
                baseline, errors, sample.Bootstrap.Ratio(Errors.MaeOfSubjects, errors.MaeOfSubjects),
                sample.Difference(Errors.MaeOfSubjects, errors.MaeOfSubjects));
        })];
        Agreement = Agreement.Of([.. sample.Subjects.Select(pairs => Array.ConvertAll(pairs, p => p.Error(part)))]);

        double[] CountBySubject(Func<Pair, PressureInterval, bool> counts) => [.. sample.Subjects.Select(pairs =>
            (double)pairs.Count(pair => Interval(pair) is { } interval && counts(pair, interval)))];
        IntervalsHold = sample.Bootstrap.Ratio(
            CountBySubject((pair, interval) => Standards.AtMost(interval.Low, pair.Slot.Reference[part])
                && Standards.AtMost(pair.Slot.Reference[part], interval.High)),
            CountBySubject((_, _) => true));
        IntervalWidth = sample.Pairs.Select(Interval).Average(interval => interval?.High - interval?.Low) ?? double.NaN;

        var changes = sample.Subjects.Select(ChangesOf).ToList();
        Changes = [.. changes.SelectMany(subject => subject)];
        ChangeR = sample.Bootstrap.Pool(
            [.. changes.Select(subject => RegressionMeasures.Of(
                [.. subject.Select(change => change.Reference)], [.. subject.Select(change => change.Estimate)]).Sums)],
            sums => new RegressionMeasures(sums))(measures => measures.R);
        Breakdowns = Breakdown.All(sample, part);
    }

    public int Part { get; }

    public string Name => Pressures.Names[Part];

    public ErrorScore Errors { get; }

    public IReadOnlyList<BaselineScore> Baselines { get; }

    /// <summary>The baseline to beat; null where a single uncalibrated subject allows none.</summary>
    public BaselineScore? Baseline => Baselines is [var first, ..] ? first : null;

    /// <summary>The subject-averaged MAE over the baseline's.</summary>
    public Measured Ratio => Baseline?.Ratio ?? Measured.Unknown;

    public Agreement Agreement { get; }

    /// <summary>The share, from 0 to 1, of the prediction intervals that hold the reference.</summary>
    public Measured IntervalsHold { get; }

    public double IntervalWidth { get; }

    /// <summary>Changes since the cuff reading or, without one, about each subject's own means.</summary>
    public IReadOnlyList<(double Reference, double Estimate)> Changes { get; }

    /// <summary>The correlation of those changes, which the differences between people cannot inflate.</summary>
    public Measured ChangeR { get; }

    public IReadOnlyList<Breakdown> Breakdowns { get; }

    public PressureInterval? Interval(Pair pair) =>
        Part switch { 0 => pair.Estimate.SystolicInterval, 1 => pair.Estimate.DiastolicInterval, _ => null };

    private List<(double Reference, double Estimate)> ChangesOf(Pair[] subject) =>
    [
        .. subject.GroupBy(pair => pair.Repeat).SelectMany(pairs =>
        {
            var reference = pairs.Average(pair => pair.Slot.Reference[Part]);
            var estimate = pairs.Average(pair => pair.Estimated(Part));
            return pairs.Select(pair => (
                Math.Round(pair.Slot.Reference[Part] - (pair.Slot.Cuff?[Part] ?? reference), 9),
                Math.Round(pair.Estimated(Part) - (pair.Slot.Cuff?[Part] ?? estimate), 9)));
        }),
    ];
}
