using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Cuffless.Benchmarks;

/// <summary>Runs a script from benchmarks/peers, on one thread.</summary>
internal static class Peer
{
    private static readonly string Python = Environment.GetEnvironmentVariable("CUFFLESS_PYTHON") ?? "python3";

    public static string Skipped => $"skipped: {Python} cannot import it (see CUFFLESS_PYTHON and PYTHONPATH)";

    /// <summary>The numbers on each line that it prints; no lines where Python or the peer is missing.</summary>
    public static double[][] Run(Bench bench, string script, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(
            Python, [Path.Combine(bench.Repository, "benchmarks/peers", script), .. arguments])
        {
            RedirectStandardOutput = true,
            Environment = { ["OMP_NUM_THREADS"] = "1", ["OPENBLAS_NUM_THREADS"] = "1" },
        };
        try
        {
            using var process = Process.Start(start)!;
            return
            [
                .. process
                    .StandardOutput.ReadToEnd()
                    .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                    .Select(line =>
                        Array.ConvertAll(line.Split(' '), cell => double.Parse(cell, CultureInfo.InvariantCulture))),
            ];
        }
        catch (Win32Exception)
        {
            return [];
        }
    }
}
