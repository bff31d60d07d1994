namespace Cuffless.Formats;

/// <summary>Tells a channel's kind from the names that monitors, databases and devices use.</summary>
internal static class ChannelNames
{
    private static readonly HashSet<string> Leads =
        ["i", "ii", "iii", "avr", "avl", "avf", "v", "mli", "mlii", "mliii", "mcl", "ml", "mv", "cm", "cc"];

    private static readonly HashSet<string> Light = ["ir", "infrared", "red", "green"];

    private static readonly HashSet<string> Arterial = ["abp", "art", "arterial", "aobp", "uap", "ibp", "bp", "ao"];

    // Words that turn a signal's name into the name of something derived from it, or recorded beside it.
    private static readonly HashSet<string> Derived =
    [
        "hr", "hrv", "rate", "bpm", "rr", "ibi", "spo", "sys", "systolic", "dia", "dias", "diastolic", "mean", "sbp",
        "dbp", "map", "status", "quality", "sqi", "flag", "peak", "peaks", "onsets", "offsets", "ambient", "phase",
        "resp", "time", "timestamp", "amplitude", "noise", "confidence", "index", "label", "marker", "fetal", "valid",
    ];

    public static ChannelKind KindOf(string name)
    {
        var words = Words(name);
        if (words.Count == 0 || words.Exists(Derived.Contains))
            return ChannelKind.Other;
        if (words.Exists(word => word is "ecg" or "ekg" or "electrocardiogram" or "ecgl" or "ecgi" or "ecgii"))
            return ChannelKind.Ecg;
        if (words.Exists(word => word is "ppg" or "bvp" || word.Contains("pleth", StringComparison.Ordinal)))
            return ChannelKind.Ppg;

        words.RemoveAll(word => word is "raw" or "adc" or "led" or "signal" or "wave" or "waveform" or "value"
            or "pressure" or "blood" or "count" or "counts");
        return words switch
        {
            [var only] when Leads.Contains(only) => ChannelKind.Ecg,
            ["lead"] or ["lead", "i" or "ii" or "iii" or "v"] or ["a", "vr" or "vl" or "vf"] => ChannelKind.Ecg,
            ["lead", "a", "vr" or "vl" or "vf"] or ["lead", "avr" or "avl" or "avf"] => ChannelKind.Ecg,
            [var only] when Light.Contains(only) => ChannelKind.Ppg,
            [var only] when Arterial.Contains(only) => ChannelKind.Abp,
            ["arterial", "bp"] => ChannelKind.Abp,
            _ => ChannelKind.Other,
        };
    }

    /// <summary>The runs of letters in lower case, also parted where camel case starts a word.</summary>
    public static List<string> Words(string name)
    {
        List<string> words = [];
        for (var start = 0; start < name.Length; start++)
        {
            if (!char.IsLetter(name[start]))
                continue;
            var end = start + 1;
            while (end < name.Length && char.IsLetter(name[end]) && !StartsWord(name, end))
                end++;
            words.Add(name[start..end].ToLowerInvariant());
            start = end - 1;
        }

        return words;
    }

    private static bool StartsWord(string name, int at) => char.IsUpper(name[at]) && !name.StartsWith("SpO", StringComparison.Ordinal)
        && (char.IsLower(name[at - 1]) || (at + 2 < name.Length && char.IsLower(name[at + 1]) && char.IsLower(name[at + 2])));
}
