using System.Globalization;
using static Cuffless.Tests.Formats.Made;

namespace Cuffless.Tests.Formats;

public class TimestampTests
{
    private const int Count = 2000;

    private static readonly DateTime BeforeMidnight = new(2024, 1, 2, 23, 59, 55);

    [Theory]
    [InlineData("time", 1, 0)]
    [InlineData("time", 1e3, 0)]
    [InlineData("Zeit", 1e3, 5000)]
    [InlineData("timestamp", 1e6, 2e9)]
    [InlineData("timestamp", 1, 1.7e9)]
    [InlineData("timestamp", 1e3, 1.7e12)]
    [InlineData("timestamp", 1e9, 1.7e18)]
    [InlineData("t_ms", 1e3, 0)]
    [InlineData("Time (min)", 1 / 60.0, 0)]
    [InlineData("x", 1, -3)]
    public void Times_may_be_in_any_unit(string title, double perSecond, double start) =>
        AssertUntouched(125, Count, Read(title, Count, n => $"{start + (n * perSecond / 125)}"));

    [Theory]
    [InlineData("HH:mm:ss.fff")]
    [InlineData("hh:mm:ss.fff tt")]
    [InlineData("mm:ss.fff")]
    [InlineData("HH:mm:ss:fff")]
    [InlineData("yyyy-MM-dd HH:mm:ss.FFF")]
    [InlineData("yyyy-MM-ddTHH:mm:ss.fffZ")]
    [InlineData("yyyy/MM/dd HH:mm:ss.fff+01:00")]
    [InlineData("dd/MM/yyyy HH:mm:ss.fff")]
    [InlineData("M/d/yyyy h:mm:ss.fff tt")]
    [InlineData("dd.MM.yy HH:mm:ss.fff")]
    [InlineData("dd-MMM-yyyy HH:mm:ss.fff")]
    [InlineData("[HH:mm:ss.fff dd/MM/yyyy]")]
    [InlineData("yyyy-MM-dd,HH:mm:ss.fff")]
    [InlineData("yyyy-MM-dd HH:mm:ss")]
    public void Clock_times_and_dates_pass_midnight(string format) => AssertUntouched(125, Count, Read(
        format.Contains(',') ? "date,time" : "when", Count,
        n => $"{BeforeMidnight.AddMilliseconds(n * 8).ToString(format, CultureInfo.InvariantCulture)}"));

    [Theory]
    [InlineData(360, "F3")]
    [InlineData(360, "F2")]
    [InlineData(256, "F3")]
    [InlineData(700, "F3")]
    [InlineData(1024, "F3")]
    [InlineData(62.5, "F2")]
    [InlineData(51.2, "F4")]
    [InlineData(249.89, "F6")]
    [InlineData(125, "G5")]
    [InlineData(360, "G6")]
    public void Rounded_times_give_the_exact_rate_and_move_no_sample(double rate, string format) =>
        AssertUntouched(
            rate, 50_000, Read("time", 50_000, n => $"{(n / rate).ToString(format, CultureInfo.InvariantCulture)}"));

    [Fact]
    public void Slight_jitter_moves_no_sample()
    {
        var random = new Random(1);
        AssertUntouched(100, Count, Read("time", Count, n => $"{(n + (random.NextDouble() * 0.4)) / 100:F5}"));
    }

    [Fact]
    public void Samples_that_arrive_in_packets_are_spread_evenly()
    {
        AssertUntouched(130, 7300, Read("time", 7300, n => $"{n / 73 * 73 / 130.0:F3}"));
        AssertUntouched(100, Count, Read("time", Count, n => $"{(n % 10 == 0 ? n * 10 : null)}"));
    }

    [Fact]
    public void A_counter_that_overflows_goes_on() =>
        AssertUntouched(250, Count, Read("micros", Count, n => $"{unchecked(4_294_000_000 + ((uint)n * 4000))}"));

    [Theory]
    [InlineData(100, 3)]
    [InlineData(100, 900_000)]
    [InlineData(39_000, 777)]
    public void A_gap_is_missing_samples_and_later_times_do_not_shift(int at, int length)
    {
        var loaded = Read("time", 40_000, n => $"{(n < at ? n : n + length) / 360.0:F3}");
        Assert.Equal(360, loaded.Rate);
        Assert.Equal(Series(40_000 + length, n => n < at ? Ecg(n) : n < at + length ? double.NaN : Ecg(n - length)),
            loaded.Samples[0]);
        Assert.Contains("Gaps", loaded.Notes);
    }

    [Theory]
    [InlineData(0.03)]
    [InlineData(0.25)]
    public void Rows_that_were_lost_move_none_of_the_others(double share)
    {
        var random = new Random(3);
        var rows = Enumerable.Range(0, 40_000).Where(n => n == 0 || random.NextDouble() > share).ToList();
        var loaded = Loaded.FromText("time,ecg\n" + Lines(rows.Count, i => $"{rows[i] / 250.0},{Ecg(rows[i])}"));
        Assert.Equal(250, loaded.Rate);
        Assert.Equal(rows.Select(Ecg), rows.Select(n => loaded.Samples[0][n]));
    }

    [Fact]
    public void Jitter_that_puts_times_out_of_order_loses_no_sample()
    {
        var random = new Random(4);
        var loaded = Read("time_ms", Count, n => $"{(4 * n) + (8 * random.NextDouble()):F2}");
        Assert.Equal(250, loaded.Rate!.Value, 0.3);
        Assert.Equal(Series(Count, Ecg), loaded.Samples[0]);
    }

    [Fact]
    public void Rows_that_come_twice_are_left_out()
    {
        var rows = Enumerable.Range(0, Count)
            .SelectMany(n => n % 100 == 50 ? [n, n] : n == 777 ? [n, n - 2, n - 1, n] : new[] { n }).ToList();
        AssertUntouched(
            125, Count, Loaded.FromText("time,ecg\n" + Lines(rows.Count, i => $"{rows[i] / 125.0},{Ecg(rows[i])}")));
    }

    [Theory]
    [InlineData("")]
    [InlineData("77000")]
    [InlineData("0.0001")]
    public void A_row_with_a_garbled_time_is_bridged(string time)
    {
        var loaded = Read("time", Count, n => $"{(n == 1500 ? time : n / 125.0)}");
        Loaded.Near(Series(Count, n => n == 1500 ? (Ecg(1499) + Ecg(1501)) / 2 : Ecg(n)), loaded.Samples[0], 1e-12);
    }

    [Fact]
    public void Uneven_times_are_interpolated()
    {
        var (random, time) = (new Random(2), 0.0);
        var times = Series(Count, n => n == 0 ? 0 : time += 0.005 + (random.NextDouble() / 100));
        var loaded = Loaded.FromText("time,ppg\n" + Lines(Count, n => $"{times[n]},{Math.Sin(6 * times[n])}"));
        Assert.Equal((Count - 1) / time, loaded.Rate!.Value, 1e-6);
        Loaded.Near(Series(Count, n => Math.Sin(6 * n / loaded.Rate.Value)), loaded.Samples[0], 2e-3);
        Assert.Contains("uneven", loaded.Notes);
    }

    [Theory]
    [InlineData(1.002)]
    [InlineData(0.998)]
    public void A_clock_that_drifts_later_is_followed_within_a_sample(double pace)
    {
        double Time(int n) => (n < 40_000 ? n : 40_000 + ((n - 40_000) * pace)) / 100;
        var samples = Loaded.FromText("time,ppg\n" + Lines(60_000, n => $"{Time(n)},{Time(n)}")).Samples[0];
        Assert.Equal(Time(60_000) * 100, samples.Length, 2.0);
        Loaded.Near(Series(samples.Length, n => n / 100.0), samples, 0.006);
    }

    [Fact]
    public void Time_that_starts_again_is_refused()
    {
        Loaded.Refused(() => Read("time", Count, n => $"{n % 1000 / 125.0}"), "backwards", "row 1001");
        Loaded.Refused(() => Read("time", Count, n => $"{(Count - n) / 125.0}"), "backwards");
    }

    [Fact]
    public void A_count_of_samples_gives_no_rate_and_a_file_s_own_rate_comes_first()
    {
        Assert.Null(Read("time", Count, n => $"{n}").Rate);
        AssertUntouched(300, Count, Read("time", Count, n => $"{n}", rate: 300));
        var loaded = Read("time", Count, n => $"{n / 125.0}", rate: 300);
        AssertUntouched(125, Count, loaded);
        Assert.Contains("300 Hz is not used", loaded.Warnings);
    }

    [Fact]
    public void Whole_minutes_give_no_rate() =>
        Assert.Null(Read("time", 20_000, n => $"{BeforeMidnight.AddMilliseconds(n * 8):d/M/yyyy HH:mm}").Rate);

    [Theory]
    [InlineData(256)]
    [InlineData(4096)]
    public void A_sequence_number_that_wraps_is_not_the_time(int wrap)
    {
        var loaded = Read("seq", 5000, n => $"{n % wrap}", rate: 100);
        Assert.Equal(100, loaded.Rate);
        Assert.Equal(Series(5000, Ecg), loaded[ChannelKind.Ecg]);
    }

    [Fact]
    public void Signals_in_one_table_may_have_their_own_rates()
    {
        string[] tables =
        [
            "time,ecg,ppg\n" + Lines(Count, n => $"{n / 250.0},{Ecg(n)},{(n % 5 == 0 ? Ppg(n / 5) : null)}"),
            "t_ecg,ecg,t_ppg,ppg\n"
                + Lines(Count, n => $"{n / 250.0},{Ecg(n)},{(n < 400 ? n / 50.0 : null)},{(n < 400 ? Ppg(n) : null)}"),
        ];
        Assert.All(tables.Select(table => Loaded.FromText(table)), loaded =>
        {
            Assert.Equal([250, 50], loaded.Channels.Select(channel => channel.Rate));
            Assert.Equal(Series(Count, Ecg), loaded[ChannelKind.Ecg]);
            Assert.Equal(Series(400, Ppg), loaded[ChannelKind.Ppg]);
        });
    }

    [Fact]
    public void Two_files_are_joined_by_their_timestamps()
    {
        using var scratch = new Scratch();
        scratch.Write("ecg.csv", "date,value\n"
            + Lines(10_000, n => $"{DateTime.UnixEpoch.AddSeconds(1.7e9).AddMilliseconds(n * 4):O},{Ecg(n)}"));
        scratch.Write("BVP.csv", "1700000002.00\n64.0\n" + Lines(3200, n => $"{Ppg(n)}"));
        using var recording = Recording.Open(scratch["ecg.csv+BVP.csv"]);
        var loaded = Loaded.From(recording);
        Assert.Equal("ecg+BVP", recording.Name);
        Assert.Equal([scratch["ecg.csv"], scratch["BVP.csv"]], recording.Files);
        Assert.Equal(Series(13_000, n => n < 10_000 ? Ecg(n) : double.NaN), loaded[ChannelKind.Ecg]);
        Assert.Equal(Series(3328, n => n < 128 ? double.NaN : Ppg(n - 128)), loaded[ChannelKind.Ppg]);

        scratch.Write("BVP.csv", "1700003602.00\n64.0\n" + Lines(3200, n => $"{Ppg(n)}"));
        Loaded.Refused(() => Loaded.From(scratch["ecg.csv+BVP.csv"]), "do not overlap", "time zones");
        scratch.Write("BVP.csv", Lines(3200, n => $"{Ppg(n)}"));
        Loaded.Refused(() => Loaded.From(scratch["ecg.csv+BVP.csv"]), "BVP.csv", "no timestamps");
    }

    private static Loaded Read(string title, int count, Func<int, FormattableString> time, double? rate = null) =>
        Loaded.FromText(
        $"{title},ecg\n" + Lines(count, n => $"{FormattableString.Invariant(time(n))},{Ecg(n)}"),
            new RecordingOptions { Rate = rate });

    private static void AssertUntouched(double rate, int count, Loaded loaded)
    {
        Assert.Equal(rate, loaded.Rate);
        Assert.Equal(Series(count, Ecg), Assert.Single(loaded.Samples));
    }
}
