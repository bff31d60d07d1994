using System.Globalization;
using System.Text.Json;

namespace Cuffless.Monitor.Tests;

/// <summary>The simulated sample recording, in the forms that sources send.</summary>
internal static class Exercise
{
    public const int Rate = 125;

    public static string File { get; } = Paths.InRepository("samples/exercise.csv");

    /// <summary>The cells time, ecg, ppg and abp of each sample.</summary>
    public static string[][] Cells { get; } =
        [.. System.IO.File.ReadLines(File).Skip(1).Select(line => line.Split(','))];

    public static double[] Ecg { get; } = Column(1);

    public static double[] Ppg { get; } = Column(2);

    /// <summary>Lines of time, ecg and ppg, without a header.</summary>
    public static IEnumerable<string> Lines(int fromSecond, int toSecond) =>
        Cells[(fromSecond * Rate)..(toSecond * Rate)].Select(cells => string.Join(',', cells[..3]));

    public static string Text(IEnumerable<string> lines, string end = "\n") => string.Join(end, lines) + end;

    /// <summary>A device's message with the samples from one number up to another.</summary>
    public static string Message(int from, int to, bool isCounted = true) => isCounted
        ? JsonSerializer.Serialize(new { ecg_from = from, ecg = Ecg[from..to], ppg_from = from, ppg = Ppg[from..to] })
        : JsonSerializer.Serialize(new { ecg = Ecg[from..to], ppg = Ppg[from..to] });

    /// <summary>A table of estimates without its column of record names.</summary>
    public static string[] Rows(string csv) =>
        [.. csv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line[line.IndexOf(',')..])];

    private static double[] Column(int column) =>
        [.. Cells.Select(cells => double.Parse(cells[column], CultureInfo.InvariantCulture))];
}
