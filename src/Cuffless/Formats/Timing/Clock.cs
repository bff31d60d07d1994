namespace Cuffless.Formats.Timing;

internal enum Regularity
{
    /// <summary>The times are those of even sampling, but for rounding, slight jitter and gaps.</summary>
    Even,

    /// <summary>The sampling is even, but several samples arrive together, or share a coarse timestamp.</summary>
    Batched,

    /// <summary>The samples were taken at the uneven times that the file gives.</summary>
    Uneven,
}

/// <summary>How a column of timestamps maps to evenly spaced samples. All times are in the column's own unit.</summary>
/// <param name="Regularity">What the timestamps are taken to mean.</param>
/// <param name="First">The first timestamp, which is sample 0.</param>
/// <param name="Period">The time from one sample to the next.</param>
/// <param name="GapFrom">A longer step than this is a gap.</param>
internal sealed record Clock(Regularity Regularity, double First, double Period, double GapFrom)
{
    /// <summary>How many samples a timestamp usually lies after its sample.</summary>
    public double Lag { get; init; }

    /// <summary>How many samples further it may stray, either way, before the sample is moved.</summary>
    public double Play { get; init; }

    /// <summary>The longest step, in samples, that is bridged by a straight line.</summary>
    public double Bridge => Regularity == Regularity.Uneven ? ClockFit.UnevenGap : 3.01;
}
