using Cuffless.Estimation;
using Cuffless.Simulation;

namespace Cuffless.Tests.Estimation;

/// <summary>On simulated signals, which show that following works and not how accurate it is.</summary>
public class CuffTests
{
    private static readonly Scenario Rest = new() { Rise = 0 };

    [Theory]
    [InlineData(0.8, 20)]
    [InlineData(0.8, -20)]
    [InlineData(0, 20)]
    public void The_estimate_follows_a_rise_and_a_fall_better_than_the_reading_held(double heartRateGain, double rise)
    {
        var scenario = new Scenario { HeartRateGain = heartRateGain, ChangesShape = heartRateGain > 0, Rise = rise };
        var rows = Sensors.Simulate(scenario).Estimates(Sensors.WithCuff);
        var truth = rows.ConvertAll(row => rise * scenario.EffortAt(row.StartSeconds + 5));
        var changes = rows.ConvertAll(row => row.Pressure!.Value.Systolic - 118);

        Assert.InRange(changes[9] / rise, 0.4, 1.4);
        Assert.InRange(changes[^1], -3, 3);
        Assert.InRange(
            changes.Zip(truth).Average(pair => Math.Abs(pair.First - pair.Second)), 0, 0.7 * truth.Average(Math.Abs));
    }

    [Fact]
    public void A_reading_counts_from_its_end_and_steady_signals_keep_it()
    {
        var rows = Sensors.Simulate(Rest).Estimates(WithCuffs((25, 150, 95)));

        Assert.Equal(rows.Select(row => row.EndSeconds >= 35), rows.Select(row => row.Calibrated));
        Assert.All(rows.Where(row => row.Calibrated), row =>
        {
            Assert.Equal(150, row.Pressure!.Value.Systolic, 2.0);
            Assert.Equal(95, row.Pressure.Value.Diastolic, 2.0);
        });
    }

    [Fact]
    public void Intervals_are_wide_without_a_cuff_and_widen_with_time_and_with_noise()
    {
        static double Width(Estimate row) => row.SystolicInterval!.Value.High - row.SystolicInterval.Value.Low;

        var clean = Sensors.Simulate(Rest with { Seconds = 600 });
        var (free, tied) = (clean.Estimates(), clean.Estimates(Sensors.WithCuff));
        var noisy = Sensors.Simulate(Rest with { Noise = 0.2 }).Estimates(Sensors.WithCuff);

        Assert.InRange(Width(free[3]) / 2, 28, 55);
        Assert.True(
            Width(tied[1]) < Width(tied[20]) && Width(tied[20]) < Width(tied[^1]) && Width(tied[^1]) < Width(free[^1]));
        Assert.True(Width(noisy[3]) > Width(tied[3]));
    }

    [Fact]
    public void A_reading_taken_while_the_sensors_were_off_goes_with_the_first_signal_after_it()
    {
        var rows = Sensors
            .Simulate(Rest)
            .Both((sample, time) => time < 20 ? double.NaN : sample)
            .Estimates(WithCuffs((0, 140, 90)));
        Assert.All(rows[2..], row => Assert.Equal(140, row.Pressure!.Value.Systolic, 2.0));
    }

    [Theory]
    [InlineData(0.032, 60)]
    [InlineData(-0.096, 64)]
    [InlineData(0.304, 68)]
    [InlineData(-0.4, 62)]
    public void A_jump_in_the_devices_delay_is_not_taken_for_the_person(double jump, double at)
    {
        var rows = Sensors.Simulate(Rest).Delayed(jump, at).Estimates(Sensors.WithCuff);
        Assert.All(rows, row => Assert.Equal(118, row.Pressure!.Value.Systolic, 4.0));
    }

    [Fact]
    public void A_moved_sensor_is_noticed_and_the_estimate_goes_on_from_where_it_was()
    {
        var sensors = Sensors.Simulate(Rest).Only(SignalSet.Ppg);
        var damped = 0.0;
        var rows = sensors
            .Map(ppg: (sample, time) => (damped += 0.035 * (sample - damped)) is var dull && time < 90 ? sample : dull)
            .Estimates(Sensors.WithCuff);

        Assert.DoesNotContain("moved", rows[8].Advice);
        Assert.Contains("moved", rows[^1].Advice);
        Assert.Equal(118, rows[^1].Pressure!.Value.Systolic, 4.0);
    }

    [Fact]
    public void Several_readings_teach_a_persons_own_slope()
    {
        // This person's pressure rises twice as far as their signals suggest.
        var sensors = Sensors.Simulate(new Scenario());
        var alone = sensors.Estimates(WithCuffs((85, 158, 92)))[^1].Pressure!.Value.Systolic;
        var taught = sensors.Estimates(WithCuffs((0, 118, 76), (85, 158, 92)))[^1].Pressure!.Value.Systolic;

        Assert.InRange(Math.Abs(taught - 118), 0, Math.Abs(alone - 118) / 2);
    }

    [Fact]
    public void A_saved_calibration_serves_a_later_recording_from_another_device()
    {
        using var scratch = new Scratch();
        using (var first = Sensors.Simulate(Rest).Open())
            WithCuffs((0, 141, 88)).Calibrate(first).Save(scratch["person.json"]);

        var later = Sensors.Simulate(Rest with { Seed = 5, Rate = 500, PpgDelay = 0.3 })
            .Estimates(new Estimator(Model.Bundled) { Calibration = Calibration.Load(scratch["person.json"]) });

        Assert.All(
            later,
            row =>
                Assert.Equal(
                    (true, 141), (row.Calibrated, 141 + Math.Truncate((row.Pressure!.Value.Systolic - 141) / 3))));
    }

    [Fact]
    public void An_old_reading_and_an_unfamiliar_signal_get_advice()
    {
        var rows = Sensors.Simulate(Rest with { Seconds = 1900, Rate = 50 }).Estimates(Sensors.WithCuff);
        var strange = Sensors.Simulate(Rest with { HeartRate = 215, Rate = 250 }).Estimates();

        Assert.Equal("", rows[170].Advice);
        Assert.Contains("take a new one", rows[^1].Advice);
        Assert.Contains("unlike the training data", strange[^1].Advice);
    }

    // scipy.stats.multivariate_normal.cdf; the first is also 1/4 + asin(r) / (2 pi).
    [Theory]
    [InlineData(0, 0, 0.5, 1.0 / 3)]
    [InlineData(1, -0.5, 0, 0.259586)]
    [InlineData(1.2, 0.3, 0.7, 0.603463)]
    [InlineData(-1, 2, -0.6, 0.142832)]
    public void Category_odds_use_the_bivariate_normal_distribution(
        double x,
        double y,
        double correlation,
        double expected
    ) => Assert.Equal(expected, CategoryOdds.BothBelow(x, y, correlation), 1e-4);

    private static Estimator WithCuffs(params (double Seconds, double Systolic, double Diastolic)[] cuffs) =>
        new(Model.Bundled)
        {
            Cuffs =
            [
                .. cuffs.Select(cuff => new CuffReading(
                    TimeSpan.FromSeconds(cuff.Seconds), new(cuff.Systolic, cuff.Diastolic))),
            ],
        };
}
