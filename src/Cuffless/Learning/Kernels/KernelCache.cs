namespace Cuffless.Learning.Kernels;

/// <summary>Rows of the kernel matrix, computed when first needed. The one unused for longest makes room.</summary>
internal sealed class KernelCache(KernelFunction kernel, PointBlocks points)
{
    private const long Bytes = 256L << 20;

    private readonly LinkedListNode<(int Point, float[] Row)>?[] _entries = new LinkedListNode<(int, float[])>?[points.Count];
    private readonly LinkedList<(int Point, float[] Row)> _byAge = [];
    private readonly float[] _query = new float[points.Dimensions];
    private readonly long _capacity = Math.Max(2, Bytes / sizeof(float) / points.Padded);

    public float[] Diagonal { get; } = kernel.Diagonal(points);

    /// <summary>The last two rows asked for are both valid.</summary>
    public float[] Row(int point)
    {
        if (_entries[point] is { } entry)
        {
            _byAge.Remove(entry);
        }
        else
        {
            entry = _entries[point] = _byAge.Count < _capacity
                ? new((point, GC.AllocateUninitializedArray<float>(points.Padded)))
                : TakeOldest();
            entry.ValueRef.Point = point;
            points.CopyPoint(point, _query);
            kernel.Evaluate(points, _query, 0, entry.Value.Row);
        }

        _byAge.AddLast(entry);
        return entry.Value.Row;
    }

    private LinkedListNode<(int Point, float[] Row)> TakeOldest()
    {
        var oldest = _byAge.First!;
        _byAge.RemoveFirst();
        _entries[oldest.Value.Point] = null;
        return oldest;
    }
}
