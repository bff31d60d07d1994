using System.Text.Json;
using Cuffless.Learning.Storage;

namespace Cuffless.Learning.Trees;

/// <summary>
/// Trees in the order of a depth-first walk: a split is followed by its left side, then its right. With no links
/// stored, a damaged file cannot hold a loop.
/// </summary>
internal sealed class TreeList
{
    public const ushort Leaf = ushort.MaxValue;

    /// <summary>Each node's feature, or <see cref="Leaf"/>.</summary>
    public List<ushort> Features { get; } = [];

    /// <summary>One for each split.</summary>
    public List<float> Thresholds { get; } = [];

    /// <summary>One for each leaf and output.</summary>
    public List<float> Values { get; } = [];

    public void AddSplit(int feature, float threshold)
    {
        Features.Add((ushort)feature);
        Thresholds.Add(threshold);
    }

    public void AddLeaf(ReadOnlySpan<double> values, double factor)
    {
        Features.Add(Leaf);
        foreach (var value in values)
            Values.Add((float)(value * factor));
    }
}

/// <summary>Trees whose leaves' values are added up.</summary>
internal sealed class TreeSet
{
    private readonly float[] _medians;
    private readonly float[] _values;
    private readonly Node[] _nodes;
    private readonly int[] _roots;

    private TreeSet(float[] medians, int outputs, ushort[] features, float[] thresholds, float[] values)
    {
        (_medians, Outputs, _values, _nodes) = (medians, outputs, values, new Node[features.Length]);
        List<int> roots = [];
        var waitingForRight = new Stack<int>();
        int splits = 0, leaves = 0;
        for (var i = 0; i < features.Length; i++)
        {
            if (i == 0 || features[i - 1] == TreeList.Leaf)
            {
                if (waitingForRight.TryPop(out var parent))
                    _nodes[parent].Link = i;
                else
                    roots.Add(i);
            }

            if (features[i] == TreeList.Leaf)
            {
                _nodes[i] = new Node { Feature = -1, Link = leaves++ * outputs };
                continue;
            }

            StoredJson.Require(features[i] < medians.Length && splits < thresholds.Length, "features");
            _nodes[i] = new Node { Feature = features[i], Threshold = thresholds[splits++] };
            waitingForRight.Push(i);
        }

        StoredJson.Require(waitingForRight.Count == 0 && leaves > 0 && splits == thresholds.Length, "features");
        StoredJson.Require((long)leaves * outputs == values.Length, "values");
        _roots = [.. roots];
    }

    public int Inputs => _medians.Length;

    public int Outputs { get; }

    public static TreeSet Of(float[] medians, int outputs, params IReadOnlyList<TreeList> trees) => new(
        medians,
        outputs,
        Join(trees, tree => tree.Features),
        Join(trees, tree => tree.Thresholds),
        Join(trees, tree => tree.Values));

    public static TreeSet Load(JsonElement json) => new(
        json.Numbers<float>("medians"),
        json.Integer("outputs", 1, Predictors.MostClasses),
        json.Numbers<ushort>("features"),
        json.Numbers<float>("thresholds"),
        json.Numbers<float>("values"));

    public void Save(Utf8JsonWriter writer)
    {
        writer.WriteNumber("outputs", Outputs);
        writer.WriteNumbers<float>("medians", _medians);
        writer.WriteNumbers<ushort>("features", Array.ConvertAll(_nodes, node => (ushort)node.Feature));
        writer.WriteNumbers<float>(
            "thresholds", [.. _nodes.Where(node => node.Feature >= 0).Select(node => node.Threshold)]);
        writer.WriteNumbers<float>("values", _values);
    }

    public void Sum(ReadOnlySpan<double> row, Span<double> sums)
    {
        Span<float> x = stackalloc float[Inputs];
        for (var i = 0; i < x.Length; i++)
            x[i] = float.IsFinite((float)row[i]) ? (float)row[i] : _medians[i];

        sums.Clear();
        var nodes = _nodes;
        foreach (var root in _roots)
        {
            var at = root;
            while (nodes[at].Feature >= 0)
                at = x[nodes[at].Feature] <= nodes[at].Threshold ? at + 1 : nodes[at].Link;
            for (var output = 0; output < sums.Length; output++)
                sums[output] += _values[nodes[at].Link + output];
        }
    }

    private static T[] Join<T>(IReadOnlyList<TreeList> trees, Func<TreeList, List<T>> part) =>
        [.. trees.SelectMany(part)];

    private struct Node
    {
        public int Feature;
        public float Threshold;

        /// <summary>A split's right child, or the place of a leaf's first value.</summary>
        public int Link;
    }
}
