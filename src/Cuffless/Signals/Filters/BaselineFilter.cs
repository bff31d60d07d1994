namespace Cuffless.Signals.Filters;

/// <summary>
/// A second-order Butterworth high-pass over a stream of blocks. It starts afresh after missing samples.
/// </summary>
/// <param name="cutoff">In Hz; null to leave the samples as they are.</param>
/// <param name="rate">In Hz; null for a signal that is absent.</param>
internal sealed class BaselineFilter(double? cutoff, double? rate)
{
    private readonly SosFilter? _filter =
        cutoff is { } low && rate is { } hertz ? FilterDesign.Butterworth(2, Band.Above(low), hertz) : null;
    private double[]? _state;

    public ReadOnlySpan<double> Apply(ReadOnlySpan<double> block)
    {
        if (_filter is null)
            return block;
        var samples = block.ToArray();
        for (int start = 0, end; start < samples.Length; start = end + 1)
        {
            end = Array.FindIndex(samples, start, sample => !double.IsFinite(sample)) is >= 0 and var gap
                ? gap
                : samples.Length;
            if (end > start)
                _filter.Forward(samples.AsSpan(start..end), _state ??= _filter.SteadyState(samples[start]));
            if (end < samples.Length)
                _state = null;
        }

        return samples;
    }
}
