using Cuffless.Evaluation.Pairing;
using Cuffless.Evaluation.Scoring;
using Cuffless.Reports.Plots;
using static Cuffless.Reports.Studies.Cells;

namespace Cuffless.Reports.Studies;

/// <summary>
/// Everything that the report says of one method. Its plots are also handed to <c>keepPlot</c> as SVG.
/// </summary>
internal sealed class MethodSection(MethodScore score, int mostDots, Func<string, Figure, string> keepPlot)
{
    private const int MostReasons = 10;
    private const int MostFeatures = 15;

    private readonly StudyPlots _plots = new(score, mostDots);

    public Html Render(bool leaks)
    {
        if (score.Pressures is [])
            return $"{CategoryTables.Of(score)}{Coverage()}{Importance()}";
        var tables = new PressureTables(score);
        return $"""
            {Plots()}
            {tables.Errors()}
            {tables.Baselines()}
            {tables.Limits(leaks)}
            {tables.Breakdowns()}
            {CategoryTables.Of(score)}
            {Coverage()}
            {Importance()}
            """;
    }

    private Html Plots()
    {
        var thinned = _plots.Dots < _plots.Pairs
            ? Html.Of($" The scatter plots are thinned to {_plots.Dots} of the {_plots.Pairs} pairs, and the extremes.")
            : Html.Empty;
        var origin = _plots.Calibrated ? "since the cuff reading" : "about each subject's own mean";
        var steady = score.Pressures.All(pressure => pressure.Changes.All(change => change.Reference == 0));
        var repeated = score.Sample.Subjects.Where(pairs => pairs.DistinctBy(pair => pair.Slot).Count() > 1).ToList();
        return $"""
            {PlotRow("Bland–Altman", "bland-altman", _plots.BlandAltman,
                $"The mean error and the 95 % limits of agreement, allowing for repeated measures.{thinned}")}
            {PlotRow("Estimate against reference", "scatter", _plots.AgainstReference,
                $"A cloud flatter than the diagonal means that the estimates lean towards the average person.")}
            {PlotRow("Cumulative error", "cumulative", _plots.CumulativeError,
                $"A BHS grade needs the curve to reach all three of its points.")}
            {(steady ? Html.Empty : PlotRow("Change against change", "change", _plots.Changes,
                $"Changes {origin}. Following a person puts them on the diagonal; holding a value lays them flat."))}
            {(repeated is [] ? Html.Empty : Courses(repeated))}
            """;
    }

    private Html PlotRow(string title, string file, Func<PressureScore, Figure> draw, Html explanation) => Block(
        title, explanation, Html.Each(score.Pressures, pressure =>
            Picture($"{file}-{pressure.Name.ToLowerInvariant()}", draw(pressure), title, pressure.Name)));

    private Html Courses(List<Pair[]> subjects)
    {
        static double Mae(Pair[] subject) => subject.Average(pair => Math.Abs(pair.Error(0)));

        var ranked = subjects.OrderBy(Mae).ToList();
        (string Rank, Pair[] Pairs)[] chosen =
            [("best", ranked[0]), ("median", ranked[(ranked.Count - 1) / 2]), ("worst", ranked[^1])];
        var shading = double.IsNaN(score.Pressures[0].IntervalWidth) ? "" : " Shading is the 90 % interval.";
        return Block("Time courses",
            $"Subjects ranked by their SBP error, with their records laid end to end.{shading}",
            Html.Each(chosen.DistinctBy(one => one.Pairs), one => Picture(
                $"course-{one.Rank}", _plots.Course(one.Pairs), "Time course",
                $"{Capital(one.Rank)}: {one.Pairs[0].Slot.Subject}, MAE {Number(Mae(one.Pairs))}")));
    }

    private static Html Block(string title, Html explanation, Html pictures) =>
        $"<section class=\"block\"><h3>{title}</h3><p>{explanation}</p><div class=\"plots\">{pictures}</div></section>";

    private Html Picture(string file, Figure figure, string kind, string caption)
    {
        using (figure)
        {
            return $"""
                <figure><figcaption>{caption}</figcaption>
                <div role="img" aria-label="{kind}, {caption}">{Html.Trusted(keepPlot(file, figure))}</div></figure>
                """;
        }
    }

    private Html Coverage()
    {
        var others = score.Refusals.Skip(MostReasons).Sum(refusal => refusal.Count);
        var rows = score.Refusals.Take(MostReasons).Concat(others > 0 ? [("other reasons", others)] : [])
            .Select(refusal => Row(refusal.Item1, Count(refusal.Item2)));
        return $"""
            <h3>Coverage</h3>
            <p>{Value(score.Coverage, 1, 100)} % of the reference readings got an estimate, and {score.Subjects} of
            {Counted(score.AllSubjects, "subject")} were scored.</p>
            {(score.Refusals is [] ? Html.Empty : Table(["Reason for no estimate", "Readings"], rows))}
            """;
    }

    private Html Importance()
    {
        if (score.Importance is [])
            return Html.Empty;
        var classifies = score.Pressures is [];
        var table = Table(classifies ? ["Feature", "Misses, %"] : ["Feature", "SBP", "DBP"],
            score.Importance.Take(MostFeatures).Select(feature => Row(feature.Feature,
                feature.Growth.Select(growth => Value(growth, 2, classifies ? 100 : 1)))));
        return $"""
            <h3>Permutation importance</h3>
            <p>How much the subject-averaged {(classifies ? "share of misses" : "MAE, in mmHg,")} grows when one
            feature is taken from another window. Features that say the same thing hide each other. All
            {score.Importance.Count} are in summary.json.</p>
            {table}
            """;
    }
}
