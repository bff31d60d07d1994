using Cuffless.Learning;
using Cuffless.Signals.Filters;
using Cuffless.Simulation;

namespace Cuffless.Tests.Beats;

public class QualityTests
{
    private static readonly Scenario Rest = new() { Seconds = 70, Rise = 0 };
    private static readonly Sensors Clean = Sensors.Simulate(Rest);

    public static TheoryData<SignalSet> Signals => [SignalSet.Ecg, SignalSet.Ppg, SignalSet.EcgAndPpg];

    [Theory]
    [InlineData(20, 40, double.NaN, "missing samples")]
    [InlineData(20, 40, 0.0, "flat")]
    [InlineData(20, 40, 4095.0, "flat")]
    [InlineData(0, 20, 0.0, "flat")]
    [InlineData(0, 20, double.NaN, "missing samples")]
    [InlineData(50, 70, double.PositiveInfinity, "missing samples")]
    public void A_dead_stretch_loses_only_its_own_windows(double from, double to, double value, string reason)
    {
        foreach (var signals in (SignalSet[])[SignalSet.Ecg, SignalSet.Ppg, SignalSet.EcgAndPpg])
        {
            var raw = Clean.Only(signals).Map(ppg: (sample, _) => 1000 - (100 * sample));
            var spoiled = raw.Both((sample, time) => time >= from && time < to ? value : sample);

            Assert.All(spoiled.Estimates().Zip(raw.Estimates()), pair =>
            {
                if (pair.First.StartSeconds >= from && pair.First.StartSeconds < to)
                {
                    Assert.Equal((Quality.Unusable, null), (pair.First.Quality, pair.First.Pressure));
                    Assert.StartsWith(reason, pair.First.Reason);
                }
                else
                {
                    Assert.DoesNotContain("alone", pair.First.Reason);
                    Assert.Equal(pair.Second.Pressure!.Value.Systolic, pair.First.Pressure!.Value.Systolic, 2.0);
                }
            });
        }
    }

    [Theory]
    [InlineData(0, 1e3)]
    [InlineData(25, 1e6)]
    [InlineData(25, -1e12)]
    [InlineData(29.9, 1e300)]
    public void One_huge_spike_spoils_no_other_window_and_shifts_no_time(double at, double size)
    {
        var spiked = Clean.Both((sample, time) => Math.Abs(time - at) < 0.0041 ? size : sample);

        var others = spiked
            .Estimates()
            .Zip(Clean.Estimates())
            .Where(pair => Math.Abs(pair.First.StartSeconds + 5 - at) > 6);

        Assert.All(others, pair =>
        {
            Assert.Equal(Quality.Good, pair.First.Quality);
            Assert.Equal(pair.Second.Pressure!.Value.Systolic, pair.First.Pressure!.Value.Systolic, 1.0);
        });
        Assert.Equal(Clean.Beats()[^2].R, spiked.Beats()[^2].R);
    }

    [Fact]
    public void Single_missing_samples_do_no_harm() => Assert.All(
        Clean.Both((sample, time) => Math.Round(time * 125) % 97 == 5 ? double.NaN : sample).Estimates(),
        estimate => Assert.Equal(Quality.Good, estimate.Quality));

    [Theory]
    [InlineData(SignalSet.Ecg, "flat PPG; ECG alone used")]
    [InlineData(SignalSet.Ppg, "flat ECG; PPG alone used")]
    public void One_bad_signal_falls_back_on_the_other(SignalSet left, string reason)
    {
        var spoiled = left == SignalSet.Ecg ? Clean.Map(ppg: (_, _) => 1) : Clean.Map(ecg: (_, _) => 1);
        Assert.All(spoiled.Estimates().Zip(Clean.Only(left).Estimates()), pair =>
        {
            Assert.Equal((Quality.Fair, reason), (pair.First.Quality, pair.First.Reason));
            Assert.Equal(pair.Second.Pressure, pair.First.Pressure);
        });
    }

    [Theory]
    [InlineData(125, null, null)]
    [InlineData(1000, null, null)]
    [InlineData(30, null, null)]
    [InlineData(125, null, 0.5)]
    [InlineData(125, null, 3.0)]
    [InlineData(125, 0.5, 8.0)]
    [InlineData(125, 0.8, 2.5)]
    [InlineData(64, 0.8, 2.0)]
    [InlineData(250, 5.0, 25.0)]
    public void Noise_of_any_colour_gives_no_pressure(double rate, double? low, double? high)
    {
        var random = new SeededRandom((int)rate);
        double[] Noise(double seconds) => FilterDesign.Butterworth(1, new Band(low, high), rate)
            .ZeroPhase([.. Enumerable.Range(0, (int)(seconds * rate)).Select(_ => random.NextGaussian())]);

        var estimates = new Sensors(rate < 50 ? null : Noise(1200), Noise(1200), rate).Estimates();

        Assert.Empty(
            estimates
                .Where(estimate => estimate.Pressure is not null)
                .Select(estimate => $"{estimate.StartSeconds} {estimate.Reason}"));
    }

    [Theory]
    [InlineData(2.1)]
    [InlineData(4)]
    public void Nor_does_a_short_burst_of_white_noise(double seconds)
    {
        var random = new SeededRandom(1);
        double[] Noise() => [.. Enumerable.Range(0, (int)(seconds * 250)).Select(_ => random.NextGaussian())];
        Assert.Equal(
            0,
            Enumerable.Range(0, 200).Count(_ => new Sensors(Noise(), Noise(), 250).Estimates()[0].Pressure is not null)
        );
    }

    [Fact]
    public void A_pure_sine_gives_no_pressure()
    {
        foreach (var frequency in (double[])[0.2, 0.5, 0.8, 1, 1.2, 1.7, 2.5, 3.3, 4.4, 5, 7, 10, 17, 25, 50, 60])
        {
            foreach (var noise in (double[])[0, 0.02])
            {
                var random = new SeededRandom(2);
                var sine = Clean.Both(
                    (_, time) => Math.Sin(Math.Tau * frequency * time) + (noise * random.NextGaussian()));
                Assert.All(
                    sine.Estimates(),
                    estimate => Assert.True(estimate.Pressure is null, $"{frequency} Hz: {estimate.Reason}"));
            }
        }
    }

    [Fact]
    public void Nor_do_a_function_generators_other_waves_or_swapped_channels()
    {
        Sensors[] impostors =
        [
            Clean.Both((_, time) => 1.2 * time % 1),
            Clean.Both((_, time) => Math.Sign(Math.Sin(Math.Tau * 1.1 * time))),
            new(Clean.Ppg, Clean.Ecg, Clean.Rate),
        ];
        Assert.All(impostors, impostor => Assert.All(impostor.Estimates(), estimate => Assert.Null(estimate.Pressure)));
    }

    [Fact]
    public void Signals_of_two_different_hearts_are_not_good() => Assert.All(
        (Clean with { Ppg = Sensors.Simulate(Rest with { HeartRate = 95 }).Ppg }).Estimates(),
        estimate => Assert.Equal("ECG and PPG show different heart rates", estimate.Reason));

    [Fact]
    public void Clipping_is_named()
    {
        Assert.All(
            Clean.Map(ppg: (sample, _) => Math.Min(sample, 0.75)).Estimates(),
            estimate => Assert.StartsWith("clipped PPG", estimate.Reason));
        Assert.All(
            Clean.Map(ecg: (sample, _) => Math.Min(sample, 0.35)).Estimates(),
            estimate => Assert.StartsWith("clipped ECG", estimate.Reason));
        Assert.All(
            Clean.Only(SignalSet.Ppg).Map(ppg: (sample, _) => Math.Min(sample, 0.35)).Estimates(),
            estimate => Assert.Equal((Quality.Unusable, "clipped PPG"), (estimate.Quality, estimate.Reason)));
    }

    [Fact]
    public void An_irregular_rhythm_is_named()
    {
        var estimates = Sensors.Simulate(Rest with { Variability = 0.2 }).Estimates();
        Assert.InRange(
            estimates.Count(estimate => estimate is { Quality: Quality.Fair, Reason: "irregular rhythm" }), 5, 7);
    }

    [Theory]
    [MemberData(nameof(Signals))]
    public void Two_seconds_are_enough_and_one_is_not(SignalSet signals)
    {
        var two = Assert.Single(Sensors.Simulate(Rest with { Seconds = 2 }).Only(signals).Estimates());
        var one = Assert.Single(Sensors.Simulate(Rest with { Seconds = 1 }).Only(signals).Estimates());

        Assert.Equal((Quality.Fair, "too short", true), (two.Quality, two.Reason, two.Pressure.HasValue));
        Assert.Equal((Quality.Unusable, "too short", 1), (one.Quality, one.Reason, one.EndSeconds));
    }

    [Fact]
    public void The_last_seconds_of_a_long_recording_get_their_row_and_their_beats()
    {
        var scenario = Rest with { Seconds = 64 };
        var sensors = Sensors.Simulate(scenario);

        Assert.Equal(
            (60, 64, true),
            sensors.Estimates()[^1] is var last ? (last.StartSeconds, last.EndSeconds, last.Pressure.HasValue) : default
        );
        Assert.Equal(Simulator.Beats(scenario).Last().R, sensors.Beats()[^1].R, 0.004);
    }

    [Fact]
    public void No_samples_at_all_give_no_rows_and_no_crash()
    {
        Assert.Empty(new Sensors([], [], 125).Estimates());
        Assert.Equal(Quality.Unusable, Assert.Single(new Sensors([double.NaN], [1], 360).Estimates()).Quality);
    }

    [Fact]
    public void Any_mixture_of_faults_gives_finite_rows_in_order()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var random = new SeededRandom(seed);
            var scenario = new Scenario
            {
                Seed = seed,
                Seconds = 0.5 + (40 * random.NextDouble()),
                Rate = 50 + random.Next(300),
                HeartRate = 25 + random.Next(220),
                Variability = 0.3 * random.NextDouble(),
                Noise = Math.Pow(random.NextDouble(), 6),
                PpgDelay = random.NextDouble() - 0.4,
            };
            var sensors = Sensors.Simulate(scenario);
            for (var fault = 0; fault < 4; fault++)
            {
                var (from, length) = (scenario.Seconds * random.NextDouble(), 12 * Math.Pow(random.NextDouble(), 3));
                var value = ((double[])[double.NaN, 0, 1e9, -1e29])[random.Next(4)];
                double Spoil(double sample, double time) => time >= from && time < from + length ? value : sample;
                sensors = random.Next(2) == 0 ? sensors.Map(ecg: Spoil) : sensors.Map(ppg: Spoil);
            }

            sensors = sensors with { Ppg = sensors.Ppg![..^(seed % 3 == 0 ? random.Next(sensors.Ppg.Length) : 0)] };
            var estimator = Sensors.WithCuff with
            {
                Window = TimeSpan.FromSeconds(2 + random.Next(20)),
                PerBeat = seed % 2 == 0,
            };
            var estimates = sensors.Estimates(estimator);
            Assert.NotEmpty(estimates);
            Assert.All(estimates, estimate =>
            {
                Assert.InRange(estimate.EndSeconds, estimate.StartSeconds, scenario.Seconds + 0.02);
                Assert.Equal(estimate.Quality == Quality.Good, estimate.Reason == "");
                Assert.Equal(estimate.Quality == Quality.Unusable, estimate.Pressure is null);
                Assert.Null(estimate.Pressure?.Impossibility);
            });
        }
    }
}
