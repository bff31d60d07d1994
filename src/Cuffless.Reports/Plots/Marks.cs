using ScottPlot;
using ScottPlot.Plottables;

namespace Cuffless.Reports.Plots;

/// <summary>The few marks that the plots are made of. NaN leaves a gap in a line.</summary>
internal static class Marks
{
    public static Scatter Curve(
        this Plot plot, IEnumerable<(double X, double Y)> points, Color color, float width = 1.5f)
    {
        var curve = plot.Add.ScatterLine(points.Select(point => new Coordinates(point.X, point.Y)).ToArray(), color);
        curve.LineWidth = width;
        return curve;
    }

    public static Scatter Dots(this Plot plot, IEnumerable<(double X, double Y)> points, Color color, float size)
    {
        var dots = plot.Add.ScatterPoints(
            points.Where(point => double.IsFinite(point.X + point.Y)).Select(p => new Coordinates(p.X, p.Y))
                .ToArray(), color);
        dots.MarkerSize = size;
        dots.MarkerLineWidth = 0;
        return dots;
    }

    /// <summary>Fills between two curves, in one shape for each run without a gap.</summary>
    public static void Band(
        this Plot plot, IEnumerable<(double X, double Low, double High)> points, Color color, float outline = 0)
    {
        var run = new List<(double X, double Low, double High)>();
        foreach (var point in points.Append((0, double.NaN, double.NaN)))
        {
            if (double.IsFinite(point.Item2 + point.Item3))
            {
                run.Add(point);
            }
            else if (run.Count > 0)
            {
                var shape = plot.Add.Polygon([.. run.Select(p => new Coordinates(p.X, p.High)),
                    .. Enumerable.Reverse(run).Select(p => new Coordinates(p.X, p.Low))]);
                (shape.FillColor, shape.LineColor, shape.LineWidth) = (color, color, outline);
                run.Clear();
            }
        }
    }

    /// <summary>Tints a stretch of the horizontal axis.</summary>
    public static void Shade(this Plot plot, double from, double to, Color color)
    {
        var span = plot.Add.HorizontalSpan(from, to, color);
        (span.FillColor, span.LineColor, span.LineWidth) = (color, color, 1);
    }

    public static Scatter Named(this Scatter scatter, string name)
    {
        scatter.LegendText = name;
        return scatter;
    }

    /// <summary>A level line in pieces. Skia's own dashes can make its SVG writer complain on standard error.</summary>
    public static void Dashes(this Plot plot, double left, double right, double level, Color color)
    {
        const int Steps = 119;
        plot.Curve(Enumerable.Range(0, Steps)
            .Select(i => (double.Lerp(left, right, i / (Steps - 1.0)), i % 4 == 3 ? double.NaN : level)), color);
    }

    public static void Caption(this Plot plot, string text, double x, double y, Color color, Alignment alignment)
    {
        var label = plot.Add.Text(text, x, y);
        (label.LabelFontSize, label.LabelFontColor, label.LabelAlignment) = (Theme.FontSize - 1, color, alignment);
        (label.LabelBackgroundColor, label.LabelPadding) = (Colors.White.WithAlpha(0.9), 1);
    }

    /// <summary>Limits around the finite values, with a margin and, above them, room for a legend.</summary>
    public static (double Low, double High) Around(IEnumerable<double> values, double leastSpan, double headroom = 0)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty().ToList();
        var (low, high) = (finite.Min(), finite.Max());
        var span = Math.Max(high - low, leastSpan) is > 0 and var wide ? wide : Math.Max(1, Math.Abs(low) / 100);
        var middle = (low + high) / 2;
        return (middle - (0.55 * span), middle + ((0.55 + headroom) * span));
    }

    /// <summary>At most so many items, spread evenly over the list.</summary>
    public static List<T> Thinned<T>(IReadOnlyList<T> items, int most) => items.Count <= most
        ? [.. items]
        : [.. Enumerable.Range(0, most).Select(i => items[(int)((long)i * items.Count / most)])];
}
