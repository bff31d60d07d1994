namespace Cuffless.Learning.Measures;

/// <summary>
/// Counts of true class (row) against predicted class (column), with classes numbered from 0. A measure whose
/// denominator is zero is NaN, and the averages pass over such classes.
/// </summary>
internal sealed class ConfusionMatrix(double[] cells)
{
    /// <summary>The counts, row by row.</summary>
    public double[] Cells => cells;

    public int Classes { get; } = (int)Math.Round(Math.Sqrt(cells.Length));

    public double Total { get; } = cells.Sum();

    public double Accuracy => OverClasses(c => this[c, c]) / Total;

    /// <summary>Cohen's kappa: agreement beyond what the class shares give by chance.</summary>
    public double Kappa
    {
        get
        {
            var chance = OverClasses(c => Actual(c) * Predicted(c)) / (Total * Total);
            return (Accuracy - chance) / (1 - chance);
        }
    }

    public double this[int actual, int predicted] => cells[(actual * Classes) + predicted];

    public static ConfusionMatrix Of(ReadOnlySpan<int> actual, ReadOnlySpan<int> predicted, int classes)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(predicted.Length, actual.Length);
        var cells = new double[classes * classes];
        for (var row = 0; row < actual.Length; row++)
            cells[(actual[row] * classes) + predicted[row]]++;
        return new ConfusionMatrix(cells);
    }

    /// <summary>How many rows truly are of the class.</summary>
    public double Actual(int c) => OverClasses(other => this[c, other]);

    public double Predicted(int c) => OverClasses(other => this[other, c]);

    /// <summary>Also called recall, or the true positive rate.</summary>
    public double Sensitivity(int c) => this[c, c] / Actual(c);

    public double Specificity(int c) => 1 - ((Predicted(c) - this[c, c]) / (Total - Actual(c)));

    public double Precision(int c) => this[c, c] / Predicted(c);

    public double F1(int c) => 2 * this[c, c] / (Actual(c) + Predicted(c));

    /// <summary>The plain mean of a measure over the classes.</summary>
    public double Macro(Func<int, double> measure) =>
        Descriptive.Mean(Enumerable.Range(0, Classes).Select(measure).Where(double.IsFinite));

    /// <summary>The mean weighted by the classes' true sizes. As in scikit-learn, the undefined counts as 0.</summary>
    public double Weighted(Func<int, double> measure) =>
        OverClasses(c => measure(c) is var value && double.IsFinite(value) ? Actual(c) * value : 0) / Total;

    private double OverClasses(Func<int, double> term) => Enumerable.Range(0, Classes).Sum(term);
}
