using System.Numerics.Tensors;
using Cuffless.Signals;
using Cuffless.Signals.Filters;

namespace Cuffless.Features.Papers;

/// <summary>A window's signal after a paper's filter. The beats of one window share one pass of the filter.</summary>
internal sealed class FilteredSignal(SignalSet signal, Func<Stretch, double[]> filter)
{
    private const double PaddingSeconds = 2;

    private double _windowStart = double.NaN;
    private Stretch _filtered;

    /// <summary>A Butterworth band-pass, run forwards and backwards.</summary>
    public static FilteredSignal Ecg(int order, double low, double high) =>
        ZeroPhase(SignalSet.Ecg, FilterDesign.Butterworth(order, new Band(low, high), WorkingRates.Ecg));

    /// <summary>
    /// The Chebyshev II band-pass of Liang, Elgendi, Chen and Ward (2018), run forwards and backwards.
    /// </summary>
    public static FilteredSignal Ppg(double low) =>
        ZeroPhase(SignalSet.Ppg, FilterDesign.ChebyshevII(4, 20, new Band(low, 10), WorkingRates.Ppg));

    /// <summary>The window with its context, turned so that R peaks and pulses point upwards.</summary>
    public Stretch Of(in Segment segment)
    {
        if (segment.Window.Start == _windowStart)
            return _filtered;
        var (raw, isInverted) = signal == SignalSet.Ecg
            ? (segment.Ecg, segment.Window.Ecg!.Sign < 0)
            : (segment.Ppg, segment.Window.IsPpgInverted);
        var samples = filter(raw);
        if (isInverted)
            TensorPrimitives.Negate<double>(samples, samples);
        _windowStart = segment.Window.Start;
        return _filtered = raw with { Memory = samples };
    }

    /// <summary>The mean goes first, because an even Chebyshev II filter lets some of it through.</summary>
    private static FilteredSignal ZeroPhase(SignalSet signal, SosFilter filter) =>
        new(signal, raw => filter.ZeroPhase(Complexity.Centred(raw.Samples), (int)(PaddingSeconds * raw.Rate)));
}
