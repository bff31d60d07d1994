// A device that sends a time,ecg,ppg file at 125 Hz to the monitor in real time, and prints what comes back.
//   dotnet run samples/device.cs -- samples/exercise.csv [NAME] [ws://127.0.0.1:8642]
#:property PublishAot=false

using System.Globalization;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;

const int Rate = 125;
const int SamplesAMessage = 5;

var name = Uri.EscapeDataString(args.ElementAtOrDefault(1) ?? "example");
var monitor = args.ElementAtOrDefault(2) ?? "ws://127.0.0.1:8642";
using var socket = new ClientWebSocket();
if (Environment.GetEnvironmentVariable("CUFFLESS_TOKEN") is { } token)
    socket.Options.SetRequestHeader("Authorization", $"Bearer {token}");
await socket.ConnectAsync(new Uri($"{monitor}/ingest?name={name}&ecg_rate={Rate}&ppg_rate={Rate}"), default);
var printing = PrintReplies();

var rows = File.ReadLines(args[0]).Skip(1)
    .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)));
using var timer = new PeriodicTimer(TimeSpan.FromSeconds((double)SamplesAMessage / Rate));
var sent = 0;
foreach (var block in rows.Chunk(SamplesAMessage))
{
    await timer.WaitForNextTickAsync();

    // The counts let the monitor leave a gap of just the right length where a message is lost.
    await Send(
        new { ecg_from = sent, ecg = block.Select(row => row[1]), ppg_from = sent, ppg = block.Select(row => row[2]) });
    sent += block.Length;
}

await Send(new { end = true });
await printing;

Task Send(object message) =>
    socket.SendAsync(JsonSerializer.SerializeToUtf8Bytes(message), WebSocketMessageType.Text, true, default);

async Task PrintReplies()
{
    var buffer = new byte[4096];
    while (await socket.ReceiveAsync(buffer, default) is { CloseStatus: null } reply)
        Console.Write(Encoding.UTF8.GetString(buffer, 0, reply.Count) + (reply.EndOfMessage ? "\n" : ""));
    await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, "", default);
}
