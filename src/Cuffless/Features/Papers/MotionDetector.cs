using System.Numerics.Tensors;
using Cuffless.Signals;

namespace Cuffless.Features.Papers;

/// <summary>What a second's amplitude range is compared with.</summary>
internal enum MotionRule
{
    /// <summary>The median range of the block's seconds.</summary>
    Median,

    /// <summary>The range of the whole block, which no second can exceed.</summary>
    Range,

    Off,
}

/// <summary>
/// The motion detector of larsen2020: a second whose amplitude range departs from its block's is noise.
/// </summary>
internal static class MotionDetector
{
    public const double EcgTolerance = 0.17, PpgTolerance = 0.11, ArterialTolerance = 0.3;

    public static bool IsSteady(double range, double usual, double tolerance) =>
        Math.Abs(range - usual) <= tolerance * usual;

    /// <summary>Whether the stretch that starts at <paramref name="from"/> is steady.</summary>
    /// <param name="signal">The block with its context.</param>
    /// <param name="block">Where the block starts and ends, in seconds.</param>
    /// <param name="from">In seconds.</param>
    /// <param name="seconds">The stretch's length: a second, or a whole beat where that is longer.</param>
    /// <param name="tolerance">The share by which its range may differ.</param>
    /// <param name="rule">What it is compared with.</param>
    public static bool IsSteady(
        Stretch signal,
        (double Start, double End) block,
        double from,
        double seconds,
        double tolerance,
        MotionRule rule)
    {
        if (rule == MotionRule.Off)
            return true;
        var step = rule == MotionRule.Range ? block.End - block.Start : seconds;
        Span<double> ranges = stackalloc double[Math.Max(1, (int)((block.End - block.Start) / step))];
        for (var i = 0; i < ranges.Length; i++)
            ranges[i] = Range(signal, block.Start + (i * step), step);
        return IsSteady(Range(signal, from, seconds), Robust.Median(ranges), tolerance);
    }

    private static double Range(Stretch signal, double from, double seconds) =>
        signal.Between(from, from + seconds).Samples is { IsEmpty: false } samples
            ? TensorPrimitives.Max(samples) - TensorPrimitives.Min(samples)
            : 0;
}
