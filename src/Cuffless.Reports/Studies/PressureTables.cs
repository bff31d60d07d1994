using Cuffless.Evaluation.Pairing;
using Cuffless.Evaluation.Scoring;
using Cuffless.Learning.Measures;
using static Cuffless.Reports.Studies.Cells;

namespace Cuffless.Reports.Studies;

/// <summary>The tables of a method that estimates pressures.</summary>
internal sealed class PressureTables(MethodScore score)
{
    private const int Columns = 4;

    public Html Errors()
    {
        Html Measure(string name, Func<ErrorScore, Measured> measure, int decimals = 1) => Each(name, pressure =>
            $"{Value(measure(pressure.Errors), decimals)}{Beside(pressure, measure, decimals)}");

        var intervals = double.IsNaN(score.Pressures[0].IntervalWidth) && double.IsNaN(score.Pressures[1].IntervalWidth)
            ? Html.Empty
            : Html.Of($"""
                {Group("90 % prediction intervals", Columns)}
                {Each("Hold the reference, %", pressure => Value(pressure.IntervalsHold, 1, 100))}
                {Each("Mean width", pressure => Text(Number(pressure.IntervalWidth)))}
                """);
        var table = Table(["", .. Pressures.Names],
            Group("Averaged by subject", Columns),
            Measure("Mean absolute error (MAE)", errors => errors.SubjectMae),
            Measure("Mean error", errors => errors.SubjectMe),
            Measure("Root mean square error", errors => errors.SubjectRmse),
            Group("All windows pooled", Columns),
            Measure("Mean absolute error", errors => errors.Mae),
            Measure("Mean error", errors => errors.Me),
            Measure("SD of the error", errors => errors.Sd),
            Measure("Root mean square error", errors => errors.Rmse),
            Measure("Correlation", errors => errors.R, 2),
            Measure("Within 5 mmHg, %", errors => errors.Within[0]),
            Measure("Within 10 mmHg, %", errors => errors.Within[1]),
            Measure("Within 15 mmHg, %", errors => errors.Within[2]),
            Each("Correlation of changes within a subject", pressure => Value(pressure.ChangeR, 2)),
            intervals);
        return $"<h3>Errors</h3><p>Estimate minus reference, in mmHg.</p>{table}";
    }

    public Html Baselines()
    {
        if (score.Run.Baselines is [])
            return Html.Empty;
        static Html Cell(BaselineScore baseline) =>
            $"{Value(baseline.Ratio, 2)}{Aside($"its MAE {Number(baseline.Errors.SubjectMae.Value)}")}";

        var table = Table(["Baseline", .. Pressures.Names], score.Run.Baselines.Select((baseline, b) =>
            Each(Capital(baseline.Name), pressure => Cell(pressure.Baselines[b]))));
        return $"""
            <h3>Against guesses that need no sensor</h3>
            <p>The method's subject-averaged MAE over each baseline's. Under 1 is better; the first is the
            one to beat.</p>
            {table}
            """;
    }

    public Html Limits(bool leaks)
    {
        Html Check(string name, string limit, Func<ErrorScore, Html> cell) =>
            Row(Html.Of($"{name}{Aside(limit)}"), score.Pressures.Take(2).Select(pressure => cell(pressure.Errors)));
        static Html Result(string result, string values) => $"<b>{result}</b>{Aside(values)}";
        static string Meets(bool meets, double sd) => double.IsNaN(sd) ? "–" : meets ? "Meets the limits" : "Fails";

        var table = Table(["Standard and limit", "SBP", "DBP"],
            Check("ISO 81060-2, criterion 1", "mean error within ±5, SD at most 8", e => Result(
                Meets(e.MeetsIsoCriterion1, e.Sd.Value), $"mean {Number(e.Me.Value, 2)}, SD {Number(e.Sd.Value, 2)}")),
            Check("ISO 81060-2, criterion 2",
                "SD of the subjects' mean errors at most 6.95 to 4.79, by mean error", e =>
                Result(Meets(e.MeetsIsoCriterion2, e.SdOfSubjectMeans),
                    $"SD {Number(e.SdOfSubjectMeans, 2)}, "
                    + $"limit {Number(Standards.IsoCriterion2Limit(e.Me.Value), 2)}")),
            Check("BHS", "% within 5, 10 and 15 mmHg: A 60, 85, 95; B 50, 75, 90; C 40, 65, 85", e =>
                Result($"Grade {e.Bhs}", string.Join(", ", e.Within.Select(within => Number(within.Value))))),
            Check("IEEE 1708", "MAE at most: A 5, B 6, C 7", e =>
                Result($"Grade {e.Ieee1708}", $"MAE {Number(e.Mae.Value, 2)}")));
        return $"""
            <h3>The standards' numeric limits</h3>
            {(leaks ? Html.Of($"<p class=\"leak\">This study leaks, so these grades do not count.</p>") : Html.Empty)}
            <p><b>The sample is {(score.LargeEnough ? "large enough" : "too small")} for these standards:</b> it has
            {score.Subjects} subjects and {score.Sample.Windows} pairs, and each asks for
            {Standards.FewestSubjects} subjects and {Standards.FewestPairs} pairs. Meeting the numeric limits is not a
            clinical validation, which also prescribes the subjects and the procedure. {BaselineMeetsToo()}</p>
            {table}
            """;
    }

    public Html Breakdowns() => Html.Each(score.Pressures[0].Breakdowns.Index(), by =>
    {
        Html Grade(Band band) => by.Item.Key == Breakdown.ByChange
            ? Aside($"IEEE 1708 grade {Standards.IeeeGrade(band.Mae.Value)}")
            : Html.Empty;
        Html BandRow(Band band) => Row(band.Label,
            Html.Of($"{band.Windows}{Aside(Counted(band.Subjects, "subject"))}"),
            Text($"{Number(band.Me)} ± {Number(band.Sd)}"),
            Html.Of($"{Value(band.Mae)}{Grade(band)}"),
            Text(Number(band.BaselineMae)));
        var rows = score.Pressures.SelectMany(pressure =>
            pressure.Breakdowns[by.Index].Bands.Select(BandRow).Prepend(Group(pressure.Name, Columns + 1)));
        return Html.Of($"""
            <h3>Error by {by.Item.Quantity}</h3>
            {Table([by.Item.Unit, "Windows", "Mean ± SD", "MAE", "Baseline MAE"], rows)}
            """);
    });

    private static Html Beside(PressureScore pressure, Func<ErrorScore, Measured> measure, int decimals) =>
        pressure.Baseline is { } baseline
            ? Aside($"baseline {Number(measure(baseline.Errors).Value, decimals)}") : Html.Empty;

    private Html Each(string heading, Func<PressureScore, Html> cell) => Row(heading, score.Pressures.Select(cell));

    private string BaselineMeetsToo()
    {
        var met = score.Pressures.Take(2).Where(pressure => pressure.Baseline?.Errors.MeetsIsoCriterion1 == true)
            .Select(pressure => pressure.Name).ToList();
        return met is [] ? "" : $"The baseline meets criterion 1 for {string.Join(" and ", met)} without any sensor.";
    }
}
