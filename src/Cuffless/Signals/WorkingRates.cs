namespace Cuffless.Signals;

/// <summary>The rates in Hz at which signals are analysed, and the input rates that are accepted.</summary>
internal static class WorkingRates
{
    public const double Ecg = 250;
    public const double Ppg = 125;

    /// <summary>A little under 50 and 25 Hz, since real clocks run slow.</summary>
    public const double LowestEcg = 45;
    public const double LowestPpg = 20;
    public const double Highest = 20_000;
}
