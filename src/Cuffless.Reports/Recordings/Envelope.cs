using Cuffless.Reports.Plots;
using ScottPlot;

namespace Cuffless.Reports.Recordings;

/// <summary>
/// The lowest and highest sample in each of a bounded number of buckets, so that no spike is lost however long the
/// signal is. When the buckets run out, neighbours are joined.
/// </summary>
internal sealed class Envelope(double rate, double start, int capacity)
{
    private readonly double[] _low = new double[capacity];
    private readonly double[] _high = new double[capacity];
    private long _bucketSamples = 1;
    private long _samples;

    public double Start => start;

    public double End => start + (_samples / rate);

    /// <summary>Each bucket's middle in seconds, with its extremes; NaN where all its samples are missing.</summary>
    public IEnumerable<(double Seconds, double Low, double High)> Buckets => Enumerable.Range(0, Count)
        .Select(i => (start + (((i * _bucketSamples) + ((_bucketSamples - 1) / 2.0)) / rate), _low[i], _high[i]));

    private int Count => (int)((_samples + _bucketSamples - 1) / _bucketSamples);

    public void Add(ReadOnlySpan<double> samples)
    {
        while (!samples.IsEmpty)
        {
            if (_samples == capacity * _bucketSamples)
                JoinNeighbours();
            var (bucket, filled) = Math.DivRem(_samples, _bucketSamples);
            var taken = (int)Math.Min(samples.Length, _bucketSamples - filled);
            var (low, high) = filled == 0 ? (double.NaN, double.NaN) : (_low[bucket], _high[bucket]);
            foreach (var sample in samples[..taken])
            {
                if (double.IsFinite(sample))
                    (low, high) = (double.MinNumber(low, sample), double.MaxNumber(high, sample));
            }

            (_low[bucket], _high[bucket]) = (low, high);
            _samples += taken;
            samples = samples[taken..];
        }
    }

    /// <summary>The signal's value at a time, between the two nearest buckets; NaN outside the signal.</summary>
    public double At(double seconds)
    {
        var place = (((seconds - start) * rate) - ((_bucketSamples - 1) / 2.0)) / _bucketSamples;
        if (!(place >= 0 && place < Count - 1))
            return double.NaN;
        var i = (int)place;
        return double.Lerp((_low[i] + _high[i]) / 2, (_low[i + 1] + _high[i + 1]) / 2, place - i);
    }

    /// <summary>Draws the signal and sets the limits, with this share of the height free above it.</summary>
    public void Draw(Plot plot, TimeUnit unit, double headroom = 0)
    {
        var buckets = Buckets.Select(bucket => (X: bucket.Seconds / unit.Seconds, bucket.Low, bucket.High)).ToList();
        if (_bucketSamples == 1)
            plot.Curve(buckets.Select(bucket => (bucket.X, bucket.Low)), Theme.Blue, 1.2f);
        else
            plot.Band(buckets, Theme.Blue, outline: 0.7f);
        var (bottom, top) = Marks.Around(buckets.SelectMany(b => (double[])[b.Low, b.High]), 0, headroom);
        plot.Axes.SetLimits(start / unit.Seconds, Math.Max(End, start + (1 / rate)) / unit.Seconds, bottom, top);
    }

    private void JoinNeighbours()
    {
        for (var i = 0; i < capacity / 2; i++)
        {
            _low[i] = double.MinNumber(_low[2 * i], _low[(2 * i) + 1]);
            _high[i] = double.MaxNumber(_high[2 * i], _high[(2 * i) + 1]);
        }

        _bucketSamples *= 2;
    }
}
