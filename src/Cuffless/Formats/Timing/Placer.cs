namespace Cuffless.Formats.Timing;

/// <summary>
/// Gives each row its place among evenly spaced samples. A row follows the one before it by exactly one sample for as
/// long as its timestamp allows, so rounding and jitter move nothing, while gaps and drift are followed.
/// </summary>
internal sealed class Placer(Clock clock, bool stampsEveryRow)
{
    private readonly double _perUnit = 1 / clock.Period;
    private double _time = double.NaN;
    private double _place = -1;

    public long Repeats { get; private set; }

    /// <summary>Replaces each time by its place, or by NaN where the row is to be left out.</summary>
    public void Place(Span<double> times)
    {
        var (first, lag, play, gapFrom) = (clock.First, clock.Lag, clock.Play, clock.GapFrom);
        var isUneven = clock.Regularity == Regularity.Uneven;
        foreach (ref var time in times)
        {
            var step = time - _time;
            if (step > 0 && step <= gapFrom && !isUneven
                && Math.Abs(((time - first) * _perUnit) - lag - _place - 1) <= play)
                (_time, time) = (time, ++_place);
            else
                time = PlaceOne(time);
        }
    }

    /// <summary>Whether a time is another one rounded to the five to seven digits that many programs write.</summary>
    private static bool IsRounded(double time, double exact, double before)
    {
        var decade = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(exact))));
        for (var (digits, last) = (5, decade / 1e4); digits <= 7; digits++, last /= 10)
        {
            if (Math.Abs(time - exact) <= last * 0.5001 && EndsAt(time, last)
                && (before < decade || EndsAt(before, last)))
                return true;
        }

        return time == (float)exact;

        static bool EndsAt(double value, double last) => Math.Abs(Math.IEEERemainder(value, last)) < last * 1e-6;
    }

    private double PlaceOf(double time)
    {
        var (exact, next) = ((time - clock.First) * _perUnit, _place + 1);
        var nearest = Math.Round(exact);
        if (_place < 0)
            return nearest;
        if (clock.Regularity == Regularity.Uneven)
            return Math.Abs(exact - nearest) < 1e-4 ? nearest : exact;
        if (clock.Regularity == Regularity.Even && IsRounded(time, clock.First + (next * clock.Period), _time))
            return next;
        if (clock.Regularity == Regularity.Even && time <= _time)
            return _place;
        var (earliest, latest) = (exact - clock.Lag - clock.Play, exact - clock.Lag + clock.Play);
        return time - _time > clock.GapFrom && next < earliest ? nearest : Math.Clamp(next, earliest, latest);
    }

    private double PlaceOne(double time)
    {
        if (double.IsNaN(time))
            return stampsEveryRow || _place < 0 ? double.NaN : ++_place;
        var place = PlaceOf(time);
        if (!(place > _place))
        {
            Repeats++;
            return double.NaN;
        }

        (_time, _place) = (time, place);
        return place;
    }
}
