namespace Cuffless.Learning.Trees;

/// <summary>
/// Features as one byte each: the number of a quantile bin. A feature with at most 256 values gets a bin for each, so
/// its splits are exact. Missing values count as the median.
/// </summary>
internal sealed class BinnedFeatures
{
    public const int MostBins = 256;

    public BinnedFeatures(Matrix features, FitOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(features.Columns, Predictors.MostInputs);
        Medians = new float[features.Columns];
        (Bins, Lows, Highs) = (new byte[Count][], new float[Count][], new float[Count][]);
        options.For(Count, column => Bin(column, Sort(features, column, out Medians[column])));
    }

    public int Count => Medians.Length;

    public float[] Medians { get; }

    /// <summary>For each feature, each row's bin.</summary>
    public byte[][] Bins { get; }

    /// <summary>For each feature, the least value in each bin.</summary>
    public float[][] Lows { get; }

    /// <summary>For each feature, the greatest value in each bin.</summary>
    public float[][] Highs { get; }

    /// <summary>A feature's values in rising order with their rows, after its median has filled the gaps.</summary>
    public static (float[] Values, int[] Rows) Sort(Matrix features, int column, out float median)
    {
        var values = Array.ConvertAll(features.Column(column), value => (float)value);
        if (!Array.TrueForAll(values, float.IsFinite))
        {
            var known = Array.FindAll(values, float.IsFinite);
            Array.Sort(known);
            var fill = known.Length == 0 ? 0 : known[known.Length / 2];
            values = Array.ConvertAll(values, value => float.IsFinite(value) ? value : fill);
        }

        var rows = Enumerable.Range(0, values.Length).ToArray();
        Array.Sort(values, rows);
        median = values[values.Length / 2];
        return (values, rows);
    }

    /// <summary>The value halfway across the gap between two bins. It and everything below go left.</summary>
    public float Threshold(int feature, int leftBin, int rightBin)
    {
        var (below, above) = (Highs[feature][leftBin], Lows[feature][rightBin]);
        var middle = (below / 2) + (above / 2);
        return middle < above && middle >= below ? middle : below;
    }

    private void Bin(int column, (float[] Values, int[] Rows) sorted)
    {
        var (values, rows) = sorted;
        var distinctLeft = 1;
        for (var i = 1; i < values.Length; i++)
            distinctLeft += values[i] > values[i - 1] ? 1 : 0;

        List<float> lows = [], highs = [];
        var bins = new byte[values.Length];
        for (var start = 0; start < values.Length;)
        {
            var binsLeft = MostBins - lows.Count;
            var end = start + (distinctLeft <= binsLeft ? 1 : (values.Length - start + binsLeft - 1) / binsLeft);
            while (end < values.Length && values[end] == values[end - 1])
                end++;
            for (var i = start; i < end; i++)
            {
                bins[rows[i]] = (byte)lows.Count;
                distinctLeft -= i == start || values[i] > values[i - 1] ? 1 : 0;
            }

            lows.Add(values[start]);
            highs.Add(values[end - 1]);
            start = end;
        }

        (Bins[column], Lows[column], Highs[column]) = (bins, [.. lows], [.. highs]);
    }
}
