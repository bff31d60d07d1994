using System.Buffers;

namespace Cuffless.Learning.Kernels;

/// <summary>Rows of the kernel matrix, computed when first needed. The one unused for longest makes room.</summary>
internal sealed class KernelCache : IDisposable
{
    private const int MostValues = 64 << 20;

    private readonly KernelFunction _kernel;
    private readonly PointBlocks _points;
    private readonly LinkedListNode<(int Point, int Slot)>?[] _entries;
    private readonly LinkedList<(int Point, int Slot)> _byAge = [];
    private readonly float[] _query;
    private readonly int _capacity;

    // One rented block: tuning fits hundreds of machines, and fresh memory costs more than the kernel does.
    private readonly float[] _rows;

    public KernelCache(KernelFunction kernel, PointBlocks points)
    {
        (_kernel, _points, Diagonal) = (kernel, points, kernel.Diagonal(points));
        (_entries, _query) = (new LinkedListNode<(int, int)>?[points.Count], new float[points.Dimensions]);
        _capacity = Math.Max(2, Math.Min(points.Count, MostValues / points.Padded));
        _rows = ArrayPool<float>.Shared.Rent(_capacity * points.Padded);
    }

    public float[] Diagonal { get; }

    /// <summary>The last two rows asked for are both valid.</summary>
    public Span<float> Row(int point)
    {
        if (_entries[point] is { } entry)
        {
            _byAge.Remove(entry);
        }
        else
        {
            entry = _entries[point] = _byAge.Count < _capacity ? new((point, _byAge.Count)) : TakeOldest();
            entry.ValueRef.Point = point;
            _points.CopyPoint(point, _query);
            _kernel.Evaluate(_points, _query, 0, Slot(entry.Value.Slot));
        }

        _byAge.AddLast(entry);
        return Slot(entry.Value.Slot);
    }

    public void Dispose() => ArrayPool<float>.Shared.Return(_rows);

    private Span<float> Slot(int slot) => _rows.AsSpan(slot * _points.Padded, _points.Padded);

    private LinkedListNode<(int Point, int Slot)> TakeOldest()
    {
        var oldest = _byAge.First!;
        _byAge.RemoveFirst();
        _entries[oldest.Value.Point] = null;
        return oldest;
    }
}
