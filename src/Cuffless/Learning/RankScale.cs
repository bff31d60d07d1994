using System.Text.Json;
using Cuffless.Learning.Storage;

namespace Cuffless.Learning;

/// <summary>
/// Gives every feature about a normal distribution, by straight lines between its training quantiles. Skewed and
/// long-tailed features then count evenly in a distance.
/// </summary>
internal sealed class RankScale(float[] knots)
{
    private const int Knots = 11;

    /// <summary>The normal distribution from -2.5 to 2.5 in steps of a half.</summary>
    private static ReadOnlySpan<double> Shares =>
        [0.0062, 0.0228, 0.0668, 0.1587, 0.3085, 0.5, 0.6915, 0.8413, 0.9332, 0.9772, 0.9938];

    public static RankScale Fit(Matrix features)
    {
        var knots = new float[features.Columns * Knots];
        for (var column = 0; column < features.Columns; column++)
        {
            var known = Array.FindAll(features.Column(column), value => Math.Abs(value) < 1e30);
            Array.Sort(known);
            for (var knot = 0; knot < Knots && known.Length > 0; knot++)
                knots[(column * Knots) + knot] = (float)known[(int)Math.Round(Shares[knot] * (known.Length - 1))];
        }

        return new RankScale(knots);
    }

    public static RankScale Load(JsonElement json, int inputs) => new(json.Numbers<float>("quantiles", inputs * Knots));

    public void Save(Utf8JsonWriter writer) => writer.WriteNumbers<float>("quantiles", knots);

    /// <summary>Replaces each value by its score; a missing one stays missing.</summary>
    public void Apply(Span<double> row)
    {
        for (var column = 0; column < row.Length; column++)
        {
            var own = knots.AsSpan(column * Knots, Knots);
            var (value, passed) = (row[column], 0.0);
            for (var knot = 1; knot < Knots && value > own[knot - 1]; knot++)
                passed += value >= own[knot] ? 1 : (value - own[knot - 1]) / (own[knot] - own[knot - 1]);
            row[column] = double.IsNaN(value) ? value : (passed / 2) - 2.5;
        }
    }
}
