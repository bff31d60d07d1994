using Cuffless.Formats.Tables;

namespace Cuffless.Benchmarks;

internal sealed class PapersBenchmark : IBenchmark
{
    public string Name => "papers";

    public string Summary => "Time and memory to train each paper's method on icu with its defaults";

    public void Run(Bench bench)
    {
        Console.WriteLine(
            "On 2 threads, with the five folds that size the intervals. The target is under 600 s and 4000 MB.\n");
        Console.WriteLine("| Method | Seconds | Peak MB | Model file, MB |\n|---|---|---|---|");
        var model = bench.Scratch("model.json");
        foreach (var method in new[] { "simjanoska2018", "simjanoska2019", "liang2018", "yang2020", "larsen2020" })
        {
            var (seconds, megabytes) = ToolProcess.Run(
                "train",
                "--manifest",
                bench.Data("icu/manifest.csv"),
                "--method",
                method,
                "--threads",
                "2",
                "--output",
                model);
            Console.WriteLine($"| {method} | {seconds:F0} | {megabytes:F0} | {new FileInfo(model).Length / 1e6:F1} |");
        }
    }
}

internal sealed class SweepBenchmark : IBenchmark
{
    public string Name => "sweep";

    public string Summary => "Time of the full sweep on icu: 30 combinations by 30 splits, 10 segments a subject";

    public void Run(Bench bench)
    {
        var (seconds, megabytes) = ToolProcess.Run(
            "sweep",
            "--manifest",
            bench.Data("icu/manifest.csv"),
            "--method",
            "simjanoska2019",
            "--threads",
            "2",
            "--output",
            bench.Scratch("sweep"));
        Console.WriteLine(
            $"{seconds / 60:F1} minutes and {megabytes:F0} MB on 2 threads. The target is under 30 minutes.");
        Console.WriteLine("\nThe first of each ranking:\n");
        foreach (var name in new[] { "ranking.csv", "ranking-best-split.csv" })
        {
            var best = TableFile.Read(Path.Combine(bench.Scratch("sweep"), name)).First();
            Console.WriteLine(
                $"- {name}: {best["combination"]}, {best.Number("ACC"):F1} % right; "
                + $"naming the commonest class, {best.Number("baseline_acc"):F1} %");
        }
    }
}
