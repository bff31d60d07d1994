using System.Text.Json;
using Cuffless.Learning;

namespace Cuffless.Tests.Learning;

/// <summary>Data made by formula, so that reference.py can hand the same numbers to scikit-learn and Weka.</summary>
internal static class Examples
{
    public static double[] Row(int i) => [.. new[] { 2, 3, 5, 7, 11 }.Select(prime => Fraction(i, prime))];

    /// <summary>Friedman's first function, with noise.</summary>
    public static double Target(int i)
    {
        var x = Row(i);
        return (10 * Math.Sin(Math.PI * x[0] * x[1])) + (20 * Math.Pow(x[2] - 0.5, 2)) + (10 * x[3]) + (5 * x[4])
            + (2 * (Fraction(i, 13) - 0.5));
    }

    public static int Label(int i) => Target(i) < 12 ? 0 : Target(i) < 17 ? 1 : 2;

    public static TrainingSet Regression(int count = 200) => Set(count, Target);

    public static TrainingSet Classification(int count = 200) => Set(count, i => Label(i));

    public static double[] Probe(IRegressor model) => [.. Enumerable.Range(1000, 4).Select(i => model.Predict(Row(i)))];

    /// <summary>The probabilities of three unseen rows, one row after another.</summary>
    public static double[] Probe(IClassifier model)
    {
        var all = new double[3 * model.Classes];
        for (var i = 0; i < 3; i++)
            model.Predict(Row(1000 + i), all.AsSpan(i * model.Classes, model.Classes));
        return all;
    }

    public static double Rmse(IRegressor model) =>
        Math.Sqrt(Enumerable.Range(1000, 1000).Average(i => Math.Pow(model.Predict(Row(i)) - Target(i), 2)));

    public static double Accuracy(IClassifier model) =>
        Enumerable.Range(1000, 1000).Average(i => model.Classify(Row(i)) == Label(i) ? 1.0 : 0);

    public static string Saved(IPredictor model)
    {
        using var stream = new MemoryStream();
        using (var writer = new Utf8JsonWriter(stream))
            Predictors.Save(writer, model);
        return System.Text.Encoding.UTF8.GetString(stream.ToArray());
    }

    public static void AssertClose(double[] expected, double[] actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    private static double Fraction(int i, int prime) => (i + 1.0) * (i + 7) * Math.Sqrt(prime) % 1;

    private static TrainingSet Set(int count, Func<int, double> target)
    {
        var rows = Enumerable.Range(0, count).ToArray();
        return new TrainingSet(
            Matrix.FromRows([.. rows.Select(Row)]), [.. rows.Select(target)], [.. rows.Select(i => i / 10)]);
    }
}
