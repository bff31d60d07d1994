using Cuffless.Learning;
using Cuffless.Signals;

namespace Cuffless.Methods.Papers;

/// <summary>Turns rows into what a learner takes.</summary>
internal static class TrainingRows
{
    public static IReadOnlyList<Category> Categories => CategoryScheme.Jnc7.All();

    /// <summary>0, 1 or 2 for normal, prehypertension or hypertension.</summary>
    public static int Class(this TrainingRow row) => (int)CategoryScheme.Jnc7.Classify(row.Reference);

    public static TrainingSet ToSet(this IReadOnlyList<TrainingRow> rows, Func<TrainingRow, double> target) => new(
        Matrix.FromRows([.. rows.Select(row => row.Observation.Features)]),
        [.. rows.Select(target)],
        GroupFolds.Number(rows.Select(row => row.Subject)));

    public static List<TrainingRow> At(this IReadOnlyList<TrainingRow> rows, int[] places) =>
        [.. places.Select(place => rows[place])];
}
