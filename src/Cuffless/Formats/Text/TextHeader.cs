using System.Globalization;
using static System.FormattableString;

namespace Cuffless.Formats.Text;

/// <summary>What the lines above the samples say: the columns' names and units, and perhaps the rate.</summary>
internal sealed class TextHeader
{
    public TextHeader(string path, TextLayout layout)
    {
        var width = layout.Columns.Length;
        (Names, ColumnUnits, Kinds) = (new string[width], new string[width], new ChannelKind?[width]);
        FirstLine = layout.FirstLine;
        for (var i = 0; i < width; i++)
            (Names[i], ColumnUnits[i]) = (layout.Columns[i].Label.Trim('>', ':', '=', ' '), layout.Columns[i].Suffix);
        Rate = layout.Preamble.Select(RateIn).FirstOrDefault(rate => rate is not null);
        Device = Devices.Recognise(path, layout, this);
        if (Device is null && Array.TrueForAll(Names, name => name.Length == 0))
            ReadTitles(path, layout);
    }

    public string[] Names { get; }

    public string[] ColumnUnits { get; }

    /// <summary>The kinds that the device settles, whatever the names are.</summary>
    public ChannelKind?[] Kinds { get; }

    public double? Rate { get; set; }

    public double? Start { get; set; }

    /// <summary>The number of lines above the first row of samples.</summary>
    public int FirstLine { get; set; }

    public string? Device { get; }

    /// <summary>The rate in a line such as <c>Sampling Rate (Hz):= 1000</c>, <c>fs=125</c> or <c>512 hertz</c>.</summary>
    public static double? RateIn(string line)
    {
        var lower = line.ToLowerInvariant();
        foreach (var key in (string[])["sampling", "sample rate", "samplerate", "sample_rate", "sample freq", "fs", "rate", "hertz"])
        {
            var at = lower.IndexOf(key, StringComparison.Ordinal);
            var before = at < 0 ? "" : lower[..at].TrimEnd();
            if (at < 0 || (key is "fs" or "rate" && before is [.., >= 'a' and <= 'z' or '_']))
                continue;
            var text = key == "hertz" ? lower : lower[(at + key.Length)..];
            var start = text.AsSpan().IndexOfAnyInRange('0', '9');
            if (start < 0 || (key != "hertz" && !ChannelNames.Words(text[..start]).TrueForAll(IsFiller)))
                continue;
            var digits = string.Concat(text[start..].TakeWhile(each => char.IsAsciiDigit(each) || each is '.' or ','));
            var isHertz = key == "hertz" || !(digits.Split(',') is [_, { Length: 3 }]);
            if (double.TryParse(digits.TrimEnd('.', ',').Replace(",", isHertz ? "." : ""), CultureInfo.InvariantCulture, out var rate))
                return rate * (text.Contains("khz", StringComparison.Ordinal) ? 1000 : 1) is var hertz && Limits.IsRate(hertz) ? hertz : null;
        }

        return null;

        static bool IsFiller(string word) => word is "rate" or "frequency" or "freq" or "uency" or "hz" or "khz" or "in" or "is" or "of";
    }

    /// <summary>Mostly units, and no name of a signal: <c>seconds,ecg</c> is a header.</summary>
    private static bool IsUnitRow(string[] cells) =>
        cells.Count(Units.IsUnit) * 2 >= Math.Max(1, cells.Count(cell => cell.Length > 0))
        && cells.All(cell => Units.IsUnit(cell) || ChannelNames.KindOf(cell) == ChannelKind.Other);

    private void ReadTitles(string path, TextLayout layout)
    {
        var above = layout.Preamble.FindAll(line => line.AsSpan().Trim(" \t,;|").Length > 0 && Cells.Declared(line) is null
            && !line.StartsWith("```", StringComparison.Ordinal));
        string[]? units = null;
        for (var line = above.Count - 1; line >= 0; line--)
        {
            var isComment = Cells.IsComment(above[line]);
            var text = isComment ? above[line].TrimStart('#', '%', '/', ' ') : above[line];
            if (text.Split(":=", 2) is ["Labels", var labels])
                (text, isComment) = (labels.Trim(), false);
            var cells = Titles(text, layout);
            if (line > 0 && IsUnitRow(cells) && Fits(Titles(above[line - 1].TrimStart('#', '%'), layout)))
            {
                units ??= cells;
            }
            else if (Fits(cells) && (NamesSignals(cells) || !(isComment || IsRemark(cells, line))))
            {
                Name(cells, units ?? []);
                return;
            }
            else if (!isComment && TextLayout.Width(cells) > 1 && NamesSignals(cells) && RateIn(text) is null)
            {
                throw InputException.At(path, layout.FirstLine + 1, Invariant(
                    $"the row has {Names.Length} cells, but the header names {TextLayout.Width(cells)} columns"),
                    "Where numbers have decimal commas, part the cells with semicolons or tabs");
            }
        }

        // Over a single column any line would fit as its title.
        bool IsRemark(string[] cells, int line) =>
            cells is [var only] && (RateIn(only) is not null || (line > 0 && NamesSignals([above[line - 1]])));

        // Trailing separators and unnamed last columns leave the header narrower than the rows.
        bool Fits(string[] cells) => TextLayout.Width(cells) is var named and > 0 && cells.Count(cell => Numbers.IsNumber(cell)) * 2 <= named
            && (named == Names.Length || (named > Names.Length ? cells.Length > 1 && Names.Length > 1 : named > 1 && cells.Length == Names.Length)
                || named == Enumerable.Range(layout.FirstLine, 8).Max(line => TextLayout.Width(layout.Row(line))));

        static bool NamesSignals(string[] cells) => cells.All(cell => cell.Split(' ').Length <= 3 && !cell.AsSpan().ContainsAny(':', '='))
            && cells.Any(cell => ChannelNames.KindOf(Units.Split(cell).Name) != ChannelKind.Other || ChannelNames.IsTime(cell));
    }

    /// <summary>A header may be parted otherwise than its rows, and R leaves out the title of its row numbers.</summary>
    private string[] Titles(string line, TextLayout layout)
    {
        var cells = Cells.Split(line, layout.Separator);
        if (cells.Length != Names.Length && Names.Length > 1)
            cells = ",\t;".Select(other => Cells.Split(line, other)).FirstOrDefault(other => other.Length == Names.Length, cells);
        return cells.Length == Names.Length - 1 && line.StartsWith('"') && layout.Row(layout.FirstLine) is ["1", ..]
            && layout.Row(layout.FirstLine + 1) is ["2", ..] ? ["", .. cells] : cells;
    }

    private void Name(string[] titles, string[] units)
    {
        for (var i = 0; i < Math.Min(Names.Length, titles.Length); i++)
        {
            (Names[i], var unit) = Units.Split(Tables.Formulas.Restore(titles[i]));
            ColumnUnits[i] = unit.Length > 0 ? unit : i < units.Length && units[i] is not ("" or "-") ? Units.Bare(units[i]) : ColumnUnits[i];
        }
    }
}
