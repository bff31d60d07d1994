namespace Cuffless;

/// <summary>The sensors that an estimate rests on.</summary>
[Flags]
public enum SignalSet
{
    /// <summary>Neither.</summary>
    None = 0,

    /// <summary>The ECG.</summary>
    Ecg = 1,

    /// <summary>The PPG.</summary>
    Ppg = 2,

    /// <summary>Both.</summary>
    EcgAndPpg = Ecg | Ppg,
}
