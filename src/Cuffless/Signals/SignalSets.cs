namespace Cuffless.Signals;

/// <summary>The names of sets of signals in options and files.</summary>
internal static class SignalSets
{
    public static string Label(this SignalSet signals) => signals switch
    {
        SignalSet.Ecg => "ecg",
        SignalSet.Ppg => "ppg",
        SignalSet.EcgAndPpg => "ecg+ppg",
        _ => "",
    };

    public static SignalSet? Parse(string label) => label.ToLowerInvariant() switch
    {
        "ecg" => SignalSet.Ecg,
        "ppg" => SignalSet.Ppg,
        "ecg+ppg" or "ppg+ecg" => SignalSet.EcgAndPpg,
        "" => SignalSet.None,
        _ => null,
    };
}
