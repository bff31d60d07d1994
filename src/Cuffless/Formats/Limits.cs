namespace Cuffless.Formats;

/// <summary>The largest inputs that are read. Anything beyond is taken as damage and refused before it costs memory.</summary>
internal static class Limits
{
    public const int Channels = 4096;

    /// <summary>Samples in one channel: 115 days at 1 kHz.</summary>
    public const long Samples = 10_000_000_000;

    public const double MinRate = 1e-5;

    public const double MaxRate = 1e6;

    /// <summary>Samples in one WFDB frame or EDF data record, over all channels.</summary>
    public const int FrameSamples = 1 << 22;

    public const int Segments = 200_000;

    /// <summary>Bytes in one line of text, other than one long row of samples.</summary>
    public const int LineBytes = 1 << 20;

    public static bool IsRate(double rate) => rate is >= MinRate and <= MaxRate;
}
