namespace Cuffless.Monitor.Streams;

/// <summary>The sampling rates of a stream in Hz; null for a signal that it lacks.</summary>
internal sealed record StreamRates(double? Ecg, double? Ppg, double? Abp = null)
{
    public const int Count = 3;

    public static IReadOnlyList<string> Names { get; } = ["ecg", "ppg", "abp"];

    public double? this[int signal] => signal switch { 0 => Ecg, 1 => Ppg, _ => Abp };
}

/// <summary>The next samples of each signal, in the order of <see cref="StreamRates.Names"/>.</summary>
internal readonly ref struct Samples(ReadOnlySpan<double> ecg, ReadOnlySpan<double> ppg, ReadOnlySpan<double> abp)
{
    public ReadOnlySpan<double> Ecg { get; } = ecg;

    public ReadOnlySpan<double> Ppg { get; } = ppg;

    public ReadOnlySpan<double> Abp { get; } = abp;

    public ReadOnlySpan<double> this[int signal] => signal switch { 0 => Ecg, 1 => Ppg, _ => Abp };
}
