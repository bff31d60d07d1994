using System.Buffers;
using System.Text;

namespace Cuffless.Formats.Text;

/// <summary>Parts a line into trimmed cells. A space as the separator stands for any run of blanks.</summary>
internal static class Cells
{
    /// <summary>The separators in use, with those first that are least likely to be part of a cell.</summary>
    public const string Separators = "\t;|, ";

    /// <summary>The separator of a file with one column.</summary>
    public const char None = '\n';

    private const string Blanks = " \t\0\u00A0\uFEFF\u001A";

    private static readonly SearchValues<char> DateCharacters = SearchValues.Create("0123456789-/.");

    public static bool IsComment(ReadOnlySpan<char> line) => line.TrimStart(Blanks) is var text
        && (text is ['%', ..] or ['/', '/', ..] or ['`', '`', '`', ..] || (text is ['#', ..] && !IsSheetError(text)));

    /// <summary>A spreadsheet's <c>#N/A</c>, <c>#DIV/0!</c> and the like.</summary>
    public static bool IsSheetError(ReadOnlySpan<char> text) =>
        text is ['#', 'N', '/', 'A', ..]
            || (text is ['#', >= 'A' and <= 'Z', ..] && text.IndexOfAny('!', '?') is >= 4 and <= 6);

    /// <summary>The separator that a first line such as <c>sep=;</c> declares to spreadsheets.</summary>
    public static char? Declared(string line) => line.TrimEnd(' ').Trim('"') switch
    {
        ['s', 'e', 'p', '=', '\\', 't', ..] => '\t',
        ['s', 'e', 'p', '=', var separator, ..] when Separators.Contains(separator) => separator,
        _ => null,
    };

    public static string[] Split(string line, char separator)
    {
        List<Range> ranges = [];
        Split(line, separator, ranges);
        return [.. ranges.Select(range => Text(line, range))];
    }

    /// <summary>Finds the cells without their quotes; false where a quote is still open at the end.</summary>
    public static bool Split(ReadOnlySpan<char> line, char separator, List<Range> cells)
    {
        cells.Clear();
        for (var at = 0; at <= line.Length;)
        {
            while (at < line.Length && Blanks.Contains(line[at]) && (line[at] != separator || separator == ' '))
                at++;
            if (separator == ' ' && at == line.Length)
                break;

            var close = ClosingQuote(line, at, separator);
            var end = EndOf(line, at, Math.Max(at, close), separator);
            var text = line[at..end].TrimEnd(Blanks);
            cells.Add(close > at ? (at + 1)..close : at..(at + text.Length));
            if (close < 0)
                return false;
            at = end + 1;
        }

        return true;
    }

    public static string Text(string line, Range cell)
    {
        var text = line.AsSpan(cell).Trim(Blanks).ToString();
        return cell.Start.Value > 0 && line[cell.Start.Value - 1] == '"' ? text.Replace("\"\"", "\"") : text;
    }

    /// <summary>A line as a cell of tab-separated text.</summary>
    public static void AppendTo(StringBuilder line, string? text) =>
        line.Append(text is null || !(text.AsSpan().ContainsAny('\t', '"') || text.AsSpan().ContainsAny('\r', '\n'))
            ? text : $"\"{text.ReplaceLineEndings(" ").Replace("\"", "\"\"")}\"").Append('\t');

    /// <summary>Where the cell's quote closes: its own start where it has none, and -1 where it stays open.</summary>
    private static int ClosingQuote(ReadOnlySpan<char> line, int start, char separator)
    {
        if (start == line.Length || line[start] is not ('"' or '\''))
            return start;
        for (var at = start + 1; at < line.Length; at++)
        {
            if (line[at] != line[start])
                continue;
            if (line[at..] is ['"', '"', ..])
                at++;
            else if (line[(at + 1)..].TrimStart(' ') is var rest
                && (rest.IsEmpty || rest[0] == separator || separator == ' '))
                return at;
            else
                return start;
        }

        return line[start] == '"' ? -1 : start;
    }

    private static int EndOf(ReadOnlySpan<char> line, int start, int from, char separator)
    {
        while (true)
        {
            var length = separator == ' ' ? line[from..].IndexOfAny(' ', '\t') : line[from..].IndexOf(separator);
            if (length < 0)
                return line.Length;
            var end = from + length;
            var rest = line[end..].TrimStart(" \t");
            if (separator != ' ' || rest.IsEmpty || !Continues(line[start..end], rest))
                return end;
            from = line.Length - rest.Length;
        }
    }

    /// <summary>Spaces do not part <c>ecg: 512</c>, <c>time (s)</c>, or a date from its time.</summary>
    private static bool Continues(ReadOnlySpan<char> cell, ReadOnlySpan<char> rest) =>
        cell is [.., ':' or '='] || (rest is ['(' or '[', var first, ..] && char.IsLetter(first))
        || (cell.Length >= 8 && !cell.ContainsAnyExcept(DateCharacters) && rest.IndexOf(':') is 1 or 2
            && char.IsAsciiDigit(rest[0]) && (cell.Count('-') == 2 || cell.Count('/') == 2 || cell.Count('.') == 2));
}
