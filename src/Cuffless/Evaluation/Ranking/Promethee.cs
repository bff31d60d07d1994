namespace Cuffless.Evaluation.Ranking;

/// <summary>
/// PROMETHEE II (Brans and Mareschal 2005) with equal weights and the V-shape preference, whose threshold is each
/// criterion's largest difference.
/// </summary>
internal static class Promethee
{
    /// <summary>Flows this close differ by rounding alone.</summary>
    private const int Decimals = 12;

    /// <summary>
    /// Each alternative's net flow, from -1 to 1. A NaN is neither better nor worse than any other value.
    /// </summary>
    /// <param name="rows">For each alternative, its value on each criterion.</param>
    /// <param name="minimised">For each criterion, whether less is better.</param>
    public static double[] NetFlows(IReadOnlyList<double[]> rows, IReadOnlyList<bool> minimised)
    {
        var flows = new double[rows.Count];
        for (var criterion = 0; criterion < minimised.Count; criterion++)
        {
            // No difference exceeds the threshold, so the preference for a over b less that for b over a is just
            // (a - b) / threshold, and the sum over all b needs only their mean.
            var known = rows.Select(row => row[criterion] / 2).Where(double.IsFinite).ToArray();
            if (known.Length == 0 || known.Max() == known.Min())
                continue;
            var (threshold, mean) = (known.Max() - known.Min(), known.Sum(value => value / known.Length));
            var weight = (minimised[criterion] ? -1.0 : 1) * known.Length / (rows.Count - 1) / minimised.Count;
            for (var i = 0; i < rows.Count; i++)
                flows[i] += double.IsFinite(rows[i][criterion])
                    ? ((rows[i][criterion] / 2) - mean) / threshold * weight
                    : 0;
        }

        return Array.ConvertAll(flows, flow => Math.Round(flow, Decimals) + 0.0);
    }

    /// <summary>1 for the highest flow. Equal flows share the better rank.</summary>
    public static int[] Ranks(double[] flows)
    {
        var order = Enumerable.Range(0, flows.Length).OrderByDescending(i => flows[i]).ToArray();
        var ranks = new int[flows.Length];
        for (var place = 0; place < order.Length; place++)
            ranks[order[place]] =
                place > 0 && flows[order[place]] == flows[order[place - 1]] ? ranks[order[place - 1]] : place + 1;
        return ranks;
    }
}
