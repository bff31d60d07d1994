using Cuffless.Signals;

namespace Cuffless.Features.Papers;

/// <summary>Turns the features of single beats into those of a window.</summary>
internal static class BeatMedians
{
    /// <summary>Each feature's median over the beats that have it.</summary>
    public static void Fill(List<double[]> beats, Span<double> values)
    {
        var known = new double[beats.Count];
        for (var feature = 0; feature < values.Length; feature++)
        {
            var count = 0;
            foreach (var beat in beats)
            {
                if (double.IsFinite(beat[feature]))
                    known[count++] = beat[feature];
            }

            values[feature] = Robust.Median(known.AsSpan(0, count));
        }
    }
}
