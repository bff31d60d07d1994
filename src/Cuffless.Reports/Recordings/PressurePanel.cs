using Cuffless.Reports.Plots;
using Cuffless.Signals;
using ScottPlot;

namespace Cuffless.Reports.Recordings;

/// <summary>SBP and DBP over time, with their 90 % bands, the cuff readings and the reference.</summary>
internal sealed class PressurePanel(
    IReadOnlyList<Estimate> estimates, IReadOnlyList<Reading> cuffs, IReadOnlyList<Reading> reference, TimeUnit unit)
{
    /// <summary>About one a pixel. Longer series are averaged down to it.</summary>
    private const int MostSteps = 1100;

    /// <summary>Few enough to be drawn as steps rather than joined at their middles.</summary>
    private const int FewSteps = 150;

    private static readonly Color UnusableColor = Theme.Grey.WithAlpha(0.25);

    /// <summary>Greys the stretches of which at least half got no estimate.</summary>
    public bool ShadeUnusable(Plot plot)
    {
        var stretches = new List<(double Start, double End)>();
        foreach (var chunk in Chunks(estimates).Where(c => 2 * c.Count(e => e.Quality == Quality.Unusable) >= c.Length))
        {
            if (stretches is [.., var last] && chunk[0].StartSeconds <= last.End + 1e-3)
                stretches[^1] = (last.Start, chunk[^1].EndSeconds);
            else
                stretches.Add((chunk[0].StartSeconds, chunk[^1].EndSeconds));
        }

        stretches.ForEach(
            stretch => plot.Shade(stretch.Start / unit.Seconds, stretch.End / unit.Seconds, UnusableColor));
        return stretches.Count > 0;
    }

    public void Draw(Plot plot)
    {
        var extent = new List<double>();
        for (var part = 0; part < 2; part++)
        {
            var (name, color) = part == 0 ? ("SBP", Theme.Blue) : ("DBP", Theme.Green);
            PressureInterval? Interval(Estimate estimate) =>
                part == 0 ? estimate.SystolicInterval : estimate.DiastolicInterval;
            List<(double X, double Y)> Estimated(Func<Estimate, double?> value) =>
                Line([.. estimates.Select(e => (e.StartSeconds, e.EndSeconds, value(e)))]);

            var (low, high) = (Estimated(e => Interval(e)?.Low), Estimated(e => Interval(e)?.High));
            var middle = Estimated(e => e.Pressure?[part]);
            var truth = Line(
                [.. reference.Select(reading => (reading.Start, reading.End, (double?)reading.Pressure[part]))]);
            var cuffDots = cuffs.Select(cuff => ((cuff.Start + cuff.End) / 2 / unit.Seconds, cuff.Pressure[part]))
                .ToList();
            plot.Band(low.Zip(high, (a, b) => (a.X, a.Y, b.Y)), color.WithAlpha(0.16));
            plot.Curve(middle, color, 2)
                .Named(middle.Exists(point => double.IsFinite(point.Y)) ? $"{name}, with its 90 % interval" : "");
            plot.Curve(truth, Theme.Ink, 1.2f).Named(part == 1 && truth is not [] ? "Reference" : "");
            plot.Dots(cuffDots, Theme.Orange, 10).Named(part == 1 && cuffs is not [] ? "Cuff reading" : "")
                .MarkerShape = MarkerShape.FilledDiamond;
            extent.AddRange(
                low.Concat(high).Concat(middle).Concat(truth).Concat(cuffDots).Select(point => point.Item2));
        }

        if (ShadeUnusable(plot))
            plot.Legend.ManualItems.Add(new LegendItem { LabelText = "Unusable", FillColor = UnusableColor });
        var (bottom, top) = Marks.Around(extent.Where(double.IsFinite).DefaultIfEmpty(100), 40, 0.12);
        plot.Axes.SetLimitsY(bottom, top);
    }

    private static IEnumerable<T[]> Chunks<T>(IReadOnlyList<T> items) => items.Chunk((items.Count / MostSteps) + 1);

    private List<(double X, double Y)> Line(IReadOnlyList<(double Start, double End, double? Value)> spans)
    {
        var points = new List<(double, double)>();
        var previousEnd = double.PositiveInfinity;
        foreach (var chunk in Chunks(spans))
        {
            var (start, end) = (chunk[0].Start / unit.Seconds, chunk[^1].End / unit.Seconds);
            var value = chunk.Average(span => span.Value) ?? double.NaN;
            if (start - previousEnd > (end - start) / 2)
                points.Add((start, double.NaN));
            var inset = spans.Count <= FewSteps ? 0 : (end - start) / 4;
            points.AddRange([(start + inset, value), (end - inset, value)]);
            previousEnd = end;
        }

        return points;
    }
}
