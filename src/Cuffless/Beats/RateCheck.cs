using static System.FormattableString;

namespace Cuffless.Beats;

/// <summary>Notices a wrong sampling rate, which shows as a heart that is too fast or too slow throughout.</summary>
internal sealed class RateCheck
{
    private const double Slowest = 38;
    private const double Fastest = 175;

    private int _windows;
    private int _slow;
    private int _fast;

    /// <summary>Null while the heart rate is believable.</summary>
    public string? Warning => Math.Max(_slow, _fast) * 2 <= _windows ? null
        : Invariant($"the heart rate is implausible: mostly {(_slow > _fast ? "under" : "over")} {(_slow > _fast ? Slowest : Fastest)} a minute. ")
            + "Check the sampling rate (--rate) or the unit of the times";

    public void Add(Window window)
    {
        var survey = window.Ecg is { } ecg && (ecg.Verdict.IsUsable || window.Ppg is not { Verdict.IsUsable: true }) ? ecg : (SignalSurvey)window.Ppg!;
        if (survey.Verdict is { IsUsable: false, Flaw: Flaw.Missing or Flaw.Flat or Flaw.TooShort } || double.IsNaN(survey.Interval))
            return;
        _windows++;
        var rate = 60 / survey.Interval;
        var isTrusted = survey.Verdict.IsUsable || survey.Verdict.Flaw == Flaw.ImplausibleRate || survey.Irregularity < 0.05;
        _slow += isTrusted && rate < Slowest ? 1 : 0;
        _fast += isTrusted && rate > Fastest ? 1 : 0;
    }
}
