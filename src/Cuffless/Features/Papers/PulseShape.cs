using Cuffless.Beats;
using Cuffless.Signals;
using static Cuffless.Features.Papers.PulseMorphology;

namespace Cuffless.Features.Papers;

/// <summary>
/// One whole pulse with all of liang2018's points. Heights are above its onset, and time is in seconds.
/// </summary>
internal sealed class PulseShape
{
    private const double Rate = WorkingRates.Ppg;

    private readonly PulseOutline _outline;
    private readonly double[] _positions;
    private readonly double _baseline;

    /// <param name="outline">The PPG and its derivatives.</param>
    /// <param name="points">In samples of the outline.</param>
    public PulseShape(PulseOutline outline, PulsePoints points)
    {
        (_outline, _baseline) = (outline, Curve.At(outline.Values, points.Onset));

        // The velocity is lowest (y) on the way down to the notch, and highest again (z) after it. An earlier minimum
        // is x; a pulse without a late-systolic shoulder has none, and x then stands at c.
        var slopes = outline.Slopes;
        var (last, steepest) = ((int)points.End, (int)points.Upslope);
        var systoleEnd = double.IsNaN(points.E) ? (steepest + last) / 2 : (int)points.E;
        var y = Curve.Highest(slopes, steepest, systoleEnd, -1);
        var x = Curve.FirstTurn(slopes, steepest + 1, y - 1, -1);
        var z = Curve.FirstTurn(slopes, systoleEnd, last);
        _positions =
        [
            points.Onset,
            points.Peak,
            points.Notch,
            points.Diastolic,
            points.End,
            points.Upslope,
            x < 0 ? points.C : Curve.Refine(slopes, x),
            Curve.Refine(slopes, y),
            z < 0 ? double.NaN : Curve.Refine(slopes, z),
            points.A,
            points.B,
            points.C,
            points.D,
            points.E,
        ];
    }

    public double Position(Point point) => _positions[(int)point];

    public double Time(Point from, Point to) => (Position(to) - Position(from)) / Rate;

    public double At(Wave wave, Point point) => At(wave, Position(point));

    public double Area(Point from, Point to) => Integral(Wave.Ppg, from, to, squared: false);

    public double Power(Wave wave, Point from, Point to) => Integral(wave, from, to, squared: true);

    private double At(Wave wave, double position) => wave switch
    {
        Wave.Ppg => Curve.At(_outline.Values, position) - _baseline,
        Wave.Vpg => Curve.At(_outline.Slopes, position) * Rate,
        _ => Curve.At(_outline.Bends, position) * Rate * Rate,
    };

    /// <summary>By the midpoint rule, in steps of about one sample. The two points may come in either order.</summary>
    private double Integral(Wave wave, Point from, Point to, bool squared)
    {
        var (start, length) = (Math.Min(Position(from), Position(to)), Math.Abs(Position(to) - Position(from)));
        if (double.IsNaN(length))
            return double.NaN;
        var (steps, sum) = ((int)length + 1, 0.0);
        for (var i = 0; i < steps; i++)
        {
            var value = At(wave, start + ((i + 0.5) * length / steps));
            sum += squared ? value * value : value;
        }

        return sum * length / steps / Rate;
    }
}
