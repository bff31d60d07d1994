using System.Text;
using static System.FormattableString;

namespace Cuffless.Tests.Evaluation;

/// <summary>
/// Made-up people, each with a pulse of their own rate and shape. They show that the protocol works, and nothing about
/// accuracy.
/// </summary>
internal static class Volunteers
{
    private const int Rate = 50;

    /// <summary>
    /// Writes a PPG for each, and returns the manifest. SBP is set by a person's number and heart rate.
    /// </summary>
    public static string Write(Scratch scratch, int count, int seconds, Func<int, double, double> systolic)
    {
        var random = new Random(1);
        var manifest = new StringBuilder("record,subject,sbp,dbp\n");
        for (var person = 0; person < count; person++)
        {
            var heartRate = 55 + (45 * random.NextDouble());
            var (width, echo, delay) = (0.07 + (0.04 * random.NextDouble()), 0.2 + (0.4 * random.NextDouble()),
                0.2 + (0.1 * random.NextDouble()));
            double Wave(double phase) => Math.Exp(-Math.Pow((phase - 0.22) / width, 2) / 2)
                + (echo * Math.Exp(-Math.Pow((phase - 0.22 - delay) / 0.13, 2) / 2));

            var signal = new StringBuilder("time,ppg\n");
            for (var i = 0; i < seconds * Rate; i++)
            {
                var phase = i * heartRate / 60 / Rate % 1;
                var value = Wave(phase - 1) + Wave(phase) + Wave(phase + 1) + (0.004 * random.NextDouble());
                signal.Append(Invariant($"{(double)i / Rate},{value:F4}\n"));
            }

            scratch.Write(Invariant($"p{person}.csv"), signal.ToString());
            var sbp = systolic(person, heartRate);
            manifest.Append(Invariant($"p{person}.csv,s{person},{sbp:F1},{0.6 * sbp:F1}\n"));
        }

        return scratch.Write("manifest.csv", manifest.ToString());
    }

    public static double FollowsHeartRate(int person, double heartRate) => 20 + (1.5 * heartRate) + (person % 3);
}
