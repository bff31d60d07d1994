namespace Cuffless.Reports.Plots;

/// <summary>The unit in which a time axis reads best.</summary>
internal readonly record struct TimeUnit(string Name, double Seconds)
{
    public static TimeUnit For(double seconds) =>
        seconds <= 600 ? new("s", 1) : seconds <= 3 * 3600 ? new("min", 60) : new("h", 3600);
}
