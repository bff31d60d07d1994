using Cuffless.Learning.Measures;
using MathNet.Numerics;

namespace Cuffless.Evaluation.Papers;

/// <summary>One-way analysis of variance.</summary>
internal static class Anova
{
    /// <summary>F and its p-value. Empty samples are left out; both are NaN where nothing is left to compare.</summary>
    public static (double F, double P) Of(IEnumerable<double[]> samples)
    {
        var filled = samples
            .Where(sample => sample.Length > 0)
            .Select(sample => (Values: sample, Mean: sample.Average()))
            .ToArray();
        var overall = Descriptive.Mean(filled.SelectMany(sample => sample.Values));
        double between = filled.Length - 1, within = filled.Sum(sample => sample.Values.Length - 1);
        var f = filled.Sum(sample => sample.Values.Length * Math.Pow(sample.Mean - overall, 2)) / between
            / (filled.Sum(sample => sample.Values.Sum(value => Math.Pow(value - sample.Mean, 2))) / within);
        return between > 0 && within > 0 && double.IsFinite(f)
            ? (f, SpecialFunctions.BetaRegularized(within / 2, between / 2, within / (within + (between * f))))
            : (double.NaN, double.NaN);
    }
}
