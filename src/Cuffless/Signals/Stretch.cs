namespace Cuffless.Signals;

/// <summary>Evenly spaced samples, the first of which lies at <c>Start</c> seconds.</summary>
internal readonly record struct Stretch(ReadOnlyMemory<double> Memory, double Start, double Rate)
{
    public ReadOnlySpan<double> Samples => Memory.Span;

    /// <summary>The position, in samples and fractions of one, of a time in seconds.</summary>
    public double PositionOf(double time) => (time - Start) * Rate;

    public double TimeOf(double position) => Start + (position / Rate);

    /// <summary>The part that includes <paramref name="from"/> and excludes <paramref name="to"/>.</summary>
    public Stretch Between(double from, double to)
    {
        var first = (int)Math.Clamp(Math.Ceiling(PositionOf(from) - 1e-6), 0, Memory.Length);
        var end = (int)Math.Clamp(Math.Ceiling(PositionOf(to) - 1e-6), first, Memory.Length);
        return new Stretch(Memory[first..end], TimeOf(first), Rate);
    }
}
