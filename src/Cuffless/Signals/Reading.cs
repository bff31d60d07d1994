namespace Cuffless.Signals;

/// <summary>
/// A known pressure over a stretch of a record, in seconds. It includes the start and excludes the end.
/// </summary>
internal readonly record struct Reading(double Start, double End, BloodPressure Pressure)
{
    public const double DefaultSeconds = 10;
}
