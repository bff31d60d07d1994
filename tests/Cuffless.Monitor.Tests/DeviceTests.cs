using System.Net.WebSockets;
using System.Text.Json;
using Cuffless.Monitor.Sources;
using Cuffless.Monitor.Streams;
using Cuffless.Monitor.Web;

namespace Cuffless.Monitor.Tests;

public class DeviceTests
{
    [Fact]
    public async Task Devices_that_send_at_once_each_get_the_rows_of_estimate()
    {
        using var rig = new Rig();
        var expected = ToolRun.Of("estimate", Exercise.File, "--cuff", "128/82@15").Succeeded();

        var replies = await Task.WhenAll(Enumerable.Range(0, 4).Select(async seed =>
        {
            using var device = await rig.Connect($"bed {seed}");
            var random = new Random(seed);
            await device.Send(
                [.. Blocks(0, 25, random), """{"cuff": {"sbp": 128, "dbp": 82}}""", .. Blocks(25, 180, random)]);
            return await device.End();
        }));

        for (var stream = 1; stream <= 4; stream++)
            Assert.Equal(Exercise.Rows(expected.Out), Exercise.Rows(await rig.Csv(stream)));
        Assert.All(replies, rows => Assert.Equal(
            expected.Rows.Select(row => row.Number("sbp")), rows.Select(row => row.GetProperty("sbp").GetDouble())));
    }

    [Fact]
    public async Task Counted_samples_that_are_lost_garbled_or_repeated_keep_their_times()
    {
        using var rig = new Rig();
        using var device = await rig.Connect("bed");
        await device.Send([.. Blocks(0, 22), .. Blocks(28, 45), "{\"ecg\": [1, oops", .. Blocks(44, 60)]);
        var replies = await device.End();

        var text = Exercise.Text(["time,ecg,ppg", .. Exercise.Lines(0, 22), .. Exercise.Lines(28, 60)]);
        Assert.Equal(Exercise.Rows(ToolRun.WithInput(text, "estimate", "-").Out), Exercise.Rows(await rig.Csv()));
        Assert.Single(replies, reply => reply.TryGetProperty("error", out _));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_device_that_restarts_goes_on_after_a_gap_as_long_as_its_absence(bool isCounted)
    {
        using var rig = new Rig();
        using var before = await rig.Connect("bed");
        await before.Send(Blocks(0, 22, isCounted: isCounted));
        await before.Leave();
        rig.Clock.Advance(18);
        using var after = await rig.Connect("bed");
        await after.Send(Blocks(0, 30, isCounted: isCounted));
        await after.End();

        var rows = ToolRun.ParseCsv(await rig.Csv());
        Assert.Single(rig.Streams.All);
        Assert.Equal(70, rows[^1].Number("end_s"), 0.3);
        Assert.Equal(("unusable", "missing samples in ECG and PPG"), (rows[3]["quality"], rows[3]["reason"]));
        Assert.Equal("good", rows[5]["quality"]);
    }

    [Fact]
    public async Task A_signal_that_stops_is_missing_and_does_not_hold_back_the_other()
    {
        using var rig = new Rig();
        using var device = await rig.Connect("bed");
        await device.Send(Exercise.Ecg[..(40 * 125)].Chunk(125).Select(ecg => JsonSerializer.Serialize(new { ecg })));
        await device.Leave();

        var rows = ToolRun.ParseCsv(await rig.Csv());
        Assert.Equal(3, rows.Count);
        Assert.All(rows, row => Assert.Contains("missing samples in PPG", row["reason"]));
    }

    [Fact]
    public async Task A_device_past_a_limit_is_refused_and_the_others_go_on()
    {
        using var rig = new Rig();
        using var good = await rig.Connect("good");
        using var large = await rig.Connect("large");
        using var chatty = await rig.Connect("chatty");
        using var fast = await rig.Connect("fast");
        await large.Send(new string(' ', DeviceSocket.MessageBytes + 1));
        await large.Replies();
        await chatty.Send(Enumerable.Repeat("{}", (Device.MessagesASecond * Allowance.BurstSeconds) + 1));
        await chatty.Replies();
        await fast.Send(Enumerable.Repeat(
            Exercise.Message(0, 5000, false), (Device.SamplesASecond * Allowance.BurstSeconds / 10_000) + 1));
        await fast.Replies();
        await good.Send(Blocks(0, 20));

        Assert.Equal(WebSocketCloseStatus.MessageTooBig, large.CloseStatus);
        Assert.Equal(WebSocketCloseStatus.PolicyViolation, chatty.CloseStatus);
        Assert.Equal(WebSocketCloseStatus.PolicyViolation, fast.CloseStatus);
        Assert.Equal(["good", "good"], (await good.End()).Select(row => row.GetProperty("quality").GetString()));
    }

    [Fact]
    public async Task A_slow_signal_pays_for_the_missing_samples_of_a_fast_one()
    {
        using var rig = new Rig();
        using var device = await rig.Connect("bed", "ecg_rate=10000&ppg_rate=25");
        await device.Send(JsonSerializer.Serialize(new { ppg = Exercise.Ppg }));

        Assert.Empty(await device.Replies());
        Assert.Equal(WebSocketCloseStatus.PolicyViolation, device.CloseStatus);
    }

    [Fact]
    public async Task A_stream_past_the_limit_is_refused_until_another_has_ended()
    {
        using var rig = new Rig();
        using var first = await rig.Connect("first");
        for (var i = 1; i < StreamList.MostStreams; i++)
            rig.Streams.Open($"{i}", new StreamRates(125, 25), rig.Streams.Settings.Estimator);
        using var refused = await rig.Connect("late");

        await first.Leave();
        rig.Clock.Advance(DeviceRoute.Patience.TotalSeconds + 1);
        rig.Server.Devices.Sweep();
        using var admitted = await rig.Connect("late");

        Assert.Equal((503, 101), (refused.Status, admitted.Status));
        Assert.Equal(StreamList.MostStreams, rig.Streams.All.Length);
    }

    [Theory]
    [InlineData("", "ecg_rate=125", 400)]
    [InlineData("two\nlines", "ecg_rate=125", 400)]
    [InlineData("no signal", "", 400)]
    [InlineData("slow", "ecg_rate=2", 400)]
    [InlineData("unknown", "ppg_rate=NaN", 400)]
    [InlineData("taken", "ecg_rate=125&ppg_rate=125", 409)]
    public async Task A_device_that_cannot_be_served_is_told_so(string name, string rates, int status)
    {
        using var rig = new Rig();
        using var first = await rig.Connect("taken");
        using var second = await rig.Connect(name, rates);
        Assert.Equal(status, second.Status);
    }

    private static IEnumerable<string> Blocks(
        int fromSecond, int toSecond, Random? random = null, bool isCounted = true)
    {
        for (int from = fromSecond * Exercise.Rate, to; from < toSecond * Exercise.Rate; from = to)
        {
            to = Math.Min(from + (random?.Next(1, 300) ?? 25), toSecond * Exercise.Rate);
            yield return Exercise.Message(from, to, isCounted);
        }
    }
}
