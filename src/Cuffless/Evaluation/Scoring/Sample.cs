using Cuffless.Evaluation.Pairing;
using Cuffless.Learning.Measures;

namespace Cuffless.Evaluation.Scoring;

/// <summary>Pairs by subject, with the bootstrap that all their measures share.</summary>
internal sealed class Sample
{
    public Sample(IEnumerable<Pair> pairs, int seed)
    {
        Subjects = [.. pairs.GroupBy(pair => pair.Slot.Subject)
            .OrderBy(subject => subject.Key, StringComparer.Ordinal).Select(subject => subject.ToArray())];
        Bootstrap = new GroupBootstrap(Subjects.Count, seed);
        Windows = Pairs.DistinctBy(pair => pair.Slot).Count();
        Seed = seed;
    }

    public IReadOnlyList<Pair[]> Subjects { get; }

    public IEnumerable<Pair> Pairs => Subjects.SelectMany(subject => subject);

    /// <summary>The number of slots. One that was tested in several repeats counts once.</summary>
    public int Windows { get; }

    public GroupBootstrap Bootstrap { get; }

    public int Seed { get; }

    public double[] SubjectMeans(Func<Pair, double> value) => [.. Subjects.Select(subject => subject.Average(value))];

    /// <summary>The mean of a value over all pairs.</summary>
    public Measured Pooled(Func<Pair, double> value) => Bootstrap.Ratio(
        [.. Subjects.Select(subject => subject.Sum(value))], [.. Subjects.Select(subject => (double)subject.Length)]);

    public Func<Func<RegressionMeasures, double>, Measured> Regression(
        Func<Pair, double> truth, Func<Pair, double> estimate) => Bootstrap.Pool(
        [.. Subjects.Select(
            pairs => RegressionMeasures.Of([.. pairs.Select(truth)], [.. pairs.Select(estimate)]).Sums)],
        sums => new RegressionMeasures(sums));

    /// <summary>The paired difference of two values that are each given for every subject.</summary>
    public Measured Difference(double[] first, double[] second) =>
        Bootstrap.Mean([.. first.Zip(second, (a, b) => Math.Abs(a - b) < 1e-9 ? 0 : a - b)]);
}
