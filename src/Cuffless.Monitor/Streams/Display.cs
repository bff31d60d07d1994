using System.Text.Json;
using Cuffless.Beats;

namespace Cuffless.Monitor.Streams;

/// <summary>
/// The recent past of a stream, which is all that the page draws: waves, beats, trend and cuff readings.
/// </summary>
internal sealed class Display(StreamRates rates)
{
    private const int TrendRows = 720;
    private const int MostCuffs = 64;

    /// <summary>The arterial reader keeps every beat, so it is replaced now and then.</summary>
    private const double ArterialSeconds = 3600;

    private readonly Wave?[] _waves =
        [.. Enumerable.Range(0, StreamRates.Count).Select(signal => rates[signal] is { } rate ? new Wave(rate) : null)];

    private readonly Queue<Point> _trend = [];
    private readonly Queue<CuffReading> _cuffs = [];
    private ArterialPressure? _arterial = rates.Abp is { } rate ? new(rate) : null;
    private double _arterialStart;
    private long _rows;

    /// <summary>Whether every sensor has just been flat or missing.</summary>
    public bool IsDead => _waves[0] is not { IsDead: false } && _waves[1] is not { IsDead: false };

    /// <summary>The arterial pressure during the latest row.</summary>
    public BloodPressure? Reference { get; private set; }

    public void Add(Samples samples)
    {
        if (_arterial is { Duration: > ArterialSeconds })
            (_arterialStart, _arterial) = (_arterialStart + _arterial.Duration, new(rates.Abp!.Value));
        _arterial?.Push(samples.Abp);
        for (var signal = 0; signal < _waves.Length; signal++)
            _waves[signal]?.Add(samples[signal]);
    }

    public void Add(Estimate row)
    {
        var (start, end) = (Math.Max(0, row.StartSeconds - _arterialStart), row.EndSeconds - _arterialStart);
        Reference = end > start ? _arterial?.Between(start, end) : null;
        Keep(_trend, new Point(_rows++, row, Reference), TrendRows);
    }

    public void Add(CuffReading cuff) => Keep(_cuffs, cuff, MostCuffs);

    public void WriteWaves(Utf8JsonWriter json, WindowStream windows, double since)
    {
        json.WriteStartObject("waves");
        for (var signal = 0; signal < _waves.Length; signal++)
        {
            if (_waves[signal] is not { } wave)
                continue;
            json.WriteStartObject(StreamRates.Names[signal]);
            wave.Write(json, since);
            json.WriteStartArray("beats");
            var detector = signal switch { 0 => (BeatDetector?)windows.Ecg, 1 => windows.Ppg, _ => null };
            for (var i = detector?.IndexOfMark(windows.Duration - Wave.Seconds) ?? 0; i < detector?.Marks.Count; i++)
                json.WriteNumberValue(Math.Round(detector.Marks[i].Time, 3));
            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    /// <summary>Writes the trend without the rows that the page already has, and the cuff readings.</summary>
    public void WriteTrend(Utf8JsonWriter json, string name, long known)
    {
        json.WriteNumber("rows", _rows);
        json.WriteStartArray("trend");
        foreach (var point in _trend.Where(point => point.Number >= known))
        {
            json.WriteStartObject();
            json.WriteRow(name, point.Row);
            json.WriteRounded("reference_sbp", point.Reference?.Systolic, 1);
            json.WriteRounded("reference_dbp", point.Reference?.Diastolic, 1);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("cuffs");
        foreach (var cuff in _cuffs)
        {
            json.WriteStartObject();
            json.WriteNumber("end_s", (cuff.Start + cuff.Duration).TotalSeconds);
            json.WriteNumber("sbp", cuff.Pressure.Systolic);
            json.WriteNumber("dbp", cuff.Pressure.Diastolic);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void Keep<T>(Queue<T> queue, T item, int most)
    {
        if (queue.Count == most)
            queue.Dequeue();
        queue.Enqueue(item);
    }

    private readonly record struct Point(long Number, Estimate Row, BloodPressure? Reference);
}
