using System.Diagnostics;

namespace Cuffless.Benchmarks;

/// <summary>What every benchmark needs: the data, a scratch folder and a clock.</summary>
internal sealed class Bench : IDisposable
{
    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("cuffless-bench-");

    public string Repository { get; } = FindRepository();

    /// <summary>A path in the real data: under CUFFLESS_DATA, or else ../shared/data.</summary>
    public string Data(string relative) => Path.GetFullPath(Path.Combine(
        Environment.GetEnvironmentVariable("CUFFLESS_DATA") ?? Path.Combine(Repository, "../shared/data"), relative));

    public string Scratch(string name) => Path.Combine(_scratch.FullName, name);

    /// <summary>The shortest of several runs, which is the one least disturbed by other work.</summary>
    public static double Seconds(Action work, int runs = 1)
    {
        var best = double.PositiveInfinity;
        for (var run = 0; run < runs; run++)
        {
            var started = Stopwatch.GetTimestamp();
            work();
            best = Math.Min(best, Stopwatch.GetElapsedTime(started).TotalSeconds);
        }

        return best;
    }

    public void Dispose() => _scratch.Delete(recursive: true);

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "Cuffless.slnx")))
            folder = folder.Parent;
        return folder?.FullName ?? Environment.CurrentDirectory;
    }
}
