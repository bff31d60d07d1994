namespace Cuffless.Learning.Trees;

/// <summary>When a tree stops growing, and how it looks for splits.</summary>
internal sealed record TreeShape(int FeaturesPerSplit, int MinLeaf, int MaxDepth)
{
    /// <summary>One threshold is drawn for each feature, instead of searching for the best.</summary>
    public bool RandomThresholds { get; init; }

    /// <summary>Added to a leaf's weight, which shrinks its value towards 0.</summary>
    public double LeafPenalty { get; init; }

    /// <summary>Multiplies every leaf's value.</summary>
    public double LeafFactor { get; init; } = 1;
}

/// <summary>
/// Grows the trees of every forest and booster. Each row adds an amount to one output: its weighted target in a
/// regression, or its weight to its class. The best split has the greatest sum of squared totals over weight, which is
/// least squares for the one and the Gini index for the other.
/// </summary>
internal sealed class TreeGrower(BinnedFeatures features, TreeShape shape, int outputs, SeededRandom random)
{
    private readonly Histogram _histogram = new(outputs, shape.MinLeaf, shape.LeafPenalty);
    private readonly int[] _order = [.. Enumerable.Range(0, features.Count)];

    /// <summary>Grows one tree, and reorders the examples while doing so.</summary>
    public TreeList Grow(Example[] examples)
    {
        var tree = new TreeList();
        var spare = new Example[examples.Length];
        var pending = new Stack<(int Start, int Count, int Depth)>([(0, examples.Length, 0)]);
        while (pending.TryPop(out var node))
        {
            var part = examples.AsSpan(node.Start, node.Count);
            var mixed = _histogram.Total(part);
            var (feature, cut) = mixed && node.Depth < shape.MaxDepth && node.Count >= 2L * shape.MinLeaf
                ? BestSplit(part)
                : (-1, default);
            if (feature < 0)
            {
                tree.AddLeaf(_histogram.Sums, shape.LeafFactor / (_histogram.Weight + shape.LeafPenalty));
                continue;
            }

            tree.AddSplit(feature, features.Threshold(feature, cut.LeftBin, cut.RightBin));
            var left = Partition(part, features.Bins[feature], cut.LeftBin, spare);
            pending.Push((node.Start + left, node.Count - left, node.Depth + 1));
            pending.Push((node.Start, left, node.Depth + 1));
        }

        return tree;
    }

    private (int Feature, Cut Cut) BestSplit(ReadOnlySpan<Example> examples)
    {
        var best = (Feature: -1, Cut: Cut.None);
        for (int drawn = 0, tried = 0; drawn < _order.Length && tried < shape.FeaturesPerSplit; drawn++)
        {
            var other = drawn + random.Next(_order.Length - drawn);
            var feature = _order[other];
            (_order[other], _order[drawn]) = (_order[drawn], feature);

            // A feature that is constant here does not use up a try.
            var (cut, varies) = shape.RandomThresholds
                ? RandomCut(examples, feature)
                : _histogram.BestCut(examples, features.Bins[feature]);
            tried += varies ? 1 : 0;
            if (cut.Score > best.Cut.Score)
                best = (feature, cut);
        }

        return best;
    }

    private (Cut Cut, bool Varies) RandomCut(ReadOnlySpan<Example> examples, int feature)
    {
        var (lowest, highest) = _histogram.Fill(examples, features.Bins[feature]);
        var bin = lowest;
        if (lowest < highest)
        {
            var highs = features.Highs[feature];
            var share = random.NextDouble();
            var value = (float)((highs[lowest] * (1 - share)) + (features.Lows[feature][highest] * share));
            var found = highs.AsSpan(lowest, highest - lowest).BinarySearch(value);
            bin += found >= 0 ? found : Math.Max(0, ~found - 1);
        }

        return (_histogram.CutAfter(bin), lowest < highest);
    }

    /// <summary>Writes each example to both sides and advances one, since a branch here is a coin toss.</summary>
    private static int Partition(Span<Example> examples, byte[] bins, int lastLeftBin, Span<Example> spare)
    {
        int left = 0, right = 0;
        foreach (var example in examples)
        {
            var goesRight = (lastLeftBin - bins[example.Row]) >>> 31;
            examples[left] = spare[right] = example;
            left += 1 - goesRight;
            right += goesRight;
        }

        spare[..right].CopyTo(examples[left..]);
        return left;
    }
}
