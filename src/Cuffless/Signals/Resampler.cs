using System.Numerics;
using System.Runtime.InteropServices;

namespace Cuffless.Signals;

/// <summary>
/// Changes the rate of a stream by any ratio, with a windowed sinc that delays nothing: output sample n lies at
/// exactly n / rate seconds. The first and last samples are held beyond the ends.
/// </summary>
internal sealed class Resampler
{
    private const int ZeroCrossings = 6;
    private const int WidestVector = 8;
    private static readonly Kernel?[] RecentKernels = new Kernel?[16];

    private readonly double _step;
    private readonly Kernel _kernel;
    private readonly SampleBuffer _input;
    private long _written;

    public Resampler(double fromRate, double toRate)
    {
        _step = fromRate / toRate;
        ref var recent = ref RecentKernels[(uint)_step.GetHashCode() % 13];
        _kernel = recent is { } known && known.Step == _step ? known : recent = new Kernel(_step);
        _input = new SampleBuffer(-_kernel.Reach);
    }

    public static double[] Resample(ReadOnlySpan<double> signal, double fromRate, double toRate)
    {
        var resampler = new Resampler(fromRate, toRate);
        var output = new SampleBuffer(0);
        resampler.Push(signal, output);
        resampler.Finish(output);
        return output.Slice(0, (int)output.End).ToArray();
    }

    public void Push(ReadOnlySpan<double> block, SampleBuffer output)
    {
        if (block.IsEmpty)
            return;
        if (_step == 1)
        {
            block.CopyTo(output.Append(block.Length));
            return;
        }

        if (_input.End < 0)
            _input.Append(_kernel.Reach).Fill(block[0]);
        block.CopyTo(_input.Append(block.Length));
        Produce(_input.End - _kernel.Width + _kernel.Reach - 1, output);
    }

    public void Finish(SampleBuffer output)
    {
        var length = _input.End;
        if (length <= 0)
            return;
        var last = _input[length - 1];
        _input.Append(_kernel.Width).Fill(last);
        Produce(length, output);
    }

    /// <summary>Writes every output sample that lies before input sample <paramref name="limit"/>.</summary>
    private void Produce(long limit, SampleBuffer output)
    {
        var end = (long)Math.Ceiling((limit / _step) - 1e-6);
        if (end <= _written)
            return;
        var target = output.Append((int)(end - _written));
        var first = _input.First;
        var input = _input.Slice(first, (int)(_input.End - first));
        var (weights, width, shift) = (_kernel.Weights, _kernel.Width, _kernel.PhaseBits);
        var scaledStep = _step * (1 << shift);
        var offset = first + _kernel.Reach - 1;
        for (var i = 0; i < target.Length; i++)
        {
            var position = double.ConvertToIntegerNative<long>(((_written + i) * scaledStep) + 0.5);
            ref var samples = ref MemoryMarshal.GetReference(input.Slice((int)((position >> shift) - offset), width));
            ref var taps = ref weights[(int)(position & ((1 << shift) - 1)) * width];
            var sum = Vector<double>.Zero;
            for (nuint k = 0; k < (nuint)width; k += (nuint)Vector<double>.Count)
                sum += Vector.LoadUnsafe(ref samples, k) * Vector.LoadUnsafe(ref taps, k);
            target[i] = Vector.Sum(sum);
        }

        _written = end;
        _input.ForgetBefore(Math.Min((long)(end * _step) - _kernel.Reach, _input.End - 1));
    }

    /// <summary>The sinc, tabled for each fraction of an input sample.</summary>
    private sealed class Kernel
    {
        public Kernel(double step)
        {
            Step = step;
            var stretch = Math.Max(1, step);
            Reach = step <= 1 ? ZeroCrossings : (int)Math.Ceiling((ZeroCrossings - 1) * stretch);
            Width = ((2 * Reach) + WidestVector - 1) / WidestVector * WidestVector;
            var whole = step == Math.Floor(step) ? 0 : step == 0.5 ? 1 : 8 - (int)Math.Log2(stretch);
            PhaseBits = Math.Max(0, whole);
            Weights = new double[Width << PhaseBits];
            var cutoff = step <= 1 ? 1 : 0.9 / step;
            for (var phase = 0; phase < 1 << PhaseBits; phase++)
                Fill(Weights.AsSpan(phase * Width, 2 * Reach), (double)phase / (1 << PhaseBits), cutoff);
        }

        public double Step { get; }

        public int Reach { get; }

        public int Width { get; }

        public int PhaseBits { get; }

        public double[] Weights { get; }

        private void Fill(Span<double> taps, double fraction, double cutoff)
        {
            var sum = 0.0;
            for (var k = 0; k < taps.Length; k++)
            {
                var distance = k - Reach + 1 - fraction;
                var angle = Math.PI * cutoff * distance;
                var edge = Math.PI * distance / Reach;
                var blackman = 0.42 + (0.5 * Math.Cos(edge)) + (0.08 * Math.Cos(2 * edge));
                sum += taps[k] = (angle == 0 ? 1 : Math.Sin(angle) / angle) * blackman;
            }

            // Every phase passes a constant unchanged, so an offset cannot become a ripple.
            foreach (ref var tap in taps)
                tap /= sum;
        }
    }
}
