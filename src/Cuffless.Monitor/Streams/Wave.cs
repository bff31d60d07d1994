using System.Text.Json;

namespace Cuffless.Monitor.Streams;

/// <summary>The last seconds of one signal, thinned to what a screen can show.</summary>
internal sealed class Wave
{
    public const double Seconds = 10;

    private const double HighestRate = 250;
    private const double DeadSeconds = 2;

    private readonly int _stride;
    private readonly double _rate;
    private readonly double[] _ring;
    private long _count;
    private int _skip;

    public Wave(double rate)
    {
        _stride = (int)Math.Max(1, rate / HighestRate);
        _rate = rate / _stride;
        _ring = new double[(int)Math.Ceiling(Seconds * _rate)];
    }

    /// <summary>Whether it has just been flat or missing, which a row would tell only many seconds later.</summary>
    public bool IsDead
    {
        get
        {
            var (from, level) = (_count - (long)(DeadSeconds * _rate), double.NaN);
            for (var i = Math.Max(0, from); i < _count; i++)
            {
                var sample = _ring[i % _ring.Length];
                if (Math.Abs(sample - level) > 0)
                    return false;
                level = double.IsNaN(sample) ? level : sample;
            }

            return from >= 0;
        }
    }

    public void Add(ReadOnlySpan<double> samples)
    {
        for (; _skip < samples.Length; _skip += _stride)
            _ring[_count++ % _ring.Length] = samples[_skip];
        _skip -= samples.Length;
    }

    /// <summary>Writes the samples from a time on, as far as they are kept. A missing one is null.</summary>
    public void Write(Utf8JsonWriter json, double since)
    {
        var from = Math.Clamp((long)(since * _rate), Math.Max(0, _count - _ring.Length), _count);
        json.WriteNumber("rate", _rate);
        json.WriteNumber("from", from);
        json.WriteStartArray("samples");
        for (var i = from; i < _count; i++)
        {
            if (_ring[i % _ring.Length] is var sample && double.IsFinite(sample))
                json.WriteNumberValue(sample);
            else
                json.WriteNullValue();
        }

        json.WriteEndArray();
    }
}
