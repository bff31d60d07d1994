using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Cuffless.Learning.Trees;

/// <summary>A row's part in a tree: it adds <c>Weight</c> times <c>Target</c> to one output.</summary>
internal readonly record struct Example(int Row, int Output, double Weight, double Target);

/// <summary>A split between two bins of a feature. A higher score is better.</summary>
internal readonly record struct Cut(double Score, int LeftBin, int RightBin)
{
    public static Cut None => new(double.NegativeInfinity, 0, 0);
}

/// <summary>
/// Totals of one node's examples by bin. A bit mask marks the bins in use, so the many small nodes of a deep tree pay
/// for their few rows and not for 256 bins. Reading the bins empties them.
/// </summary>
internal sealed class Histogram(int outputs, int minLeaf, double penalty)
{
    private const int Words = BinnedFeatures.MostBins / 64;

    // Each bin holds a count, a weight, and then one sum for each output.
    private readonly double[] _bins = new double[BinnedFeatures.MostBins * (2 + outputs)];
    private readonly ulong[] _used = new ulong[Words];
    private readonly double[] _sums = new double[outputs];
    private readonly double[] _left = new double[outputs];
    private int _count;

    /// <summary>The node's total for each output.</summary>
    public ReadOnlySpan<double> Sums => _sums;

    public double Weight { get; private set; }

    /// <summary>Starts on a node. False where all its examples agree.</summary>
    public bool Total(ReadOnlySpan<Example> examples)
    {
        Array.Clear(_sums);
        var (weight, mixed, first) = (0.0, false, examples[0]);
        foreach (ref readonly var example in examples)
        {
            weight += example.Weight;
            _sums[example.Output] += example.Weight * example.Target;
            mixed |= example.Target != first.Target | example.Output != first.Output;
        }

        (Weight, _count) = (weight, examples.Length);
        return mixed;
    }

    /// <summary>Adds up the node's examples by one feature, and returns the outermost bins in use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Lowest, int Highest) Fill(ReadOnlySpan<Example> examples, byte[] binOfRow)
    {
        ref var bins = ref MemoryMarshal.GetArrayDataReference(_bins);
        ref var used = ref MemoryMarshal.GetArrayDataReference(_used);
        var stride = 2 + outputs;
        Array.Clear(_used);
        foreach (ref readonly var example in examples)
        {
            int bin = binOfRow[example.Row];
            ref var cell = ref Unsafe.Add(ref bins, bin * stride);
            (Vector128.LoadUnsafe(ref cell) + Vector128.Create(1, example.Weight)).StoreUnsafe(ref cell);
            Unsafe.Add(ref cell, 2 + example.Output) += example.Weight * example.Target;
            Unsafe.Add(ref used, bin >> 6) |= 1UL << bin;
        }

        int low = 0, high = Words - 1;
        while (_used[low] == 0)
            low++;
        while (_used[high] == 0)
            high--;
        return (
            (low * 64) + BitOperations.TrailingZeroCount(_used[low]), (high * 64) + BitOperations.Log2(_used[high]));
    }

    public (Cut Cut, bool Varies) BestCut(ReadOnlySpan<Example> examples, byte[] binOfRow)
    {
        var (lowest, highest) = Fill(examples, binOfRow);
        return (Drain(0, highest), lowest < highest);
    }

    /// <summary>The split that sends the filled bins up to this one to the left.</summary>
    public Cut CutAfter(int bin) => Drain(bin + 1, bin) with { LeftBin = bin, RightBin = bin + 1 };

    /// <summary>
    /// The best of the cuts whose right side starts at or above one bin, and whose left ends at or below another.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cut Drain(int leastRight, int mostLeft)
    {
        var (best, previous, stride) = (Cut.None, 0, 2 + outputs);
        double count = 0, weight = 0, sum = 0, total = _sums[0], least = minLeaf, most = _count - minLeaf;
        Span<double> left = _left, sums = _sums;
        left[1..].Clear();
        ref var bins = ref MemoryMarshal.GetArrayDataReference(_bins);
        for (var word = 0; word < Words; word++)
        {
            for (var bits = _used[word]; bits != 0; bits &= bits - 1)
            {
                var bin = (word * 64) + BitOperations.TrailingZeroCount(bits);
                if (count >= least && count <= most && bin >= leastRight && previous <= mostLeft)
                {
                    double onLeft = sum * sum, onRight = (total - sum) * (total - sum);
                    for (var output = 1; output < left.Length; output++)
                    {
                        onLeft += left[output] * left[output];
                        onRight += (sums[output] - left[output]) * (sums[output] - left[output]);
                    }

                    double leftWeight = weight + penalty, rightWeight = Weight - weight + penalty;
                    var score = ((onLeft * rightWeight) + (onRight * leftWeight)) / (leftWeight * rightWeight);
                    if (score > best.Score && rightWeight > 1e-12 * leftWeight)
                        best = new Cut(score, previous, bin);
                }

                ref var cell = ref Unsafe.Add(ref bins, bin * stride);
                count += cell;
                weight += Unsafe.Add(ref cell, 1);
                sum += Unsafe.Add(ref cell, 2);
                Vector128<double>.Zero.StoreUnsafe(ref cell);
                Unsafe.Add(ref cell, 2) = 0;
                for (var output = 1; output < left.Length; output++)
                {
                    left[output] += Unsafe.Add(ref cell, 2 + output);
                    Unsafe.Add(ref cell, 2 + output) = 0;
                }

                previous = bin;
            }
        }

        return best;
    }
}
