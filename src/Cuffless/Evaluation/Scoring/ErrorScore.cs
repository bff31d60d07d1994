using Cuffless.Evaluation.Pairing;
using Cuffless.Learning.Measures;

namespace Cuffless.Evaluation.Scoring;

/// <summary>The errors of one pressure, by a method or by a baseline: pooled, and averaged by subject.</summary>
internal sealed class ErrorScore
{
    public ErrorScore(Sample sample, int part, Func<Pair, double> estimate)
    {
        double Error(Pair pair) => estimate(pair) - pair.Slot.Reference[part];

        var pooled = sample.Regression(pair => pair.Slot.Reference[part], estimate);
        Me = pooled(measures => measures.MeanError);
        Sd = pooled(measures => measures.Sd);
        Mae = pooled(measures => measures.Mae);
        Rmse = pooled(measures => measures.Rmse);
        R = pooled(measures => measures.R);
        Within = [.. Standards.BhsErrors.Select(limit =>
            sample.Pooled(pair => Standards.AtMost(Math.Abs(Error(pair)), limit) ? 100 : 0))];

        MaeOfSubjects = sample.SubjectMeans(pair => Math.Abs(Error(pair)));
        SubjectMae = sample.Bootstrap.Mean(MaeOfSubjects);
        SubjectMe = sample.Bootstrap.Mean(sample.SubjectMeans(Error));
        SubjectRmse = sample.Bootstrap.Mean(
            [.. sample.SubjectMeans(pair => Error(pair) * Error(pair)).Select(Math.Sqrt)]);

        // Repeats stay apart: a subject's mean over several models would be better than any one of them.
        SdOfSubjectMeans = Descriptive.Sd([.. sample.Pairs.GroupBy(pair => (pair.Slot.Subject, pair.Repeat))
            .Select(subject => subject.Average(Error))]);
    }

    public Measured Me { get; }

    public Measured Sd { get; }

    public Measured Mae { get; }

    public Measured Rmse { get; }

    public Measured R { get; }

    /// <summary>Per cent within 5, 10 and 15 mmHg.</summary>
    public IReadOnlyList<Measured> Within { get; }

    public double[] MaeOfSubjects { get; }

    public Measured SubjectMae { get; }

    public Measured SubjectMe { get; }

    public Measured SubjectRmse { get; }

    public double SdOfSubjectMeans { get; }

    public bool MeetsIsoCriterion1 => Standards.MeetsIsoCriterion1(Me.Value, Sd.Value);

    public bool MeetsIsoCriterion2 => Standards.MeetsIsoCriterion2(Me.Value, SdOfSubjectMeans);

    public string Bhs => Standards.BhsGrade(Within[0].Value, Within[1].Value, Within[2].Value);

    public string Ieee1708 => Standards.IeeeGrade(Mae.Value);
}
