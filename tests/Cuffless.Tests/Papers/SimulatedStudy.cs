using Cuffless.Simulation;
using static System.FormattableString;

namespace Cuffless.Tests.Papers;

/// <summary>
/// Twelve simulated subjects whose pressure rises with their heart rate, four in each category. Learning that link
/// shows that a method works, not that it is accurate.
/// </summary>
public sealed class SimulatedStudy : IDisposable
{
    private readonly Scratch _scratch = new();

    public SimulatedStudy()
    {
        List<string> lines = ["record,subject,age,sbp,dbp"];
        for (var i = 0; i < 12; i++)
        {
            var step = (6 * (i / 4)) + (i % 4);
            ToolRun
                .Of(
                    "simulate",
                    "-o",
                    Record(i),
                    "--seconds",
                    "62",
                    "--rise",
                    "0",
                    "--seed",
                    $"{i}",
                    "--heart-rate",
                    $"{62 + (3 * step)}")
                .Succeeded();
            lines.Add(Invariant($"r{i}.hea,s{i},{20 + (4 * step)},{106 + (3 * step)},{62 + step}"));
        }

        Manifest = _scratch.Write("manifest.csv", string.Join('\n', lines));
    }

    public string Manifest { get; }

    public string Record(int subject) => _scratch[$"r{subject}.hea"];

    public void Dispose() => _scratch.Dispose();

    /// <summary>The ECG, the PPG and the arterial line.</summary>
    internal static (Channel Channel, double[] Samples)[] Signals(Scenario scenario)
    {
        using var simulator = new Simulator(scenario);
        List<double>[] samples = [[], [], []];
        while (simulator.MoveNext())
        {
            for (var i = 0; i < 3; i++)
                samples[i].AddRange(simulator[i]);
        }

        return [.. simulator.Channels.Zip(samples, (channel, own) => (channel, own.ToArray()))];
    }
}
