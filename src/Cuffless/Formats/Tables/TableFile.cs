using System.Collections;

namespace Cuffless.Formats.Tables;

/// <summary>A table that a user wrote, with named columns. Each walk through its rows streams the file anew.</summary>
internal sealed class TableFile : IEnumerable<TableRow>
{
    private readonly Dictionary<string, int> _found = [];

    private TableFile(string path, string[] columns) => (Path, Columns) = (path, columns);

    public string Path { get; }

    /// <summary>The names as the file spells them.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>Finds the header, which must have the required columns.</summary>
    public static TableFile Read(string path, params string[] required)
    {
        var table = new TableFile(path, Lines(path).FirstOrDefault().Cells ?? []);
        if (Array.Find(required, column => !table.Has(column)) is { } missing)
            throw InputException.In(path, $"there is no column '{missing}'", $"The header needs {string.Join(',', required)}");
        return table;
    }

    public bool Has(string column) => IndexOf(column) >= 0;

    /// <summary>Where a column is, whatever its letter case, spaces and punctuation; -1 where it is absent.</summary>
    public int IndexOf(string column)
    {
        if (!_found.TryGetValue(column, out var index))
            _found[column] = index = Columns.Select(ColumnNames.Normalise).ToList().IndexOf(ColumnNames.Normalise(column));
        return index;
    }

    public IEnumerator<TableRow> GetEnumerator() =>
        Lines(Path).Skip(1).Select(row => new TableRow(this, row.Line, row.Cells)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static IEnumerable<(long Line, string[] Cells)> Lines(string path)
    {
        using var reader = new StreamReader(InputFile.Open(path));
        for (long line = 1; reader.ReadLine() is { } text; line++)
        {
            if (text.Length > 0)
                yield return (line, text.Split(',', StringSplitOptions.TrimEntries));
        }
    }
}
