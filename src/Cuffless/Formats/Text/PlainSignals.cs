using System.Globalization;

namespace Cuffless.Formats.Text;

/// <summary>Reads a plain table of signals, or one row of samples.</summary>
internal static class PlainSignals
{
    public static Source Read(Stream stream, string name, double? rate)
    {
        using var reader = new StreamReader(stream, leaveOpen: true);
        var rows = reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(line => line.Split([',', '\t', ';'], StringSplitOptions.TrimEntries)).ToList();
        if (rows.Count == 0)
            throw InputException.In(name, "the file is empty", "Check the export");
        if (rows.Count == 1)
            return new MemorySource([(new Channel("", ChannelKind.Other, "", rate), [.. rows[0].Select(Parse)])]);
        var named = double.IsNaN(Parse(rows[0][0]));
        var columns = rows[0].Select((title, i) => (Name: named ? title : "",
            Samples: rows.Skip(named ? 1 : 0).Select(row => i < row.Length ? Parse(row[i]) : double.NaN).ToArray())).ToList();
        if (columns[0].Name.StartsWith("time", StringComparison.OrdinalIgnoreCase))
        {
            var times = columns[0].Samples;
            rate = Math.Round((times.Length - 1) / (times[^1] - times[0]), 2);
            columns.RemoveAt(0);
        }

        return new MemorySource(columns.Select(c => (new Channel(c.Name, ChannelNames.KindOf(c.Name), "", rate), c.Samples)));
    }

    private static double Parse(string cell) =>
        double.TryParse(cell, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
}
