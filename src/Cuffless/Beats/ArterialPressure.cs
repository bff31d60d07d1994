using System.Numerics.Tensors;
using Cuffless.Signals;

namespace Cuffless.Beats;

/// <summary>Reads reference pressures off an arterial channel in mmHg. Nothing here is reachable from an estimator.</summary>
internal sealed class ArterialPressure(double rate)
{
    private const double Rate = WorkingRates.Ppg;
    private const int CellSamples = 25;

    private readonly List<ArterialBeat> _beats = [];
    private readonly List<float> _cellMeans = [];
    private PulseDetector? _detector = new(rate, mayBeInverted: false);

    public double Duration { get; private set; }

    /// <summary>The channel's index in its recording.</summary>
    public int Channel { get; private init; }

    /// <summary>What turns the channel's unit into mmHg.</summary>
    private double Factor { get; init; } = 1;

    /// <summary>A reader for the recording's arterial channel; null where it has none that shows single beats.</summary>
    public static ArterialPressure? Of(Recording recording)
    {
        for (var i = 0; i < recording.Channels.Count; i++)
        {
            if (recording.Channels[i] is not { Kind: ChannelKind.Abp, Rate: >= WorkingRates.LowestPpg and <= WorkingRates.Highest } channel)
                continue;
            var isKilopascal = channel.Unit.Equals("kPa", StringComparison.OrdinalIgnoreCase);
            return new ArterialPressure(channel.Rate.Value) { Channel = i, Factor = isKilopascal ? 7.50062 : 1 };
        }

        return null;
    }

    /// <summary>Reads the whole of a recording's arterial channel.</summary>
    public static ArterialPressure? Read(Recording recording)
    {
        if (Of(recording) is not { } arterial)
            return null;
        using var reader = recording.Read([arterial.Channel]);
        while (reader.MoveNext())
            arterial.Push(reader[0]);
        arterial.Finish();
        return arterial;
    }

    public void Push(ReadOnlySpan<double> block)
    {
        _detector!.Push(block);
        Collect(_detector);
    }

    public void Finish()
    {
        _detector!.Finish();
        Collect(_detector);
        _detector = null;
    }

    /// <summary>The mean of the beats' maxima, the mean of their minima, and the mean; null where it is not believable.</summary>
    public BloodPressure? Between(double start, double end)
    {
        var (count, spoiled, systolic, diastolic, lowest, highest) = (0, 0, 0.0, 0.0, double.MaxValue, 0.0);
        var index = _beats.BinarySearch(new ArterialBeat(start, 0, 0), ArterialBeat.ByTime);
        for (index = index < 0 ? ~index : index; index < _beats.Count && _beats[index].Time < end; index++)
        {
            var beat = _beats[index];
            if (!(beat.Systolic is >= 40 and <= 280 && beat.Diastolic >= 15 && beat.Systolic - beat.Diastolic >= 5))
            {
                spoiled++;
                continue;
            }

            (count, systolic, diastolic) = (count + 1, systolic + beat.Systolic, diastolic + beat.Diastolic);
            (lowest, highest) = (Math.Min(lowest, beat.Diastolic), Math.Max(highest, beat.Diastolic));
        }

        // A flush, a zeroing or a damped line shows as wild minima, too few beats or no pulse pressure.
        if (count == 0 || spoiled > 0.1 * count || (count + 1) * SignalSurvey.LongestInterval < end - start || highest - lowest > 60)
            return null;
        var pressure = new BloodPressure(systolic / count, diastolic / count, Mean(start, end));
        return pressure.Impossibility is null && pressure.Systolic - pressure.Diastolic >= 10 ? pressure : null;
    }

    /// <summary>The believable windows of a given length.</summary>
    public List<Reading> Readings(double seconds = Reading.DefaultSeconds)
    {
        var readings = new List<Reading>();
        for (var window = 0; (window * seconds) + SignalSurvey.ShortestSeconds <= Duration; window++)
        {
            var (start, end) = (window * seconds, Math.Min((window + 1) * seconds, Duration));
            if (Between(start, end) is { } pressure)
                readings.Add(new Reading(start, end, pressure));
        }

        return readings;
    }

    private double Mean(double start, double end)
    {
        var (from, to) = (start * Rate / CellSamples, Math.Min(end * Rate / CellSamples, _cellMeans.Count));
        var (sum, total) = (0.0, 0.0);
        for (var cell = (int)from; cell < to; cell++)
        {
            var weight = Math.Min(cell + 1, to) - Math.Max(cell, from);
            (sum, total) = (sum + (weight * _cellMeans[cell]), total + weight);
        }

        return sum / total;
    }

    private void Collect(PulseDetector detector)
    {
        var trace = detector.Trace;
        Duration = trace.Duration;
        var settled = Math.Min(detector.Settled, Duration);
        while ((_cellMeans.Count + 1) * CellSamples / Rate <= settled)
        {
            var start = _cellMeans.Count * CellSamples / Rate;
            var mean = Factor * TensorPrimitives.Sum(trace.Samples.Slice((long)_cellMeans.Count * CellSamples, CellSamples)) / CellSamples;
            _cellMeans.Add(trace.Missing(start, start + (CellSamples / Rate)) > 0 ? float.NaN : (float)mean);
        }

        foreach (var mark in detector.Marks)
        {
            var fall = trace.Between(mark.Time - 0.2, mark.Time).Samples;
            var rise = trace.Between(mark.Time, mark.Time + 0.26);
            if (fall.Length < 8 || rise.Samples.Length < 10)
                continue;
            var top = TensorPrimitives.IndexOfMax(rise.Samples);
            _beats.Add(new ArterialBeat(
                mark.Time + 0.06, (float)(Factor * rise.Samples[top]), (float)(Factor * TensorPrimitives.Min(fall))));
        }

        detector.Marks.Clear();
        detector.ForgetSamplesBefore(settled - 1);
    }

    private readonly record struct ArterialBeat(double Time, float Systolic, float Diastolic)
    {
        public static Comparer<ArterialBeat> ByTime { get; } = Comparer<ArterialBeat>.Create((a, b) => a.Time.CompareTo(b.Time));
    }
}
