using Cuffless.Beats;
using Cuffless.Signals;

namespace Cuffless.Features;

/// <summary>
/// What features are taken from: a window, or one beat of it. It is valid only while the extractor runs.
/// </summary>
/// <param name="Window">The window, with its templates and all of its beats.</param>
/// <param name="BeatIndex">The beat's place in the window; null for the whole window.</param>
/// <param name="Signals">The signals that can be trusted here.</param>
/// <param name="Person">Who was recorded.</param>
internal readonly record struct Segment(Window Window, int? BeatIndex, SignalSet Signals, Person Person)
{
    public double Start => BeatIndex is { } beat ? Window.Beats[beat].Start : Window.Start;

    public double End => BeatIndex is { } beat ? Window.Beats[beat].End : Window.End;

    public ReadOnlySpan<Beat> Beats => BeatIndex is { } beat ? Window.Beats.Slice(beat, 1) : Window.Beats;

    /// <summary>
    /// The ECG as recorded, at 250 Hz, from 3 s before the window to 2 s after it, as far as the record goes.
    /// </summary>
    public Stretch Ecg => Window.RawEcg;

    /// <summary>The PPG likewise, at 125 Hz. See <see cref="Window.IsPpgInverted"/>.</summary>
    public Stretch Ppg => Window.RawPpg;
}
