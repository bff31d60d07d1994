using Cuffless.Features;
using Cuffless.Methods;
using Cuffless.Signals;

namespace Cuffless.Estimation;

/// <summary>
/// Ties each cuff reading of one record, once it has ended, to the features that were seen while it was taken.
/// </summary>
internal sealed class CuffBook(IEnumerable<Anchor> earlier)
{
    /// <summary>Older readings add little to a person's slope, and would make the cost grow without bound.</summary>
    public const int MostAnchors = 16;

    /// <summary>A reading may be entered this long after it began and still find its signal.</summary>
    private const double MemorySeconds = 300;

    private const double Tolerance = 1e-6;

    private readonly List<Anchor> _anchors = [.. earlier.Select(anchor => anchor with { End = null })];
    private readonly List<Reading> _waiting = [];
    private readonly Queue<Observation> _recent = [];
    private FeatureMean? _context;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Anchor> Anchors => _anchors;

    public void Add(Reading cuff) => _waiting.Insert(_waiting.FindLastIndex(other => other.End <= cuff.End) + 1, cuff);

    public void Observe(Observation observation)
    {
        if (observation.IsUsable)
        {
            _recent.Enqueue(observation);
            if (
                _anchors is [.., { End: { } end } latest]
                && (observation.Start < end + Anchor.ContextSeconds || latest.Signals == 0))
                _context!.Add(observation);
        }

        Settle(observation.End);

        // A reading taken while a sensor was off, as a cuff on the same arm makes it, goes with the first signal after
        // it.
        if (observation.IsUsable && _anchors is [.., var last] && (observation.Signals & ~last.Signals) != 0)
        {
            var features = (double[])observation.Features.Clone();
            for (var i = 0; i < last.Features.Length; i++)
                features[i] = double.IsNaN(last.Features[i]) ? features[i] : last.Features[i];
            _anchors[^1] = last with
            {
                Features = features,
                Context = last.End is null ? features : _context!.Values,
                Signals = last.Signals | observation.Signals,
                Seconds = Math.Max(last.Seconds, observation.Seconds),
            };
        }

        var needed = Math.Min(
            observation.End - MemorySeconds,
            _waiting.Count > 0 ? _waiting[0].Start - Anchor.ContextSeconds : double.MaxValue);
        while (_recent.TryPeek(out var oldest) && oldest.End < needed)
            _recent.Dequeue();
    }

    /// <summary>Readings that outlast the record still count for the subject's later ones.</summary>
    public void Finish() => Settle(double.PositiveInfinity);

    private void Settle(double time)
    {
        while (_waiting is [var cuff, ..] && cuff.End <= time + Tolerance)
        {
            _waiting.RemoveAt(0);
            _anchors.Add(Tie(cuff));
            if (_anchors.Count > MostAnchors)
                _anchors.RemoveAt(0);
        }
    }

    private Anchor Tie(Reading cuff)
    {
        var during = new FeatureMean(double.PositiveInfinity);
        var (signals, seconds) = (SignalSet.None, 0.0);
        _context = new FeatureMean(double.PositiveInfinity);
        foreach (var observation in _recent)
        {
            if (observation.End > cuff.Start - Anchor.ContextSeconds)
                _context.Add(observation);
            var overlap = Math.Min(cuff.End, observation.End) - Math.Max(cuff.Start, observation.Start);
            if (overlap <= Tolerance)
                continue;
            during.Add(observation with { Start = observation.End - overlap });
            (signals, seconds) = (signals | observation.Signals, seconds + overlap);
        }

        return new Anchor(cuff.Pressure, during.Values, signals, seconds, cuff.End) { Context = _context.Values };
    }
}
