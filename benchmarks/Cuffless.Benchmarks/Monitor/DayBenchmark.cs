using System.Diagnostics;
using System.Globalization;
using System.Text;
using Cuffless.Simulation;

namespace Cuffless.Benchmarks.Monitor;

/// <summary>
/// Replays a simulated day through standard input as fast as it goes, and looks at the page's data on the way.
/// </summary>
internal sealed class DayBenchmark : IBenchmark
{
    private const int Rate = 125;
    private const int Hours = 24;
    private const int LoopSeconds = 600;

    public string Name => "monitor-day";

    public string Summary => "The monitor's memory over a replay of 24 hours";

    public void Run(Bench bench)
    {
        var loop = Loop();
        using var monitor = new MonitorProcess("-", "--rate", $"{Rate}");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = monitor.Address };
        var input = monitor.Process.StandardInput.BaseStream;
        var (clock, megabytes) = (Stopwatch.StartNew(), new List<double>());
        input.Write("ecg,ppg,abp\n"u8);
        for (var seconds = LoopSeconds; seconds <= Hours * 3600; seconds += LoopSeconds)
        {
            input.Write(loop);
            input.Flush();
            var rows = (seconds / 10) - 2;
            for (var waited = 0; monitor.Rows < rows; waited++)
                Thread.Sleep(waited < 12_000 ? 5 : throw new TimeoutException("The monitor gives no more rows."));
            _ = http.GetByteArrayAsync($"streams/1?rows={rows}").GetAwaiter().GetResult();
            megabytes.Add(monitor.Megabytes);
        }

        Console.WriteLine("| Hours of signal | Highest working set, MB |\n|---|---|");
        foreach (var (quarter, values) in megabytes.Chunk(megabytes.Count / 4).Index())
            Console.WriteLine($"| {quarter * Hours / 4} to {(quarter + 1) * Hours / 4} | {values.Max():F1} |");
        Console.WriteLine($"\n{monitor.Rows} rows in {clock.Elapsed.TotalSeconds:F0} s.");
    }

    private static byte[] Loop()
    {
        var text = new StringBuilder();
        using var simulator = new Simulator(new Scenario { Seconds = LoopSeconds, Rate = Rate });
        while (simulator.MoveNext())
        {
            for (var i = 0; i < simulator[0].Length; i++)
                text.Append(CultureInfo.InvariantCulture, $"{simulator[0][i]},{simulator[1][i]},{simulator[2][i]}\n");
        }

        return Encoding.ASCII.GetBytes(text.ToString());
    }
}
