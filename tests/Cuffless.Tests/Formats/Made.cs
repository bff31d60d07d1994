using System.IO.Compression;
using System.Text;
using static System.FormattableString;

namespace Cuffless.Tests.Formats;

/// <summary>Makes small files as their formats' descriptions say, without the code under test.</summary>
internal static class Made
{
    public static string Fixture(string name) => Paths.InRepository($"tests/Cuffless.Tests/Formats/Fixtures/{name}");

    public static double Ecg(int n) => Math.Round(Math.Sin(n / 7.0) - 0.25, 4);

    public static double Ppg(int n) => 1000 + (n * 37 % 101) + 0.5;

    public static double[] Series(int count, Func<int, double> value) => [.. Enumerable.Range(0, count).Select(value)];

    public static string Lines(int count, Func<int, FormattableString> line) =>
        string.Concat(Enumerable.Range(0, count).Select(n => Invariant(line(n)) + "\n"));

    public static byte[] Bytes(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        write(new BinaryWriter(stream));
        return stream.ToArray();
    }

    public static byte[] Shorts(params IEnumerable<int> values) =>
        [.. values.SelectMany(value => BitConverter.GetBytes((short)value))];

    public static byte[] Gzip(byte[] bytes) => Bytes(writer =>
    {
        using var gzip = new GZipStream(writer.BaseStream, CompressionLevel.Optimal);
        gzip.Write(bytes);
    });

    /// <summary>Records of 1 s with "ECG II" at 4 Hz and "Pleth" at 2 Hz, each counting up from 0 by halves.</summary>
    public static byte[] Edf(string kind, params double[] onsets) => Bytes(writer =>
    {
        var width = kind[0] == 'B' ? 3 : 2;
        void Put(int length, params object[] fields) => writer.Write(
            Encoding.Latin1.GetBytes(string.Concat(fields.Select(field => Invariant($"{field}").PadRight(length)))));
        Put(8, width == 3 ? "\u00FFBIOSEMI" : "0");
        Put(80, "X X X X", "Startdate X X X X");
        Put(8, "02.03.24", "10.00.00", 1024);
        Put(44, kind);
        Put(8, onsets.Length, 1);
        Put(4, 3);
        Put(16, "ECG II", "Pleth", kind[..3] + " Annotations");
        Put(80, "", "", "");
        Put(8, "uV", "", "", 0, 0, -1, 1000, 1000, 1, -1000, -1000, -32768, 1000, 1000, 32767);
        Put(80, "", "", "");
        Put(8, 4, 2, 12);
        Put(32, "", "", "");
        for (var record = 0; record < onsets.Length; record++)
        {
            foreach (var n in Enumerable.Range(record * 4, 4).Concat(Enumerable.Range(record * 2, 2)))
                writer.Write(BitConverter.GetBytes(n - 1000), 0, width);
            writer.Write(Encoding.ASCII.GetBytes(Invariant($"+{onsets[record]}\x14\x14").PadRight(12 * width, '\0')));
        }
    });

    /// <summary>A workbook whose sheets have these rows of numbers and text.</summary>
    public static byte[] Xlsx(params (string Name, IEnumerable<object[]> Rows)[] sheets) => Bytes(writer =>
    {
        const string Schemas = "http://schemas.openxmlformats.org";
        const string Main = $"xmlns=\"{Schemas}/spreadsheetml/2006/main\"";
        const string Relations = $"{Schemas}/officeDocument/2006/relationships";
        using var zip = new ZipArchive(writer.BaseStream, ZipArchiveMode.Create);
        void Put(string name, string xml)
        {
            using var entry = zip.CreateEntry(name).Open();
            entry.Write(Encoding.UTF8.GetBytes(xml));
        }

        static string Sheet(int i) => Invariant($"worksheets/sheet{i + 1}.xml");
        string Each(Func<int, FormattableString> item) => Lines(sheets.Length, item).Replace("\n", "");
        Put("xl/workbook.xml", $"<workbook {Main} xmlns:r=\"{Relations}\"><sheets>"
            + Each(i => $"<sheet name=\"{sheets[i].Name}\" sheetId=\"{i + 1}\" r:id=\"r{i}\"/>")
            + "</sheets></workbook>");
        Put("xl/_rels/workbook.xml.rels", $"<Relationships xmlns=\"{Schemas}/package/2006/relationships\">"
            + Each(i => $"<Relationship Id=\"r{i}\" Type=\"{Relations}/worksheet\" Target=\"{Sheet(i)}\"/>")
            + "</Relationships>");
        for (var i = 0; i < sheets.Length; i++)
        {
            var rows = sheets[i].Rows.Select(
                (row, r) => Invariant($"<row r=\"{r + 1}\">") + string.Concat(row.Select((cell, c) =>
                Invariant($"<c r=\"{(char)('A' + c)}{r + 1}\"") + (cell is string
                    ? $" t=\"inlineStr\"><is><t>{cell}</t></is></c>" : Invariant($"><v>{cell}</v></c>")))) + "</row>");
            Put("xl/" + Sheet(i),
                $"<worksheet {Main}><sheetData>{string.Concat(rows)}</sheetData></worksheet>");
        }
    });

    /// <summary>
    /// A level 5 MAT-file of arrays from <see cref="Matrix"/>, <see cref="Cell"/> and <see cref="Struct"/>.
    /// </summary>
    public static byte[] Mat(bool compressed, params byte[][] arrays) =>
        [.. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124) + "\0\u0001IM"),
            .. arrays.SelectMany(array => compressed ? Compress(array) : array)];

    /// <summary>Doubles, given column after column.</summary>
    public static byte[] Matrix(string name, int rows, params double[] values) =>
        Array(6, name, rows, values.Length / rows, Element(9, [.. values.SelectMany(BitConverter.GetBytes)]));

    public static byte[] Cell(string name, params byte[][] cells) =>
        Array(1, name, 1, cells.Length, [.. cells.SelectMany(cell => cell)]);

    public static byte[] Struct(string name, params (string Name, byte[] Array)[] fields) => Array(2, name, 1, 1,
    [
        5, 0, 4, 0, 32, 0, 0, 0,
        .. Element(1, Encoding.ASCII.GetBytes(string.Concat(fields.Select(field => field.Name.PadRight(32, '\0'))))),
        .. fields.SelectMany(field => field.Array),
    ]);

    private static byte[] Array(int kind, string name, int rows, int columns, byte[] body) => Element(14,
        [.. Element(6, Ints(kind, 0)), .. Element(5, Ints(rows, columns)),
            .. Element(1, Encoding.ASCII.GetBytes(name)), .. body]);

    private static byte[] Element(int type, byte[] data) =>
        [.. Ints(type, data.Length), .. data, .. new byte[-data.Length & 7]];

    private static byte[] Ints(params int[] values) => [.. values.SelectMany(BitConverter.GetBytes)];

    private static byte[] Compress(byte[] array)
    {
        var packed = Bytes(writer =>
        {
            using var zlib = new ZLibStream(writer.BaseStream, CompressionLevel.Optimal);
            zlib.Write(array);
        });
        return [.. Ints(15, packed.Length), .. packed];
    }
}
