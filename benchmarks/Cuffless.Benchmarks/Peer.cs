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
    public static double[][] Run(Bench bench, string script, params IEnumerable<string> arguments) =>
        Array.ConvertAll(Words(bench, script, arguments), words => Array.ConvertAll(words, Number));

    public static double Number(string word) => double.Parse(word, CultureInfo.InvariantCulture);

    /// <summary>The words on each line that it prints.</summary>
    public static string[][] Words(Bench bench, string script, params IEnumerable<string> arguments)
    {
        var path = Path.Combine(bench.Repository, "benchmarks/peers", script);
        var start = new ProcessStartInfo(Python, [path, .. arguments])
        {
            RedirectStandardOutput = true,
            Environment = { ["OMP_NUM_THREADS"] = "1", ["OPENBLAS_NUM_THREADS"] = "1" },
        };
        try
        {
            using var process = Process.Start(start)!;
            var lines = process.StandardOutput.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
            return Array.ConvertAll(lines, line => line.Split(' '));
        }
        catch (Win32Exception)
        {
            return [];
        }
    }
}
