using Cuffless.Evaluation.Pairing;
using Cuffless.Evaluation.Scoring;
using Cuffless.Reports.Plots;
using ScottPlot;
using static System.FormattableString;

namespace Cuffless.Reports.Studies;

/// <summary>The plots of one method. They hold no text of the user's, which stays in the page's captions.</summary>
internal sealed class StudyPlots(MethodScore score, int mostDots)
{
    private const int Width = 380;
    private const int Height = 330;
    private const int MostCoursePoints = 400;
    private const double LargestCumulativeError = 30;

    private readonly List<Pair> _pairs = [.. score.Sample.Pairs];

    public int Pairs => _pairs.Count;

    /// <summary>How many of the pairs a scatter plot shows.</summary>
    public int Dots => Math.Min(mostDots, Pairs);

    public bool Calibrated => _pairs[0].Slot.Cuff is not null;

    public Figure BlandAltman(PressureScore pressure)
    {
        var (part, limits) = (pressure.Part, pressure.Agreement);
        var (figure, plot) =
            New($"Mean of estimated and reference {pressure.Name} (mmHg)", "Estimate - reference (mmHg)");
        var dots = Scatter(
            plot, _pairs.ConvertAll(p => ((p.Estimated(part) + p.Slot.Reference[part]) / 2, p.Error(part))));
        var (left, right) = Marks.Around(dots.Select(dot => dot.X), 10);
        var (bottom, top) = Marks.Around([.. dots.Select(dot => dot.Y), limits.Low, limits.High, 0], 10, 0.05);
        var edge = right + (0.16 * (right - left));
        foreach (var level in ((double[])[limits.Bias, limits.Low, limits.High]).Where(double.IsFinite).Distinct())
        {
            if (level == limits.Bias)
                plot.Curve([(left, level), (right, level)], Theme.Orange);
            else
                plot.Dashes(left, right, level, Theme.Orange);
            plot.Caption(Invariant($"{level:+0.0;-0.0;0.0}"), edge, level, Theme.Ink, Alignment.MiddleRight);
        }

        plot.Axes.SetLimits(left, edge, bottom, top);
        return figure;
    }

    public Figure AgainstReference(PressureScore pressure) => AgainstIdentity(
        $"Reference {pressure.Name} (mmHg)", $"Estimated {pressure.Name} (mmHg)",
        _pairs.ConvertAll(pair => (pair.Slot.Reference[pressure.Part], pair.Estimated(pressure.Part))));

    public Figure Changes(PressureScore pressure) => AgainstIdentity(
        $"Change in reference {pressure.Name} (mmHg)", "Change in estimate (mmHg)", pressure.Changes);

    public Figure CumulativeError(PressureScore pressure)
    {
        var part = pressure.Part;
        var (figure, plot) = New($"Absolute {pressure.Name} error (mmHg)", "Windows within it (%)");
        foreach (var (grade, perCent) in Standards.BhsGrades)
        {
            var line = plot.Curve(Standards.BhsErrors.Zip(perCent), Theme.Grey, 1);
            (line.MarkerShape, line.MarkerSize) = (MarkerShape.FilledCircle, 4);
            line.LegendText = grade == "A" ? "BHS grades" : "";
        }

        plot.Curve(Cumulative(pair => pair.Error(part)), Theme.Blue, 2).Named("Method");
        if (pressure.Baseline is not null)
        {
            plot.Curve(Cumulative(pair => pair.Baselines[0].Pressure[part] - pair.Slot.Reference[part]),
                Theme.Orange, 1)
                .Named("Baseline");
        }

        foreach (var (grade, perCent) in Standards.BhsGrades)
            plot.Caption(grade, Standards.BhsErrors[0] + 0.3, perCent[0], Theme.Ink, Alignment.UpperLeft);
        (plot.Legend.Alignment, plot.Legend.Orientation) = (Alignment.LowerRight, Orientation.Vertical);
        plot.Axes.SetLimits(0, LargestCumulativeError, 0, 101);
        return figure;
    }

    /// <summary>SBP and DBP of one subject, over the records laid end to end.</summary>
    public Figure Course(Pair[] subject)
    {
        var pairs = subject.DistinctBy(pair => pair.Slot).OrderBy(pair => pair.Slot.SubjectSeconds).ToList();
        var shown = Marks.Thinned(pairs, MostCoursePoints);
        var unit = TimeUnit.For(pairs[^1].Slot.SubjectSeconds);
        var (figure, plot) = New($"Recorded time ({unit.Name})", "SBP and DBP (mmHg)");

        // A line that joined two records would hide the gap of unknown length between them.
        List<(double X, double Y)> Series(Func<Pair, double> value) => [.. shown.GroupBy(pair => pair.Slot.Record)
            .SelectMany(record => record.Select(pair => (pair.Slot.SubjectSeconds / unit.Seconds, value(pair)))
                .Append((double.NaN, double.NaN)))];

        var extent = new List<double>();
        void Draw(string name, Color color, Func<Pair, double> value, float width = 1.5f)
        {
            var series = Series(value);
            plot.Curve(series, color, width).Named(name);
            if (shown.CountBy(pair => pair.Slot.Record).Any(record => record.Value == 1))
                plot.Dots(series, color, 4);
            extent.AddRange(series.Select(point => point.Y));
        }

        foreach (var pressure in score.Pressures.Take(2))
        {
            var (part, first) = (pressure.Part, pressure.Part == 0);
            var band = Series(pair => pressure.Interval(pair)?.Low ?? double.NaN).Zip(
                Series(pair => pressure.Interval(pair)?.High ?? double.NaN), (low, high) => (low.X, low.Y, high.Y))
                    .ToList();
            plot.Band(band, Theme.Blue.WithAlpha(0.13));
            extent.AddRange(band.SelectMany(point => (double[])[point.Item2, point.Item3]));
            Draw(first ? "Reference" : "", Theme.Ink, pair => pair.Slot.Reference[part]);
            Draw(first ? "Estimate" : "", Theme.Blue, pair => pair.Estimated(part));
            if (pressure.Baseline is not null)
                Draw(first ? "Baseline" : "", Theme.Orange, pair => pair.Baselines[0].Pressure[part], width: 1);
        }

        var (left, right) = Marks.Around(shown.Select(pair => pair.Slot.SubjectSeconds / unit.Seconds), 1);
        var (bottom, top) = Marks.Around(extent, 20, 0.12);
        plot.Axes.SetLimits(left, right, bottom, top);
        return figure;
    }

    private static (Figure, Plot) New(string xLabel, string yLabel)
    {
        var figure = new Figure(Width);
        var plot = figure.Add(Height, xLabel, yLabel);
        plot.Layout.Fixed(new PixelPadding(58, 12, 44, 8));
        return (figure, plot);
    }

    private Figure AgainstIdentity(string xLabel, string yLabel, IReadOnlyList<(double X, double Y)> points)
    {
        var (figure, plot) = New(xLabel, yLabel);
        var (low, high) = Marks.Around(Scatter(plot, points).SelectMany(dot => (double[])[dot.X, dot.Y]), 10);
        plot.Curve([(low, low), (high, high)], Theme.Ink, 1);
        plot.Axes.SetLimits(low, high, low, high);
        return figure;
    }

    private List<(double X, double Y)> Scatter(Plot plot, IReadOnlyList<(double X, double Y)> points)
    {
        var dots = Marks.Thinned(points, mostDots);
        if (dots.Count < points.Count)
        {
            // Thinning must not hide the worst errors, whether they lie off the diagonal or off the zero line.
            dots.AddRange([points.MinBy(p => p.Y), points.MaxBy(p => p.Y),
                points.MinBy(p => p.Y - p.X), points.MaxBy(p => p.Y - p.X)]);
        }

        plot.Dots(dots, Theme.Blue.WithAlpha(dots.Count > 300 ? 0.3 : 0.6), dots.Count > 300 ? 3.6f : 5);
        return dots;
    }

    private IEnumerable<(double, double)> Cumulative(Func<Pair, double> error)
    {
        const int Steps = 120;
        var sorted = _pairs.Select(pair => Math.Abs(error(pair))).Order().ToArray();
        return Enumerable.Range(0, Steps + 1).Select(step => step * LargestCumulativeError / Steps)
            .Select(limit => (limit, 100.0 * Slots.FirstFrom(sorted, limit + 1e-9) / sorted.Length));
    }
}
