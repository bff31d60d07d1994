using MathNet.Numerics.Distributions;

namespace Cuffless.Learning.Trees;

/// <summary>
/// C4.5's pruning. A subtree gives way to a leaf, or to its own larger branch, where that does not raise the upper
/// confidence limit of its error.
/// </summary>
internal sealed class PessimisticPruner(GainRatioGrower grower, double confidence)
{
    /// <summary>The simpler tree wins unless it is worse by this many rows.</summary>
    private const double Margin = 0.1 + 1e-6;

    private readonly double _z = Normal.InvCDF(0, 1, 1 - confidence);

    /// <summary>Prunes a subtree for the rows that reach it, and returns its estimated errors.</summary>
    public double Prune(DecisionNode node, Span<int> rows)
    {
        node.Counts = grower.Count(rows);
        var asLeaf = Errors(node.Counts);
        if (node.Split is not { } split)
            return asLeaf;

        var left = grower.Partition(rows, split.Feature, split.Threshold);
        var asTree = Prune(split.Left, rows[..left]) + Prune(split.Right, rows[left..]);
        var larger = split.Left.Weight > split.Right.Weight ? split.Left : split.Right;
        var asBranch = Errors(larger, rows);
        if (asLeaf <= asTree + Margin && asLeaf <= asBranch + Margin)
        {
            node.Split = null;
            return asLeaf;
        }

        if (asBranch > asTree + Margin)
            return asTree;
        node.Split = larger.Split;
        return Prune(node, rows);
    }

    private double Errors(DecisionNode node, Span<int> rows)
    {
        if (node.Split is not { } split)
            return Errors(grower.Count(rows));
        var left = grower.Partition(rows, split.Feature, split.Threshold);
        return Errors(split.Left, rows[..left]) + Errors(split.Right, rows[left..]);
    }

    private double Errors(double[] counts) => UpperLimit(counts.Sum(), counts.Sum() - counts.Max());

    /// <summary>
    /// The upper limit of a binomial count: exact for no mistakes, else Wilson's with a continuity term.
    /// </summary>
    private double UpperLimit(double total, double mistakes)
    {
        if (mistakes < 1)
        {
            var none = total * (1 - Math.Pow(confidence, 1 / total));
            return mistakes <= 0 ? none : none + (mistakes * (UpperLimit(total, 1) - none));
        }

        if (mistakes + 0.5 >= total)
            return Math.Max(total, mistakes);
        double count = mistakes + 0.5, square = _z * _z;
        return total
            * (count + (square / 2) + (_z * Math.Sqrt((count * (1 - (count / total))) + (square / 4))))
            / (total + square);
    }
}
