namespace Cuffless.Formats;

/// <summary>The units that people write in or under the names of columns.</summary>
internal static class Units
{
    /// <summary>Marks a column whose values are seconds since 1970.</summary>
    public const string Date = "date";

    /// <summary>Marks a column whose values are the seconds of a clock time, which may pass midnight.</summary>
    public const string Clock = "clock";

    /// <summary>How many seconds a unit of time is; null for any other word.</summary>
    public static double? Seconds(string unit) => unit.ToLowerInvariant() switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" or Date or Clock => 1,
        "ms" or "msec" or "msecs" or "millis" or "millisec" or "millisecs" or "millisecond" or "milliseconds" => 1e-3,
        "us" or "µs" or "μs" or "usec" or "micros" or "microsecond" or "microseconds" => 1e-6,
        "ns" or "nsec" or "nanos" or "nanosecond" or "nanoseconds" => 1e-9,
        "min" or "mins" or "minute" or "minutes" => 60,
        "h" or "hour" or "hours" => 3600,
        _ => null,
    };

    public static bool IsUnit(string text)
    {
        var unit = Bare(text).ToLowerInvariant();
        return Seconds(unit) is not null and not 1 || unit.Contains("mm:ss", StringComparison.Ordinal)
            || (unit.Split(' ') is [[>= '0' and <= '9', ..], var word] && Seconds(word) is not null)
            || unit is "s" or "sec" or "secs" or "seconds" or "v" or "mv" or "uv" or "µv" or "μv" or "volts" or "mvolts"
                or "mmhg" or "mm hg" or "kpa" or "nu" or "au" or "a.u." or "adu" or "bits" or "counts" or "no_units" or "no units"
                or "%" or "bpm" or "hz" or "cm" or "m" or "kg" or "g" or "y" or "years" or "ohm" or "kohms" or "degc"
                or "°c" or "m/(s^2)" or "deg/s" or "cal" or "raw" or "-";
    }

    /// <summary>Without the brackets around it.</summary>
    public static string Bare(string unit) => unit is ['(' or '[', .. var inner, ')' or ']'] ? inner.Trim() : unit;

    /// <summary>Parts <c>ecg [uV]</c> and <c>time (ms)</c>, but not <c>ECG (II)</c>.</summary>
    public static (string Name, string Unit) Split(string title) =>
        title is [.., ')' or ']'] && title.AsSpan().LastIndexOfAny('(', '[') is var open and > 0
        && (title[open] == '[' || IsUnit(title[open..]))
            ? (title[..open].TrimEnd(' ', '_'), Bare(title[open..]))
            : (title, "");
}
