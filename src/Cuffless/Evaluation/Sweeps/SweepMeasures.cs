using Cuffless.Learning.Measures;

namespace Cuffless.Evaluation.Sweeps;

/// <summary>
/// The 17 measures of a classifier in simjanoska2019, under that paper's names. Those of one class against the rest
/// are averaged by class size, as Weka does, and count 0 where they are undefined.
/// </summary>
internal static class SweepMeasures
{
    public static IReadOnlyList<string> Names { get; } =
    [
        "ACC",
        "KAPPA",
        "PRC",
        "ROC",
        "F",
        "COR",
        "PR",
        "RC",
        "RAE",
        "RRSE",
        "RMSE",
        "INF",
        "MAR",
        "MF",
        "LL",
        "MI",
        "PRS",
    ];

    public static IReadOnlyList<bool> Minimised { get; } = [.. Names.Select(name => name is "RAE" or "RRSE" or "RMSE")];

    /// <summary>The measures in the order of <see cref="Names"/>.</summary>
    /// <param name="actual">Each test row's true class.</param>
    /// <param name="probabilities">Each test row's predicted probabilities.</param>
    /// <param name="trainingCounts">
    /// The training rows in each class, whose shares are the relative errors' yardstick.
    /// </param>
    public static double[] Of(int[] actual, double[][] probabilities, int[] trainingCounts)
    {
        var classes = trainingCounts.Length;
        var predicted = Array.ConvertAll(probabilities, row => Array.IndexOf(row, row.Max()));
        var matrix = ConfusionMatrix.Of(actual, predicted, classes);
        ScoreCurve[] curves = [.. Enumerable.Range(0, classes).Select(c => new ScoreCurve(
            Array.ConvertAll(actual, label => label == c), Array.ConvertAll(probabilities, row => row[c])))];

        var priors = Array.ConvertAll(trainingCounts, count => (count + 1.0) / (trainingCounts.Sum() + classes));
        double Error(Func<int, double[]> guess, double power) =>
            actual
                .SelectMany(
                    (label, row) =>
                        guess(row).Select((share, c) => Math.Pow(Math.Abs(share - (c == label ? 1 : 0)), power)))
                .Average();
        var squared = Error(row => probabilities[row], 2);
        var logLikelihoodRatio = OverCells(matrix, (seen, expected) => seen > 0 ? seen * Math.Log(seen / expected) : 0);
        return
        [
            100 * matrix.Accuracy,
            double.IsFinite(matrix.Kappa) ? matrix.Kappa : 0,
            matrix.Weighted(c => curves[c].AveragePrecision() is >= 0 and var area ? area : 1),
            matrix.Weighted(c => curves[c].Auc() is >= 0 and var area ? area : 0.5),
            matrix.Weighted(matrix.F1),
            matrix.Weighted(c =>
                Math.Sign(Covariance(matrix, c)) * Math.Sqrt(Informedness(matrix, c) * Markedness(matrix, c))),
            matrix.Weighted(matrix.Precision),
            matrix.Weighted(matrix.Sensitivity),
            100 * Error(row => probabilities[row], 1) / Error(_ => priors, 1),
            100 * Math.Sqrt(squared / Error(_ => priors, 2)),
            Math.Sqrt(squared),
            matrix.Weighted(c => Informedness(matrix, c)),
            matrix.Weighted(c => Markedness(matrix, c)),
            matrix.Accuracy,
            logLikelihoodRatio,
            logLikelihoodRatio / matrix.Total,
            OverCells(matrix, (seen, expected) => expected > 0 ? (seen - expected) * (seen - expected) / expected : 0),
        ];
    }

    /// <summary>TP TN - FP FN.</summary>
    private static double Covariance(ConfusionMatrix matrix, int c) =>
        (matrix[c, c] * matrix.Total) - (matrix.Actual(c) * matrix.Predicted(c));

    /// <summary>Sensitivity plus specificity, less 1.</summary>
    private static double Informedness(ConfusionMatrix matrix, int c) =>
        Covariance(matrix, c) / (matrix.Actual(c) * (matrix.Total - matrix.Actual(c)));

    /// <summary>The positive plus the negative predictive value, less 1.</summary>
    private static double Markedness(ConfusionMatrix matrix, int c) =>
        Covariance(matrix, c) / (matrix.Predicted(c) * (matrix.Total - matrix.Predicted(c)));

    /// <summary>Sums a term of each cell's count, and of the count that independence would give it.</summary>
    private static double OverCells(ConfusionMatrix matrix, Func<double, double, double> term) =>
        matrix
            .Cells.Select(
                (seen, at) =>
                    term(
                        seen,
                        matrix.Actual(at / matrix.Classes) * matrix.Predicted(at % matrix.Classes) / matrix.Total))
            .Sum();
}
