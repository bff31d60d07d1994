namespace Cuffless.Learning.Measures;

/// <summary>
/// How well a score ranks the positive rows above the others. The rows are sorted once, so a bootstrap can weigh
/// them anew at little cost. Without rows of both kinds the areas are NaN.
/// </summary>
internal sealed class ScoreCurve
{
    private readonly double[] _scores;
    private readonly bool[] _positive;
    private readonly int[] _groups;

    public ScoreCurve(IReadOnlyList<bool> positive, IReadOnlyList<double> scores, IReadOnlyList<int>? groups = null)
    {
        var order = Enumerable.Range(0, scores.Count).OrderByDescending(row => scores[row]).ToArray();
        _scores = [.. order.Select(row => scores[row])];
        _positive = [.. order.Select(row => positive[row])];
        _groups = [.. order.Select(row => groups?[row] ?? 0)];
    }

    /// <summary>The area under the ROC curve, in which a tie counts half.</summary>
    public double Auc(int[]? groupWeights = null) => Areas(groupWeights).Roc;

    /// <summary>The area under the precision-recall curve, summed in steps.</summary>
    public double AveragePrecision() => Areas(null).Precision;

    private (double Roc, double Precision) Areas(int[]? groupWeights)
    {
        long hits = 0, alarms = 0, hitsBefore = 0, alarmsBefore = 0;
        double roc = 0, precision = 0;
        for (var row = 0; row < _scores.Length; row++)
        {
            var weight = groupWeights?[_groups[row]] ?? 1;
            hits += _positive[row] ? weight : 0;
            alarms += _positive[row] ? 0 : weight;
            if (row + 1 < _scores.Length && _scores[row + 1] == _scores[row])
                continue;

            roc += (alarms - alarmsBefore) * (hits + hitsBefore) / 2.0;
            if (hits > hitsBefore)
                precision += (hits - hitsBefore) * (double)hits / (hits + alarms);
            (hitsBefore, alarmsBefore) = (hits, alarms);
        }

        return hits == 0 || alarms == 0 ? (double.NaN, double.NaN) : (roc / hits / alarms, precision / hits);
    }
}
