using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cuffless.Learning.Networks;

/// <summary>A network's weighted sum of squared errors on scaled rows, and its derivatives.</summary>
internal sealed class NetworkLoss(Layers layers, TrainingSet data)
{
    /// <summary>The rows whose slopes are multiplied in one go.</summary>
    private const int Batch = 256;

    /// <summary>The product is computed in tiles of this many rows by two vectors.</summary>
    private const int TileRows = 4;

    private static readonly int TileColumns = 2 * Vector<float>.Count;

    private readonly double[] _units = new double[layers.Units];
    private readonly double[] _slopes = new double[layers.WeightCount];

    public double TotalWeight { get; } = data.TotalWeight;

    public double Value(ReadOnlySpan<double> weights)
    {
        var sum = 0.0;
        for (var row = 0; row < data.Count; row++)
        {
            var error = Error(weights, row);
            sum += data.Weights[row] * error * error;
        }

        return sum;
    }

    /// <summary>Half the mean squared error, and its gradient.</summary>
    public double HalfMean(ReadOnlySpan<double> weights, Span<double> gradient)
    {
        gradient.Clear();
        var sum = 0.0;
        for (var row = 0; row < data.Count; row++)
        {
            var (error, share) = (Error(weights, row), data.Weights[row] / TotalWeight);
            layers.Backward(weights, _units, _slopes);
            TensorPrimitives.MultiplyAdd(_slopes, share * error, gradient, gradient);
            sum += share * error * error / 2;
        }

        return sum;
    }

    /// <summary>Fills in J'We and the lower triangle of J'WJ, where J holds each row's slopes.</summary>
    public void Linearise(ReadOnlySpan<double> weights, Span<double> gradient, double[] curvature)
    {
        gradient.Clear();
        Array.Clear(curvature);

        // The slopes stand in panels of a tile's width, so that the product reads memory in order.
        var panels = new float[(_slopes.Length + TileColumns - 1) / TileColumns * TileColumns * Batch];
        for (var first = 0; first < data.Count; first += Batch)
        {
            var count = Math.Min(Batch, data.Count - first);
            for (var i = 0; i < count; i++)
            {
                var (error, root) = (Error(weights, first + i), Math.Sqrt(data.Weights[first + i]));
                layers.Backward(weights, _units, _slopes);
                TensorPrimitives.MultiplyAdd(_slopes, root * root * error, gradient, gradient);
                Pack(root, panels.AsSpan(i * TileColumns));
            }

            for (var column = 0; column < _slopes.Length; column += TileColumns)
            {
                for (var row = column; row < _slopes.Length; row += TileRows)
                    AddTile(panels, count, row, column, curvature);
            }
        }
    }

    private double Error(ReadOnlySpan<double> weights, int row)
    {
        data.Features.Row(row).CopyTo(_units);
        return layers.Forward(weights, _units) - data.Targets[row];
    }

    /// <summary>Tiny slopes become 0, because their products would be subnormal, which is slow.</summary>
    private void Pack(double factor, Span<float> panels)
    {
        for (var k = 0; k < _slopes.Length; k++)
            panels[(k / TileColumns * TileColumns * Batch) + (k % TileColumns)] =
                Math.Abs(_slopes[k]) < 1e-12 ? 0 : (float)(factor * _slopes[k]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTile(float[] panels, int count, int row, int column, double[] curvature)
    {
        ref var left = ref panels[(row / TileColumns * TileColumns * Batch) + (row % TileColumns)];
        ref var right = ref panels[column * Batch];
        Vector<float> a0 = default, a1 = default, b0 = default, b1 = default;
        Vector<float> c0 = default, c1 = default, d0 = default, d1 = default;
        for (var at = 0; at < count * TileColumns; at += TileColumns)
        {
            var low = Vector.LoadUnsafe(ref right, (nuint)at);
            var high = Vector.LoadUnsafe(ref right, (nuint)(at + Vector<float>.Count));
            Add(ref a0, ref a1, Unsafe.Add(ref left, at), low, high);
            Add(ref b0, ref b1, Unsafe.Add(ref left, at + 1), low, high);
            Add(ref c0, ref c1, Unsafe.Add(ref left, at + 2), low, high);
            Add(ref d0, ref d1, Unsafe.Add(ref left, at + 3), low, high);
        }

        var tile = MemoryMarshal.Cast<Vector<float>, float>([a0, a1, b0, b1, c0, c1, d0, d1]);
        var (size, width) = (_slopes.Length, Math.Min(TileColumns, _slopes.Length - column));
        for (var i = 0; i < TileRows && row + i < size; i++)
        {
            var into = curvature.AsSpan(((row + i) * size) + column, width);
            for (var j = 0; j < into.Length; j++)
                into[j] += tile[(i * TileColumns) + j];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(
        ref Vector<float> first, ref Vector<float> second, float x, Vector<float> low, Vector<float> high)
    {
        first = Vector.MultiplyAddEstimate(new Vector<float>(x), low, first);
        second = Vector.MultiplyAddEstimate(new Vector<float>(x), high, second);
    }
}
