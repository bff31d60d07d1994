using System.Runtime.InteropServices;
using Cuffless.Learning;
using static System.FormattableString;

namespace Cuffless.Benchmarks;

/// <summary>Both sides get the same made rows and the same settings, and are scored on the same unseen rows.</summary>
internal sealed class LearnersBenchmark : IBenchmark
{
    private const int Columns = 50, TrainingRows = 10_000, TestRows = 5000;

    public string Name => "learners";

    public string Summary => "Training a random forest and an RBF SVR on one core, beside scikit-learn";

    public void Run(Bench bench)
    {
        var random = new SeededRandom(1);
        double[][] rows = [.. Enumerable.Range(0, TrainingRows + TestRows).Select(_ => MakeRow(random))];
        var all = new TrainingSet(
            Matrix.FromRows([.. rows.Select(row => row[..^1])]),
            [.. rows.Select(row => row[^1])],
            [.. rows.Select((_, i) => i)]);
        var train = all.Subset([.. Enumerable.Range(0, TrainingRows)]);
        var test = all.Subset([.. Enumerable.Range(TrainingRows, TestRows)]);
        var path = bench.Scratch("rows.bin");
        File.WriteAllBytes(path, MemoryMarshal.AsBytes<double>([.. rows.SelectMany(row => row)]));
        var peer = RunPeer(bench, path);

        Console.WriteLine(
            Invariant($"{TrainingRows} made rows of {Columns} features; 100 trees; RMSE on {TestRows} other rows.\n"));
        Console.WriteLine(
            "| Learner | Seconds | RMSE | scikit-learn: seconds | RMSE | Times as fast |\n|---|---|---|---|---|---|");
        foreach (var name in new[] { "forest", "svr" })
        {
            IRegressor? model = null;
            var seconds = Bench.Seconds(
                () => model = ((IRegressionLearner)Learners.Find(name)!).Fit(train, new FitOptions()), runs: 2);
            var theirs = peer.TryGetValue(name, out var other)
                ? Invariant($"{other.Seconds:F2} | {other.Rmse:F3} | {other.Seconds / seconds:F1}")
                : "skipped | | ";
            Console.WriteLine(
                Invariant(
                    $"| {name} | {seconds:F2} | {Math.Sqrt(test.SquaredError(model!) / TestRows):F3} | {theirs} |"));
        }
    }

    /// <summary>Noisy mixtures of five causes, and then Friedman's first function of those causes.</summary>
    private static double[] MakeRow(SeededRandom random)
    {
        double[] x = [.. Enumerable.Range(0, 5).Select(_ => random.NextDouble())];
        return
        [
            .. Enumerable
                .Range(0, Columns)
                .Select(i => x[i % 5] + (0.5 * x[i / 5 % 5]) + (0.2 * random.NextGaussian())),
            (10 * Math.Sin(Math.PI * x[0] * x[1]))
                + (20 * Math.Pow(x[2] - 0.5, 2))
                + (10 * x[3])
                + (5 * x[4])
                + random.NextGaussian(),
        ];
    }

    private static Dictionary<string, (double Seconds, double Rmse)> RunPeer(Bench bench, string rows)
    {
        var lines = Peer.Words(bench, "learners.py", rows, $"{Columns}", $"{TrainingRows}");
        if (lines.Length == 0)
            Console.WriteLine($"scikit-learn is {Peer.Skipped}.\n");
        return lines.ToDictionary(words => words[0], words => (Peer.Number(words[1]), Peer.Number(words[2])));
    }
}
