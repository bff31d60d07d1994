namespace Cuffless.Learning.Measures;

/// <summary>
/// The errors (estimate minus truth) of numeric estimates. They are kept as sums, which add over groups, so that a
/// bootstrap need not visit the rows again. What is undefined is NaN.
/// </summary>
internal sealed class RegressionMeasures(double[] sums)
{
    private enum Sum { Count, Error, Absolute, Square, Truth, TruthSquare, Estimate, EstimateSquare, Product }

    public double[] Sums => sums;

    public double Count => this[Sum.Count];

    public double MeanError => this[Sum.Error] / Count;

    /// <summary>The standard deviation of the errors, which divides by n - 1.</summary>
    public double Sd => Count < 2 ? double.NaN : Math.Sqrt(Spread(Sum.Error, Sum.Square) / (Count - 1));

    public double Mae => this[Sum.Absolute] / Count;

    public double Rmse => Math.Sqrt(this[Sum.Square] / Count);

    /// <summary>Pearson's correlation; undefined where either side is constant.</summary>
    public double R
    {
        get
        {
            var scale = Math.Sqrt(Spread(Sum.Truth, Sum.TruthSquare) * Spread(Sum.Estimate, Sum.EstimateSquare));
            var covariation = this[Sum.Product] - (this[Sum.Truth] * this[Sum.Estimate] / Count);
            return scale > 0 ? Math.Clamp(covariation / scale, -1, 1) : double.NaN;
        }
    }

    private double this[Sum sum] => sums[(int)sum];

    public static RegressionMeasures Of(ReadOnlySpan<double> truths, ReadOnlySpan<double> estimates)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(estimates.Length, truths.Length);
        var sums = new double[(int)Sum.Product + 1];
        for (var row = 0; row < truths.Length; row++)
        {
            var (truth, estimate) = (truths[row], estimates[row]);
            var error = estimate - truth;
            sums[(int)Sum.Count]++;
            sums[(int)Sum.Error] += error;
            sums[(int)Sum.Absolute] += Math.Abs(error);
            sums[(int)Sum.Square] += error * error;
            sums[(int)Sum.Truth] += truth;
            sums[(int)Sum.TruthSquare] += truth * truth;
            sums[(int)Sum.Estimate] += estimate;
            sums[(int)Sum.EstimateSquare] += estimate * estimate;
            sums[(int)Sum.Product] += truth * estimate;
        }

        return new RegressionMeasures(sums);
    }

    /// <summary>The sum of squares about the mean. What is only rounding residue counts as none.</summary>
    private double Spread(Sum values, Sum squares)
    {
        var spread = this[squares] - (this[values] * this[values] / Count);
        return spread > 1e-11 * this[squares] ? spread : 0;
    }
}
