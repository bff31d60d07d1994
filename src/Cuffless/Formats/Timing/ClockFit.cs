namespace Cuffless.Formats.Timing;

/// <summary>Finds the sampling rate behind the first timestamps of a file.</summary>
internal sealed class ClockFit
{
    /// <summary>Among uneven times, a step of this many samples is a gap.</summary>
    public const double UnevenGap = 7;

    /// <summary>Rounding moves a time by at most half a step; the rest is a margin.</summary>
    private const double MostStray = 0.55;

    private readonly double[] _times;
    private readonly double _noise;
    private readonly double _gapFrom;
    private readonly double _usualStep;
    private readonly bool _isBatched;

    /// <param name="times">At least two timestamps, the last of them after the first.</param>
    public ClockFit(double[] times)
    {
        _noise = 4 * (Math.BitIncrement(Math.Abs(times[^1])) - Math.Abs(times[^1]));
        var steps = Steps(times);
        var mean = TypicalMean(times);
        var wide = Array.FindAll(steps, step => step >= mean / 4);
        Array.Sort(wide);
        _usualStep = wide.Length > 0 ? wide[(wide.Length - 1) / 2] : mean;

        // A repeated time is a further sample where many are, or where the clock is too coarse to tell them apart.
        var resolution = Resolution(steps);
        var close = steps.Length - wide.Length;
        _isBatched = close >= Math.Max(2, steps.Length / 5)
            || (close >= 3 && _usualStep <= resolution * 1.01 && close * 200 > steps.Length);

        // Times that often step back say when the samples arrived, not when they were taken.
        _isBatched |= steps.Count(step => step < 0) > 2 + (steps.Length / 50);
        var latest = double.NegativeInfinity;
        _times = _isBatched ? times : Array.FindAll(times, time => time > latest && (latest = time) == time);

        var steady = wide.Count(step => Math.Abs(step - _usualStep) <= (_usualStep / 100) + _noise);
        _gapFrom = steady >= wide.Length * 0.95 ? 1.5 * _usualStep
            : _isBatched ? 4 * _usualStep
            : Math.Max(1.5 * _usualStep, _usualStep + (1.01 * resolution));
        Period = Slope() is var slope and > 0 ? slope : mean;
    }

    /// <summary>A first measure of the time between samples, from which the unit of time can be told.</summary>
    public double Period { get; }

    /// <summary>
    /// Whether so many rows share a time, as where a spreadsheet kept only minutes, that no rate follows.
    /// </summary>
    public bool IsTooCoarse => _isBatched && _times[^1] - _times[0] < 7.5 * _usualStep;

    /// <summary>The clock and its rate in Hz, given how many seconds a unit of the timestamps is.</summary>
    public (Clock Clock, double Rate) Settle(double unit)
    {
        // Uneven times also look like short even runs between many gaps, but those runs are not exact.
        var gaps = Steps(_times).Count(step => step > _gapFrom);
        var spread = Stray(Period).Spread;
        var isEven = spread <= 2 * MostStray * Math.Max(Period, _isBatched ? _usualStep : 0)
            && (gaps <= 1 + (_times.Length / 10) || spread <= (Period / 50) + _noise);
        if (!isEven && !_isBatched)
        {
            var gapFrom = UnevenGap * Math.Max(_usualStep, TypicalMean(_times));
            return Finish(new Clock(Regularity.Uneven, _times[0], MeanStep(gapFrom), gapFrom), unit);
        }

        var period = isEven ? Simplest(unit, spread) : MeanStep(_gapFrom);
        (spread, var centre) = Stray(period);
        var clock = new Clock(_isBatched ? Regularity.Batched : Regularity.Even, _times[0], period, _gapFrom)
        {
            Lag = centre / period,
            Play = Math.Max(MostStray, Math.Min(spread * MostStray, 4 * _usualStep) / period),
        };
        return Finish(clock, unit);
    }

    private static (Clock, double) Finish(Clock clock, double unit) => (clock, RoundRate(1 / (clock.Period * unit)));

    /// <summary>Takes off what binary fractions add, so that 125 Hz is exactly that.</summary>
    private static double RoundRate(double rate) => rate is > 1 and < 1e7 ? Math.Round(rate, 9) : rate;

    private static double[] Steps(double[] times)
    {
        var steps = new double[times.Length - 1];
        for (var i = 0; i < steps.Length; i++)
            steps[i] = times[i + 1] - times[i];
        return steps;
    }

    /// <summary>The mean step in the median one of several stretches, which a gap does not spoil.</summary>
    private static double TypicalMean(double[] times)
    {
        var length = Math.Max(1, (times.Length - 1) / 9);
        var means = Enumerable.Range(0, (times.Length - 1) / length)
            .Select(i => (times[(i + 1) * length] - times[i * length]) / length).Order().ToList();
        return means[(means.Count - 1) / 2] is var median and > 0
            ? median
            : (times[^1] - times[0]) / (times.Length - 1);
    }

    /// <summary>The last decimal place that the times use; zero where they are not rounded.</summary>
    private double Resolution(double[] steps)
    {
        var place = Math.Pow(10, Math.Floor(Math.Log10(_usualStep * 1.01)));
        for (var tries = 0; tries < 4; tries++, place /= 10)
        {
            if (Array.TrueForAll(
                steps, step => Math.Abs(step - (Math.Round(step / place) * place)) <= _noise + (place * 1e-6)))
                return place;
        }

        return 0;
    }

    private IEnumerable<(int Start, int End)> Runs()
    {
        for (int start = 0, end = 1; end <= _times.Length; end++)
        {
            if (end < _times.Length && _times[end] - _times[end - 1] <= _gapFrom)
                continue;
            yield return (start, end);
            start = end;
        }
    }

    /// <summary>The least-squares slope of time against row, shared by the runs between gaps.</summary>
    private double Slope()
    {
        double products = 0, squares = 0;
        foreach (var (start, end) in Runs())
        {
            for (var i = start; i < end; i++)
            {
                var row = i - ((start + end - 1) / 2.0);
                products += row * (_times[i] - _times[start]);
                squares += row * row;
            }
        }

        return products / squares;
    }

    /// <summary>
    /// The widest band in which any run strays from even sampling, and the middle of the first one's.
    /// </summary>
    private (double Spread, double Centre) Stray(double period)
    {
        double spread = 0, centre = 0;
        foreach (var (start, end) in Runs())
        {
            double low = 0, high = 0;
            for (var i = start; i < end; i++)
            {
                var stray = _times[i] - _times[start] - ((i - start) * period);
                (low, high) = (stray < low ? stray : low, stray > high ? stray : high);
            }

            (spread, centre) = (Math.Max(spread, high - low), start == 0 ? (low + high) / 2 : centre);
        }

        return (spread, centre);
    }

    /// <summary>The period of the roundest rate that explains the times as well as the best fit does.</summary>
    private double Simplest(double unit, double spread)
    {
        var rate = 1 / (Period * unit);
        foreach (var step in (double[])[25, 1, 0.5, 0.1, 0.01, 1e-3, 1e-4])
        {
            var period = 1 / (Math.Round(rate / step) * step * unit);
            if (rate >= step && Stray(period).Spread <= (spread * 1.1) + _noise + (Period * 1e-9))
                return period;
        }

        return Period;
    }

    private double MeanStep(double gapFrom) =>
        Array.FindAll(Steps(_times), step => step <= gapFrom).DefaultIfEmpty().Average() is var mean and > 0
            ? mean : Period;
}
