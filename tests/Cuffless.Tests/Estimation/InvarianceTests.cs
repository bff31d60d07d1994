using Cuffless.Learning;
using Cuffless.Signals;
using Cuffless.Simulation;

namespace Cuffless.Tests.Estimation;

/// <summary>The estimate belongs to the person, not to the device or to the way that the samples arrive.</summary>
public class InvarianceTests
{
    public static TheoryData<string> Records =>
        ["simulated", "icu/s001_1.hea", "icu/s050_1.hea", "icu/s100_1.hea", "icu/s200_1.hea", "monitors/v648s.hea"];

    [Theory]
    [MemberData(nameof(Records))]
    public void Block_size_changes_nothing(string record)
    {
        var sensors = Load(record).Both((sample, time) => time is > 31 and < 33 ? double.NaN : sample);
        var random = new SeededRandom(3);
        foreach (var (largest, perBeat) in new[] { (2, false), (40, true), (5000, false) })
        {
            var estimator = Sensors.WithCuff with { PerBeat = perBeat };
            var feed = estimator.Start(sensors.Rate, sensors.Rate);
            var rows = new List<Estimate>();
            for (int ecg = 0, ppg = 0; ecg < sensors.Ecg!.Length || ppg < sensors.Ppg!.Length;)
            {
                var (ecgEnd, ppgEnd) = (
                    Math.Min(ecg + random.Next(largest), sensors.Ecg.Length),
                    Math.Min(ppg + random.Next(largest), sensors.Ppg!.Length));
                rows.AddRange(feed.Push(sensors.Ecg.AsSpan(ecg..ecgEnd), sensors.Ppg.AsSpan(ppg..ppgEnd)));
                (ecg, ppg) = (ecgEnd, ppgEnd);
            }

            rows.AddRange(feed.Finish());
            Assert.Equal(sensors.Estimates(estimator), rows);
        }
    }

    [Theory]
    [InlineData(25, SignalSet.Ppg)]
    [InlineData(50, SignalSet.EcgAndPpg)]
    [InlineData(1000, SignalSet.EcgAndPpg)]
    public void A_row_comes_within_three_seconds_of_its_end(double rate, SignalSet signals)
    {
        var sensors = Sensors.Simulate(new Scenario { Rate = rate, Seconds = 45, HeartRate = 40 });
        var feed = (Sensors.WithCuff with { Use = signals }).Start(rate, rate);

        var waits = Enumerable
            .Range(0, sensors.Ppg!.Length)
            .SelectMany(i =>
                feed.Push([sensors.Ecg![i]], [sensors.Ppg[i]]).Select(row => (feed.Position - row.End).TotalSeconds))
            .ToList();

        Assert.Equal(4, waits.Count);
        Assert.All(waits, wait => Assert.InRange(wait, 0, 3));
    }

    [Theory]
    [MemberData(nameof(Records))]
    public void Gain_offset_and_polarity_change_nothing_beyond_rounding(string record)
    {
        var sensors = Load(record);
        Sensors[] others =
        [
            sensors.Map((sample, _) => 1e-3 * sample, (sample, _) => 4e4 * sample),
            sensors.Map((sample, _) => sample - 300, (sample, _) => sample + 1e4),
            sensors.Map(ecg: (sample, _) => -sample),
            sensors.Map(ppg: (sample, _) => -sample),
        ];
        foreach (var estimator in (Estimator[])[new(Model.Bundled), Sensors.WithCuff])
        {
            var expected = sensors.Estimates(estimator).ConvertAll(row => row.Pressure?.Systolic ?? 0);
            Assert.All(
                others,
                other =>
                    Assert.Equal(
                        expected,
                        other.Estimates(estimator).Select(row => row.Pressure?.Systolic ?? 0),
                        (a, b) => Math.Abs(a - b) < 0.05));
        }
    }

    [Theory]
    [MemberData(nameof(Records))]
    public void Resampling_or_a_fixed_delay_moves_the_median_by_under_2_mmHg(string record)
    {
        var sensors = Load(record);
        Sensors[] others =
        [
            sensors.At(64), sensors.At(100),
            sensors.At(256),
            sensors.At(1000),
            sensors.Delayed(0.2),
            sensors.Delayed(-0.4),
            sensors.Delayed(0.4),
        ];
        foreach (var estimator in (Estimator[])[new(Model.Bundled), Sensors.WithCuff])
        {
            double Median(Sensors own, int part) =>
                Robust.Median([
                    .. own.Estimates(estimator)
                        .Where(row => row.Pressure.HasValue)
                        .Select(row => row.Pressure!.Value[part]),
                ]);
            Assert.All(
                others,
                other =>
                    Assert.All((int[])[0, 1], part => Assert.Equal(Median(sensors, part), Median(other, part), 2.0)));
        }
    }

    [Fact]
    public void Removing_the_arterial_channel_changes_nothing()
    {
        using var scratch = new Scratch();
        var sample = Paths.InRepository("samples/exercise.csv");
        var without = scratch.Write(
            "exercise.csv", string.Join('\n', File.ReadLines(sample).Select(line => line[..line.LastIndexOf(',')])));

        Assert.EndsWith(",abp", File.ReadLines(sample).First());
        Assert.Equal(ToolRun.Of("estimate", sample).Succeeded().Out, ToolRun.Of("estimate", without).Out);
    }

    private static Sensors Load(string record) =>
        record == "simulated"
            ? Sensors.Simulate(new Scenario { Rate = 360, Seconds = 90 })
            : Sensors.Read(Paths.Data(record));
}
