using Cuffless.Monitor.Streams;

namespace Cuffless.Monitor.Sources;

/// <summary>
/// Puts a device's messages in their place in its stream, with missing samples wherever some were lost. It outlives
/// the device's connections.
/// </summary>
internal sealed class Device(LiveStream stream, TimeProvider clock)
{
    public const int MessagesASecond = 1000;
    public const int SamplesASecond = 50_000;

    /// <summary>Readings are kept, so each counts as many messages.</summary>
    private const int MessagesACuff = 100;

    /// <summary>One signal may be so far behind the other before it counts as missing.</summary>
    private const double LongestLagSeconds = 5;

    /// <summary>A count that strays further from the clock has started again.</summary>
    private const double FarSeconds = 60;

    private const double ShortestBreakSeconds = 1;

    private static readonly double[] Missing = [.. Enumerable.Repeat(double.NaN, 4096)];

    private readonly Lock _lock = new();
    private readonly DeviceMessage _message = new();
    private readonly Allowance _messages = new(MessagesASecond, clock);
    private readonly Allowance _samples = new(SamplesASecond, clock);
    private readonly long[] _taken = new long[2];

    /// <summary>What turns the device's count into the stream's.</summary>
    private readonly long?[] _offsets = new long?[2];

    private double _lastSeconds;
    private double _lostSeconds;

    public LiveStream Stream => stream;

    private double Position => Math.Max(SecondsOf(0, _taken[0]), SecondsOf(1, _taken[1]));

    /// <summary>Says that the connection broke, so that samples may have been lost.</summary>
    public void Interrupt()
    {
        lock (_lock)
            _lostSeconds = Math.Max(_lostSeconds, ShortestBreakSeconds);
    }

    /// <summary>
    /// Takes a message and hands on the rows that it completes; false where it is over the rate limit.
    /// </summary>
    /// <exception cref="InputException">The message is unreadable, or its cuff reading impossible.</exception>
    public bool Take(ReadOnlyMemory<byte> text, Action<Estimate> onRow)
    {
        lock (_lock)
        {
            if (!_messages.TrySpend(1))
                return false;
            try
            {
                _message.Read(text);
            }
            catch (InputException)
            {
                _lostSeconds = Math.Min(_lostSeconds + _lastSeconds, Allowance.BurstSeconds);
                throw;
            }

            if (_message.Cuff is not null && !_messages.TrySpend(MessagesACuff))
                return false;
            if (_message[0].Length + _message[1].Length > 0 && !Place(onRow))
                return false;
            if (_message.Cuff is { } cuff)
                stream.EnterCuff(cuff);
            foreach (var row in _message.IsEnd ? stream.Finish() : [])
                onRow(row);
            return true;
        }
    }

    private double SecondsOf(int signal, long samples) => samples / stream.Rates[signal] ?? 0;

    private bool Place(Action<Estimate> onRow)
    {
        // The wait for the very first sample is no gap.
        var silence = Position > 0 ? stream.Silence.TotalSeconds : 0;
        var isCounted = _message.From[0] is not null || _message.From[1] is not null;
        var gap = Position == 0 ? 0
            : HasRestarted(0, silence) || HasRestarted(1, silence) ? Math.Max(silence, ShortestBreakSeconds)
            : isCounted ? 0
            : Math.Max(
                _lostSeconds, silence - _lastSeconds > LiveStream.Stall.TotalSeconds ? silence - _lastSeconds : 0);
        if (!_samples.TrySpend(Cost(silence, isAfterBreak: gap > 0)))
            return false;
        if (gap > 0)
        {
            FillUpTo(Position + gap, onRow);
            _offsets[0] = _offsets[1] = null;
        }

        var (ecgStart, ppgStart) = (StartOf(0), StartOf(1));
        Fill(ecgStart, ppgStart, onRow);
        Push(Fresh(0, ecgStart), Fresh(1, ppgStart), onRow);
        FillUpTo(Position - LongestLagSeconds, onRow);
        (_lastSeconds, _lostSeconds) =
            (Math.Max(SecondsOf(0, _message[0].Length), SecondsOf(1, _message[1].Length)), 0);
        return true;
    }

    /// <summary>How many samples the message skips; negative where it repeats some.</summary>
    private long Skipped(int signal) => _message.From[signal] + _offsets[signal] - _taken[signal] ?? 0;

    private bool HasRestarted(int signal, double silence) => SecondsOf(signal, Skipped(signal)) is var skipped
        && (skipped > silence + FarSeconds || skipped < -FarSeconds || (skipped < 0 && _message.From[signal] == 0));

    /// <summary>
    /// Missing samples are as much work as real ones, so the cost is that of the time by which the stream moves on,
    /// apart from a gap that the clock explains.
    /// </summary>
    private double Cost(double silence, bool isAfterBreak)
    {
        double Seconds(int signal) => SecondsOf(signal, _message[signal].Length) + (isAfterBreak
            ? Math.Max(ShortestBreakSeconds, _lostSeconds)
            : Math.Max(0, SecondsOf(signal, Skipped(signal)) - silence));

        return Math.Max(Seconds(0), Seconds(1)) * ((stream.Rates.Ecg ?? 0) + (stream.Rates.Ppg ?? 0));
    }

    private long StartOf(int signal)
    {
        if (stream.Rates[signal] is null || _message.From[signal] is not { } from)
            return _taken[signal];
        return from + (_offsets[signal] ??= _taken[signal] - from);
    }

    /// <summary>The message's samples without those that came before.</summary>
    private ReadOnlySpan<double> Fresh(int signal, long start) => stream.Rates[signal] is null ? []
        : _message[signal][(int)Math.Min(_taken[signal] - start, _message[signal].Length)..];

    private void FillUpTo(double time, Action<Estimate> onRow) =>
        Fill((long)Math.Round(time * stream.Rates.Ecg ?? 0), (long)Math.Round(time * stream.Rates.Ppg ?? 0), onRow);

    /// <summary>Both signals go on together, since the estimator holds whatever one has ahead of the other.</summary>
    private void Fill(long ecgEnd, long ppgEnd, Action<Estimate> onRow)
    {
        var (ecg, ppg) = (Math.Max(0, ecgEnd - _taken[0]), Math.Max(0, ppgEnd - _taken[1]));
        for (var steps = (Math.Max(ecg, ppg) + Missing.Length - 1) / Missing.Length; steps > 0; steps--)
        {
            var (ecgStep, ppgStep) = ((int)(ecg / steps), (int)(ppg / steps));
            Push(Missing.AsSpan(0, ecgStep), Missing.AsSpan(0, ppgStep), onRow);
            (ecg, ppg) = (ecg - ecgStep, ppg - ppgStep);
        }
    }

    private void Push(ReadOnlySpan<double> ecg, ReadOnlySpan<double> ppg, Action<Estimate> onRow)
    {
        _taken[0] += ecg.Length;
        _taken[1] += ppg.Length;
        foreach (var row in stream.Push(new Samples(ecg, ppg, [])))
            onRow(row);
    }
}
