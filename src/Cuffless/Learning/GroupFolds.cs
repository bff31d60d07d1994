namespace Cuffless.Learning;

/// <summary>The rows on each side of a split, in rising order.</summary>
internal sealed record Fold(int[] Train, int[] Test);

/// <summary>Splits that keep all rows of a group on one side. They need at least two groups.</summary>
internal static class GroupFolds
{
    /// <summary>Deals the shuffled groups into folds; into fewer where there are fewer groups.</summary>
    public static Fold[] KFold(ReadOnlySpan<int> groups, int folds, int seed)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(folds, 2);
        var shuffled = Shuffled(groups, seed);
        var result = new Fold[Math.Min(folds, shuffled.Length)];
        for (var fold = 0; fold < result.Length; fold++)
            result[fold] = Testing(groups, [.. shuffled.Where((_, place) => place % result.Length == fold)]);
        return result;
    }

    /// <summary>One fold a group, in order of first appearance.</summary>
    public static Fold[] LeaveOneOut(ReadOnlySpan<int> groups)
    {
        var all = groups.ToArray();
        return [.. all.Distinct().Select(group => Testing(all, [group]))];
    }

    /// <summary>Tests on a random share of the groups, leaving at least one on each side.</summary>
    public static Fold RandomShare(ReadOnlySpan<int> groups, double testShare, int seed)
    {
        var shuffled = Shuffled(groups, seed);
        var tested = Math.Clamp((int)Math.Round(testShare * shuffled.Length), 1, shuffled.Length - 1);
        return Testing(groups, [.. shuffled[..tested]]);
    }

    /// <summary>
    /// Folds for tuning inside a training set. With a single group there is nobody else to test on, so stretches of
    /// its rows stand in for groups. A single row gives no folds.
    /// </summary>
    public static Fold[] Inner(ReadOnlySpan<int> groups, int folds, int seed)
    {
        var count = groups.Length;
        return count < 2 ? []
            : groups.ContainsAnyExcept(groups[0]) ? KFold(groups, folds, seed)
            : KFold([.. Enumerable.Range(0, count).Select(row => (int)((long)row * folds / count))], folds, seed);
    }

    /// <summary>Picks rows at random, one from each group in turn, and returns them in rising order.</summary>
    public static int[] Spread(ReadOnlySpan<int> groups, int count, int seed)
    {
        var rows = Enumerable.Range(0, groups.Length).ToArray();
        new SeededRandom(seed).Shuffle<int>(rows);
        var taken = new Dictionary<int, int>();
        var turns = new int[rows.Length];
        foreach (var row in rows)
            turns[row] = taken[groups[row]] = taken.GetValueOrDefault(groups[row]) + 1;
        return [.. rows.OrderBy(row => turns[row]).Take(count).Order()];
    }

    /// <summary>Numbers names from 0 in order of first appearance.</summary>
    public static int[] Number<T>(IEnumerable<T> names)
        where T : notnull
    {
        var numbers = new Dictionary<T, int>();
        return [.. names.Select(name => numbers.TryAdd(name, numbers.Count) ? numbers.Count - 1 : numbers[name])];
    }

    private static int[] Shuffled(ReadOnlySpan<int> groups, int seed)
    {
        var distinct = groups.ToArray().Distinct().ToArray();
        if (distinct.Length < 2)
            throw new ArgumentException("A split needs at least two groups.", nameof(groups));
        new SeededRandom(seed).Shuffle<int>(distinct);
        return distinct;
    }

    private static Fold Testing(ReadOnlySpan<int> groups, HashSet<int> tested)
    {
        List<int> train = [], test = [];
        for (var row = 0; row < groups.Length; row++)
            (tested.Contains(groups[row]) ? test : train).Add(row);
        return new Fold([.. train], [.. test]);
    }
}
