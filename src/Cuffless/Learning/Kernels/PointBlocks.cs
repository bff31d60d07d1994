using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cuffless.Learning.Kernels;

/// <summary>
/// Points laid out so that one query is compared with a whole block of them at once: within a block, the values of one
/// feature stand side by side.
/// </summary>
internal sealed class PointBlocks
{
    /// <summary>The points in a block.</summary>
    public static readonly int Width = 4 * Vector<float>.Count;

    private readonly float[] _blocks;

    /// <summary>Takes points that stand row after row.</summary>
    public PointBlocks(ReadOnlySpan<float> rows, int count, int dimensions)
    {
        (Count, Dimensions) = (count, dimensions);
        _blocks = new float[checked(Padded * dimensions)];
        for (var point = 0; point < count; point++)
        {
            for (var i = 0; i < dimensions; i++)
                _blocks[Place(point, i)] = rows[(point * dimensions) + i];
        }
    }

    public int Count { get; }

    public int Dimensions { get; }

    /// <summary>The count, rounded up to whole blocks.</summary>
    public int Padded => (Count + Width - 1) / Width * Width;

    public static PointBlocks Of(Matrix features, Scaler scaler)
    {
        var rows = new float[features.Rows * features.Columns];
        for (var row = 0; row < features.Rows; row++)
            scaler.Apply(features.Row(row), rows.AsSpan(row * features.Columns, features.Columns));
        return new PointBlocks(rows, features.Rows, features.Columns);
    }

    public void CopyPoint(int point, Span<float> into)
    {
        for (var i = 0; i < Dimensions; i++)
            into[i] = _blocks[Place(point, i)];
    }

    public float[] ToRows()
    {
        var rows = new float[Count * Dimensions];
        for (var point = 0; point < Count; point++)
            CopyPoint(point, rows.AsSpan(point * Dimensions));
        return rows;
    }

    /// <summary>
    /// Squared distances to, or else dot products with, whole blocks of points from the given point on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compare(ReadOnlySpan<float> query, bool distances, int first, Span<float> results)
    {
        var points = MemoryMarshal.Cast<float, Vector<float>>(
            _blocks.AsSpan(first * Dimensions, results.Length * Dimensions));
        var sums = MemoryMarshal.Cast<float, Vector<float>>(results);
        ref var next = ref MemoryMarshal.GetReference(points);
        for (var block = 0; block < sums.Length; block += 4)
        {
            Vector<float> a = default, b = default, c = default, d = default;
            foreach (var value in query[..Dimensions])
            {
                var x = new Vector<float>(value);
                a = Add(a, next, x, distances);
                b = Add(b, Unsafe.Add(ref next, 1), x, distances);
                c = Add(c, Unsafe.Add(ref next, 2), x, distances);
                d = Add(d, Unsafe.Add(ref next, 3), x, distances);
                next = ref Unsafe.Add(ref next, 4);
            }

            (sums[block], sums[block + 1], sums[block + 2], sums[block + 3]) = (a, b, c, d);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Add(Vector<float> sum, Vector<float> point, Vector<float> x, bool distances) =>
        distances ? Vector.MultiplyAddEstimate(point - x, point - x, sum) : Vector.MultiplyAddEstimate(point, x, sum);

    private int Place(int point, int feature) =>
        (point / Width * Width * Dimensions) + (feature * Width) + (point % Width);
}
