using System.Diagnostics;
using System.Net.WebSockets;
using System.Text.Json;
using Cuffless.Simulation;

namespace Cuffless.Benchmarks.Monitor;

/// <summary>Devices in this process send simulated signals in real time to a monitor that records them.</summary>
internal sealed class StreamsBenchmark : IBenchmark
{
    private const int Streams = 200;
    private const int Rate = 250;
    private const int SamplesAMessage = 10;
    private const int Seconds = 35;

    public string Name => "monitor-streams";

    public string Summary => "Lost samples and delay of rows, with 200 WebSocket devices at 250 Hz in real time";

    public void Run(Bench bench) => RunAsync(bench.Scratch("streams")).GetAwaiter().GetResult();

    private static async Task RunAsync(string folder)
    {
        var (messages, completing) = Prepare();
        using var monitor = new MonitorProcess("--record", folder);
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(3 * Seconds));
        var sockets = new List<ClientWebSocket>();
        for (var i = 0; i < Streams; i++)
        {
            sockets.Add(new ClientWebSocket { Options = { Proxy = null } });
            var route = $"ws://{monitor.Address.Authority}/ingest?name=bed-{i}&ecg_rate={Rate}&ppg_rate={Rate}";
            await sockets[i].ConnectAsync(new Uri(route), deadline.Token);
        }

        // The devices start over one second, so that rows fall due 200 a second: ten times as densely as on average.
        var (clock, busyBefore) = (Stopwatch.StartNew(), monitor.Process.TotalProcessorTime);
        var results = await Task.WhenAll(sockets.Select(
            (socket, i) => Play(socket, messages, completing, clock, (double)i / Streams, deadline.Token)));
        var load = (monitor.Process.TotalProcessorTime - busyBefore) / clock.Elapsed;

        var delays = results.SelectMany(result => result).Order().ToList();
        var recorded = Directory.GetFiles(folder)
            .Sum(file => File.ReadLines(file)
                .Count(line => char.IsDigit(line[0]) && !line.Contains("NaN", StringComparison.Ordinal)));
        Console.WriteLine($"| {Streams} streams at {Rate} Hz for {Seconds} s | Measured | Target |\n|---|---|---|");
        Console.WriteLine($"| Samples lost | {(Streams * Seconds * Rate) - recorded} | 0 |");
        Console.WriteLine($"| Rows timed | {delays.Count} | {Streams * completing.Count} |");
        Console.WriteLine(
            $"| Rows within 100 ms, % | {100.0 * delays.Count(delay => delay <= 100) / delays.Count:F1} | 99 |");
        Console.WriteLine($"| Delay in ms: median, 99th percentile, longest | {delays[delays.Count / 2]:F1}, "
            + $"{delays[(int)Math.Ceiling(0.99 * delays.Count) - 1]:F1}, {delays[^1]:F1} | |");
        Console.WriteLine($"| The monitor's cores and MB | {load:F2}, {monitor.Megabytes:F0} | |");
    }

    /// <summary>The messages, and for each row the number of the message that completes it.</summary>
    private static (List<byte[]> Messages, List<int> Completing) Prepare()
    {
        List<double> ecg = [], ppg = [];
        using (var simulator = new Simulator(new Scenario { Seconds = Seconds, Rate = Rate, Rise = 0 }))
        {
            while (simulator.MoveNext())
            {
                ecg.AddRange(simulator[0]);
                ppg.AddRange(simulator[1]);
            }
        }

        var (feed, messages, completing) =
            (new Estimator(Model.Bundled).Start(Rate, Rate), new List<byte[]>(), new List<int>());
        foreach (var block in ecg.Chunk(SamplesAMessage).Zip(ppg.Chunk(SamplesAMessage)))
        {
            var from = messages.Count * SamplesAMessage;
            completing.AddRange(feed.Push(block.First, block.Second).Select(_ => messages.Count));
            messages.Add(JsonSerializer.SerializeToUtf8Bytes(
                new { ecg_from = from, ecg = block.First, ppg_from = from, ppg = block.Second }));
        }

        return ([.. messages, """{"end": true}"""u8.ToArray()], completing);
    }

    /// <summary>
    /// A delay runs from when the message was due, so a sender that is held up counts against the monitor.
    /// </summary>
    private static async Task<List<double>> Play(
        ClientWebSocket socket, List<byte[]> messages, List<int> completing, Stopwatch clock, double start,
        CancellationToken stop)
    {
        TimeSpan Due(int message) => TimeSpan.FromSeconds(start + ((message + 1.0) * SamplesAMessage / Rate));

        var receiving = Receive();
        for (var i = 0; i < messages.Count; i++)
        {
            if (Due(i) - clock.Elapsed is { Ticks: > 0 } wait)
                await Task.Delay(wait + TimeSpan.FromMilliseconds(1), stop);
            await socket.SendAsync(messages[i], WebSocketMessageType.Text, true, stop);
        }

        return await receiving;

        async Task<List<double>> Receive()
        {
            using var owned = socket;
            var (buffer, delays) = (new byte[4096], new List<double>());
            while (await socket.ReceiveAsync(buffer, stop) is { CloseStatus: null } reply)
            {
                if (reply.EndOfMessage && delays.Count < completing.Count)
                    delays.Add((clock.Elapsed - Due(completing[delays.Count])).TotalMilliseconds);
            }

            return delays;
        }
    }
}
