using Cuffless.Evaluation;
using Cuffless.Evaluation.Scoring;
using Cuffless.Learning.Measures;
using static Cuffless.Reports.Studies.Cells;

namespace Cuffless.Reports.Studies;

/// <summary>The headline figures, in a column for each method and, beside a leaky split, the honest one.</summary>
internal sealed class Overview
{
    private readonly List<Column> _columns = [];

    public Overview(StudyResult study)
    {
        foreach (var (m, score) in study.Methods.Index())
        {
            var name = study.BySubject is null ? score.Method : $"{score.Method}, by {study.Split} (leaks)";
            _columns.Add(new(name, score, study.Methods[0]));
            if (study.BySubject is { } honest)
                _columns.Add(new($"{score.Method}, by subject", honest.Methods[m], honest.Methods[0]));
        }
    }

    public Html Render()
    {
        var table = Table(["", .. _columns.Select(column => column.Name)],
        [
            .. PressureRows(0, "SBP"),
            .. PressureRows(1, "DBP"),
            Each("Right category by subject, %", score => Beside(score.Categories.SubjectAccuracy,
                score.Categories.Baselines is [var baseline, ..] ? baseline.SubjectAccuracy : null, 100)),
            Each("Readings with an estimate, %", score => Value(score.Coverage, 1, 100)),
            Each("Scored", score =>
                Text($"{Counted(score.Subjects, "subject")}, {Counted(score.Sample.Windows, "pair")}")),
        ]);
        return $"<div class=\"overview\">{table}</div>";
    }

    private static Html Beside(Measured own, Measured? baseline, double scale = 1)
    {
        var aside = baseline is { } known ? Aside($"baseline {Number(scale * known.Value)}") : Html.Empty;
        return $"{Value(own, 1, scale)}{aside}";
    }

    private IEnumerable<Html> PressureRows(int part, string name)
    {
        Html OfPressure(string heading, Func<PressureScore, Html> cell) =>
            Each(heading, score => score.Pressures is [] ? Text("–") : cell(score.Pressures[part]));

        if (_columns.TrueForAll(column => column.Score.Pressures is []))
            yield break;
        yield return OfPressure($"{name} MAE by subject, mmHg",
            pressure => Beside(pressure.Errors.SubjectMae, pressure.Baseline?.Errors.SubjectMae));
        yield return OfPressure($"{name} MAE over the baseline's", pressure => Value(pressure.Ratio, 2));

        var first = _columns[0].First.Method;
        var differences = _columns.ConvertAll(column => column.Score.Minus(column.First, part));
        if (differences.Exists(difference => double.IsFinite(difference.Value)))
            yield return Row($"{name} MAE minus that of {first}", differences.Select(d => Value(d, 2)));
    }

    private Html Each(string heading, Func<MethodScore, Html> cell) =>
        Row(heading, _columns.Select(column => cell(column.Score)));

    /// <summary>A method's scores, and those of the first method in the same split.</summary>
    private sealed record Column(string Name, MethodScore Score, MethodScore First);
}
