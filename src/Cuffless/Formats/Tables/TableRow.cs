using System.Globalization;

namespace Cuffless.Formats.Tables;

/// <summary>One row of a table. Cells are trimmed, and a cell or column that is absent reads as empty.</summary>
internal readonly struct TableRow(TableFile table, long line, string[] cells)
{
    /// <summary>The line or row in the file, from 1.</summary>
    public long Line => line;

    public string this[int column] => (uint)column < cells.Length ? cells[column] : "";

    public string this[string column] => this[table.IndexOf(column)];

    /// <summary>The cell as a number; NaN where it is empty, <c>NA</c> or the like.</summary>
    public double Number(string column) => Number(table.IndexOf(column));

    public double Number(int column) => TryNumber(column, out var value) ? value
        : throw Fault($"{table.Columns[column]} is {Quote.Of(this[column])}, which is not a number", "Correct the cell");

    public bool TryNumber(int column, out double value)
    {
        value = double.NaN;
        return this[column] is "" or "NA" or "NaN"
            || double.TryParse(this[column], NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    public double? OptionalNumber(string column) => Number(column) is var value and not double.NaN ? value : null;

    public double RequiredNumber(string column) => OptionalNumber(column) ?? throw Empty(column);

    public string RequiredText(string column) => this[column] is { Length: > 0 } text ? text : throw Empty(column);

    public InputException Fault(string cause, string cure) => InputException.At(table.Path, line, cause, cure);

    private InputException Empty(string column) => Fault($"{column} is empty", "Fill it in, or remove the row");
}
