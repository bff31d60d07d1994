using System.Numerics;

namespace Cuffless.Signals;

/// <summary>Reads values and turning points off sampled curves, to a fraction of a sample.</summary>
internal static class Curve
{
    /// <summary>The value between samples, held beyond the ends; NaN at an unknown position.</summary>
    public static double At(ReadOnlySpan<double> curve, double position)
    {
        if (double.IsNaN(position))
            return double.NaN;
        position = Math.Clamp(position, 0, curve.Length - 1);
        var index = Math.Min((int)position, curve.Length - 2);
        return curve[index] + ((position - index) * (curve[index + 1] - curve[index]));
    }

    /// <summary>How far from the middle sample the parabola through three samples turns.</summary>
    public static double Vertex(double before, double middle, double after)
    {
        var bend = before - (2 * middle) + after;
        return bend == 0 ? 0 : Math.Clamp(0.5 * (before - after) / bend, -0.5, 0.5);
    }

    /// <summary>The position of the turning point at or beside a sample.</summary>
    public static double Refine(ReadOnlySpan<double> curve, int index) =>
        index <= 0 || index >= curve.Length - 1
            ? index
            : index + Vertex(curve[index - 1], curve[index], curve[index + 1]);

    /// <summary>The highest sample from one index to another, both included; the lowest for a sign of -1.</summary>
    public static int Highest(ReadOnlySpan<double> curve, int from, int to, int sign = 1)
    {
        var best = from;
        var height = sign * curve[from];
        for (var i = from + 1; i <= to; i++)
        {
            if (sign * curve[i] > height)
                (best, height) = (i, sign * curve[i]);
        }

        return best;
    }

    /// <summary>
    /// The first local maximum in the same range, or minimum for a sign of -1; -1 where there is none.
    /// </summary>
    public static int FirstTurn(ReadOnlySpan<double> curve, int from, int to, int sign = 1)
    {
        for (var i = Math.Max(from, 1); i <= Math.Min(to, curve.Length - 2); i++)
        {
            if (sign * curve[i] > sign * curve[i - 1] && sign * curve[i] >= sign * curve[i + 1])
                return i;
        }

        return -1;
    }

    /// <summary>
    /// Where the curve first falls below a level, walking from a sample by steps of 1 or -1 up to a limit.
    /// </summary>
    public static double Crossing(ReadOnlySpan<double> curve, int from, int limit, double level)
    {
        var step = Math.Sign(limit - from);
        for (var i = from; i != limit; i += step)
        {
            if (curve[i + step] < level)
                return curve[i] < level ? i : i + (step * (curve[i] - level) / (curve[i] - curve[i + step]));
        }

        return limit;
    }

    /// <summary>Central differences, in units a sample.</summary>
    public static void Differentiate(ReadOnlySpan<double> curve, Span<double> slope)
    {
        var i = 1;
        for (; i + Vector<double>.Count < curve.Length; i += Vector<double>.Count)
            (0.5 * (new Vector<double>(curve[(i + 1)..]) - new Vector<double>(curve[(i - 1)..]))).CopyTo(slope[i..]);
        for (; i < curve.Length - 1; i++)
            slope[i] = 0.5 * (curve[i + 1] - curve[i - 1]);
        slope[0] = slope[1];
        slope[curve.Length - 1] = slope[curve.Length - 2];
    }

    /// <summary>Fills the target with the curve from a fractional position on.</summary>
    public static void CopyFrom(ReadOnlySpan<double> curve, double position, Span<double> target)
    {
        var first = (int)position;
        var fraction = position - first;
        var source = curve.Slice(first, target.Length + 1);
        var i = 0;
        for (; i + Vector<double>.Count <= target.Length; i += Vector<double>.Count)
        {
            var left = new Vector<double>(source[i..]);
            (left + (fraction * (new Vector<double>(source[(i + 1)..]) - left))).CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
            target[i] = source[i] + (fraction * (source[i + 1] - source[i]));
    }
}
