using System.Runtime.CompilerServices;

namespace Cuffless.Learning.Trees;

/// <summary>A node of a C4.5 tree, with the weight of each class that reaches it. A leaf has no split.</summary>
internal sealed class DecisionNode(double[] counts)
{
    public double[] Counts { get; set; } = counts;

    public DecisionSplit? Split { get; set; }

    public double Weight => Counts.Sum();

    /// <summary>The weight that a leaf here would get wrong.</summary>
    public double Mistakes => Weight - Counts.Max();
}

internal sealed record DecisionSplit(int Feature, float Threshold, DecisionNode Left, DecisionNode Right);

/// <summary>
/// Grows an unpruned C4.5 tree. It counts the possible thresholds, so it needs exact values and not bins.
/// </summary>
internal sealed class GainRatioGrower
{
    /// <summary>Growing and pruning recurse, so the depth is bounded.</summary>
    private const int MaxDepth = 200;

    private const double Tiny = 1e-6;

    /// <summary>Weights are nearly always whole numbers, and logarithms would take most of the time.</summary>
    private static readonly double[] WholeBits = [0, .. Enumerable.Range(1, 16383).Select(n => n * Math.Log2(n))];

    private readonly int _classes;
    private readonly int _minLeaf;
    private readonly int[] _labels;
    private readonly double[] _weights;
    private readonly float[][] _sorted;
    private readonly float[][] _values;
    private readonly int[] _spare;

    // For each feature, the rows in rising order within each node's stretch.
    private readonly int[][] _rows;

    public GainRatioGrower(TrainingSet data, int classes, int minLeaf)
    {
        (_classes, _minLeaf, _labels, _weights) = (classes, minLeaf, data.Labels(classes), [.. data.Weights]);
        var features = data.Features.Columns;
        (Medians, _spare) = (new float[features], new int[data.Count]);
        (_sorted, _values, _rows) = (new float[features][], new float[features][], new int[features][]);
        for (var feature = 0; feature < features; feature++)
        {
            (_sorted[feature], _rows[feature]) = BinnedFeatures.Sort(data.Features, feature, out Medians[feature]);
            _values[feature] = new float[data.Count];
            for (var i = 0; i < data.Count; i++)
                _values[feature][_rows[feature][i]] = _sorted[feature][i];
        }
    }

    public float[] Medians { get; }

    public DecisionNode Grow() => Grow(0, _labels.Length, 0).Node;

    public double[] Count(ReadOnlySpan<int> rows)
    {
        var counts = new double[_classes];
        foreach (var row in rows)
            counts[_labels[row]] += _weights[row];
        return counts;
    }

    /// <summary>
    /// Moves the rows that go left to the front, keeping each side's order, and returns their number.
    /// </summary>
    public int Partition(Span<int> rows, int feature, float threshold)
    {
        var (values, left, right) = (_values[feature], 0, 0);
        foreach (var row in rows)
        {
            var goesLeft = values[row] <= threshold ? 1 : 0;
            rows[left] = _spare[right] = row;
            left += goesLeft;
            right += 1 - goesLeft;
        }

        _spare.AsSpan(0, right).CopyTo(rows[left..]);
        return left;
    }

    private (DecisionNode Node, double Mistakes) Grow(int start, int count, int depth)
    {
        var node = new DecisionNode(Count(_rows[0].AsSpan(start, count)));
        var mistakes = node.Mistakes;
        if (mistakes < Tiny || depth == MaxDepth || Choose(node, start, count) is not { } best)
            return (node, mistakes);

        var leftCount = 0;
        foreach (var rows in _rows)
            leftCount = Partition(rows.AsSpan(start, count), best.Feature, best.Threshold);
        var left = Grow(start, leftCount, depth + 1);
        var right = Grow(start + leftCount, count - leftCount, depth + 1);
        if (left.Mistakes + right.Mistakes >= mistakes - 1e-3)
            return (node, mistakes);
        node.Split = new DecisionSplit(best.Feature, best.Threshold, left.Node, right.Node);
        return (node, left.Mistakes + right.Mistakes);
    }

    /// <summary>The best gain ratio among the features whose gain is at least average.</summary>
    private Candidate? Choose(DecisionNode node, int start, int count)
    {
        List<Candidate> candidates = [];
        for (var feature = 0; feature < _rows.Length; feature++)
        {
            if (BestThreshold(feature, _rows[feature].AsSpan(start, count), node) is { } candidate)
                candidates.Add(candidate);
        }

        var enough = candidates.Count == 0 ? 0 : candidates.Average(candidate => candidate.Gain) - 1e-3;
        return candidates.Where(candidate => candidate.Gain >= enough).MaxBy(candidate => candidate.Ratio);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Candidate? BestThreshold(int feature, ReadOnlySpan<int> rows, DecisionNode node)
    {
        var (values, all, total) = (_values[feature], node.Counts, node.Weight);
        var least = Math.Max(_minLeaf, Math.Min(25, 0.1 * total / _classes)) - Tiny;
        if (rows.Length < 2 * least)
            return null;

        Span<double> left = stackalloc double[_classes];
        var before = Bits(total) - all.Sum(Bits);
        var (weight, bestWeight, bestAfter, bestAt, thresholds) = (0.0, 0.0, before, -1, 0);
        for (var i = 0; i < rows.Length - 1; i++)
        {
            left[_labels[rows[i]]] += _weights[rows[i]];
            weight += _weights[rows[i]];
            if (weight < least || total - weight < least || values[rows[i]] == values[rows[i + 1]])
                continue;
            thresholds++;
            var after = Bits(weight) + Bits(total - weight);
            for (var label = 0; label < left.Length; label++)
                after -= Bits(left[label]) + Bits(all[label] - left[label]);
            if (after < bestAfter - (Tiny * total))
                (bestAfter, bestWeight, bestAt) = (after, weight, i);
        }

        // Naming one threshold among many costs bits, which keeps numbers from beating everything by chance.
        var gain = (before - bestAfter - Math.Log2(thresholds)) / total;
        if (bestAt < 0 || gain < Tiny)
            return null;
        var splitBits = (Bits(total) - Bits(bestWeight) - Bits(total - bestWeight)) / total;
        return new Candidate(
            feature, SeenValue(feature, values[rows[bestAt]], values[rows[bestAt + 1]]), gain, gain / splitBits);
    }

    /// <summary>C4.5's threshold is the greatest training value that is not above the middle of the gap.</summary>
    private float SeenValue(int feature, float below, float above)
    {
        var middle = (below / 2) + (above / 2);
        var found = Array.BinarySearch(_sorted[feature], middle < above && middle >= below ? middle : below);
        return _sorted[feature][found >= 0 ? found : ~found - 1];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Bits(double weight)
    {
        var whole = double.ConvertToIntegerNative<int>(weight);
        return whole == weight && (uint)whole < WholeBits.Length ? WholeBits[whole]
            : weight > 0 ? weight * Math.Log2(weight)
            : 0;
    }

    private sealed record Candidate(int Feature, float Threshold, double Gain, double Ratio);
}
