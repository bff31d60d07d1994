using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cuffless.Learning.Kernels;

/// <summary>
/// Sequential minimal optimisation with second-order choice of the pair (Fan, Chen and Lin 2005). It minimises
/// ½ w'Kw - y'w + ε |w|₁ over weights that sum to 0 and lie within bounds. That is ε-regression with one weight a row
/// instead of two, and with ε = 0 and one-sided bounds it is classification.
/// </summary>
internal sealed class SmoSolver
{
    private const float LeastCurvature = 1e-6f;

    private readonly KernelCache _cache;
    private readonly (double Low, double High)[] _bounds;
    private readonly double _epsilon;

    // The gradient is summed in double precision; its single-precision copy is enough to choose a pair.
    private readonly double[] _gradient;
    private readonly float[] _rounded;

    // What a step up, or down, adds to the slope: ±ε, or an infinity that rules the step out.
    private readonly float[] _up;
    private readonly float[] _down;

    public SmoSolver(
        KernelCache cache, ReadOnlySpan<double> targets, (double Low, double High)[] bounds, double epsilon)
    {
        (_cache, _bounds, _epsilon) = (cache, bounds, epsilon);
        var padded = cache.Diagonal.Length;
        (Weights, _gradient) = (new double[targets.Length], new double[padded]);
        (_rounded, _up, _down) = (new float[padded], new float[padded], new float[padded]);
        Array.Fill(_up, float.PositiveInfinity);
        Array.Fill(_down, float.NegativeInfinity);
        for (var i = 0; i < targets.Length; i++)
        {
            _gradient[i] = -targets[i];
            SetWeight(i, 0);
        }
    }

    public double[] Weights { get; }

    /// <summary>False where the steps ran out first.</summary>
    public bool Solve(double tolerance, int stepsPerRow)
    {
        var maxSteps = (long)stepsPerRow * Math.Max(Weights.Length, 1000);
        var i = Move(_cache.Diagonal, _cache.Diagonal, 0);
        for (long step = 0; step < maxSteps; step++)
        {
            if (float.IsInfinity(_up[i]))
                return true;
            var rowI = _cache.Row(i);
            var (j, violation) = Partner(i, rowI);
            if (violation < tolerance || j < 0)
                return true;

            var rowJ = _cache.Row(j);
            var curvature = Math.Max((double)rowI[i] + rowJ[j] - (2.0 * rowI[j]), LeastCurvature);

            // A weight stops at 0, where the slope of |w| changes.
            var top = Weights[i] < 0 ? 0 : _bounds[i].High;
            var bottom = Weights[j] > 0 ? 0 : _bounds[j].Low;
            double roomUp = top - Weights[i], roomDown = Weights[j] - bottom;
            var size = Math.Min(
                (_gradient[j] + _down[j] - _gradient[i] - _up[i]) / curvature, Math.Min(roomUp, roomDown));
            if (!(size > 0))
                return true;
            SetWeight(i, size == roomUp ? top : Weights[i] + size);
            SetWeight(j, size == roomDown ? bottom : Weights[j] - size);
            i = Move(rowI, rowJ, size);
        }

        return false;
    }

    /// <summary>
    /// From the weights that are free to move both ways, or else the middle of what the others allow.
    /// </summary>
    public double Intercept()
    {
        double sum = 0, free = 0, least = double.PositiveInfinity, most = double.NegativeInfinity;
        for (var i = 0; i < Weights.Length; i++)
        {
            (least, most) = (Math.Min(least, _gradient[i] + _up[i]), Math.Max(most, _gradient[i] + _down[i]));
            if (Weights[i] != 0 && float.IsFinite(_up[i]) && float.IsFinite(_down[i]))
                (sum, free) = (sum + _gradient[i] + _up[i], free + 1);
        }

        return free > 0 ? -sum / free
            : double.IsInfinity(least) ? -most
            : double.IsInfinity(most) ? -least
            : -(least + most) / 2;
    }

    private void SetWeight(int i, double weight)
    {
        Weights[i] = weight;
        _up[i] = weight >= _bounds[i].High ? float.PositiveInfinity : (float)(weight >= 0 ? _epsilon : -_epsilon);
        _down[i] = weight <= _bounds[i].Low ? float.NegativeInfinity : (float)(weight > 0 ? _epsilon : -_epsilon);
    }

    /// <summary>Updates the gradient after a step, and finds the weight that gains most from rising.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Move(Span<float> risen, Span<float> fallen, double size)
    {
        Span<Vector<float>> a = Vectors(risen), b = Vectors(fallen), up = Vectors(_up), rounded = Vectors(_rounded);
        var gradient = MemoryMarshal.Cast<double, Vector<double>>(_gradient.AsSpan());
        var (best, places, place) = (new Vector<float>(float.NegativeInfinity), Vector<int>.Zero, Vector<int>.Indices);
        for (var k = 0; k < a.Length; k++, place += new Vector<int>(Vector<int>.Count))
        {
            Vector.Widen(a[k] - b[k], out var low, out var high);
            rounded[k] = Vector.Narrow(gradient[2 * k] += low * size, gradient[(2 * k) + 1] += high * size);
            var gain = -(rounded[k] + up[k]);
            places = Vector.ConditionalSelect(Vector.GreaterThan(gain, best), place, places);
            best = Vector.MaxNative(best, gain);
        }

        return Winner(best, places).Place;
    }

    /// <summary>The weight whose fall, paired with the rise of another, lowers the objective most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Partner, double Violation) Partner(int rising, Span<float> kernelRow)
    {
        Span<Vector<float>> row = Vectors(kernelRow), down = Vectors(_down), gradient = Vectors(_rounded);
        var diagonal = Vectors(_cache.Diagonal);
        Vector<float> slope = new(_rounded[rising] + _up[rising]),
            own = new(kernelRow[rising]),
            best = default,
            worst = default;
        var (places, place) = (Vector<int>.Zero, Vector<int>.Indices);
        for (var k = 0; k < row.Length; k++, place += new Vector<int>(Vector<int>.Count))
        {
            var gap = Vector.MaxNative(gradient[k] + down[k] - slope, Vector<float>.Zero);
            var gain =
                gap * gap / Vector.MaxNative(own + diagonal[k] - row[k] - row[k], new Vector<float>(LeastCurvature));
            places = Vector.ConditionalSelect(Vector.GreaterThan(gain, best), place, places);
            best = Vector.MaxNative(best, gain);
            worst = Vector.MaxNative(worst, gap);
        }

        var winner = Winner(best, places);
        return (winner.Value > 0 ? winner.Place : -1, Winner(worst, places).Value);
    }

    /// <summary>The greatest lane; of equals the first place, so that the vector width does not matter.</summary>
    private static (float Value, int Place) Winner(Vector<float> values, Vector<int> places)
    {
        var best = (Value: values[0], Place: places[0]);
        for (var lane = 1; lane < Vector<float>.Count; lane++)
        {
            if (values[lane] > best.Value || (values[lane] == best.Value && places[lane] < best.Place))
                best = (values[lane], places[lane]);
        }

        return best;
    }

    private static Span<Vector<float>> Vectors(Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);
}
