using System.Globalization;
using System.Text;
using static Cuffless.Tests.Formats.Made;

namespace Cuffless.Tests.Formats;

public class TextFormTests
{
    private const int Count = 600;

    private static readonly string Rows = Lines(Count, n => $"{n / 125.0},{Ecg(n)},{Ppg(n)}");
    private static readonly string Clean = "time,ecg,ppg\n" + Rows;

    private static readonly Dictionary<string, string> Forms = new()
    {
        ["clean"] = Clean,
        ["Windows line ends"] = Clean.Replace("\n", "\r\n"),
        ["old Mac line ends"] = Clean.Replace('\n', '\r'),
        ["no last line end"] = Clean.TrimEnd(),
        ["semicolons"] = Clean.Replace(',', ';'),
        ["tabs"] = Clean.Replace(',', '\t'),
        ["bars"] = Clean.Replace(',', '|'),
        ["aligned with spaces"] = "  time (s)   ecg (mV)   ppg\n"
            + Lines(Count, n => $"{n / 125.0,10}{Ecg(n),10}{Ppg(n),10}"),
        ["spaces after commas"] = Clean.Replace(",", ", "),
        ["decimal commas with semicolons"] = Clean.Replace(',', ';').Replace('.', ','),
        ["decimal commas with tabs"] = Clean.Replace(',', '\t').Replace('.', ','),
        ["decimal commas with spaces"] = Clean.Replace(',', ' ').Replace('.', ','),
        ["decimal commas in quotes"] = "time,ecg,ppg\n"
            + Lines(Count, n => $"\"{n / 125.0}\",\"{Ecg(n)}\",\"{Ppg(n)}\"").Replace('.', ','),
        ["thousands"] = "time;ecg;ppg\n" + Lines(Count, n => $"{n / 125.0};{Ecg(n)};{Ppg(n):N1}").Replace(',', '_')
            .Replace('.', ',').Replace('_', '.'),
        ["exponents under a NumPy header"] = "# time ecg ppg\n"
            + Lines(Count, n => $"{n / 125.0:e18} {Ecg(n):e18} {Ppg(n):e18}"),
        ["negatives in brackets"] = "time,ecg,ppg\n"
            + Lines(Count, n => $"{n / 125.0},{Ecg(n):0.####;(0.####)},{Ppg(n)}"),
        ["title rows"] = "Resting test, visit 2\n\nExported,2024-03-02 10:00:00\nSubject,17\n,,\n" + Clean,
        ["comments"] = "# made on day 3\n" + Clean.Replace("\n1,", "\n# cuff inflated, 120, 80\n1,"),
        ["unit row"] = "time,ecg,ppg\ns,mV,a.u.\n" + Rows,
        ["group names above"] = "Clock,Chest,Finger\n" + Clean,
        ["declared separator"] = "sep=;\n" + Clean.Replace(',', ';'),
        ["code fence"] = "```csv\n" + Clean + "```\n",
        ["empty rows"] = Clean.Replace("\n1,", "\n\n,,\n   \n1,") + ",,\n,,\n,,\n,,\n\n",
        ["trailing separators"] = Clean.Replace("\n", ",\n"),
        ["capitals and spaces"] = " Time , ECG ,Ppg \n" + Rows,
        ["header again"] = Clean.Replace("\n2,", "\ntime,ecg,ppg\n2,"),
        ["totals"] = Clean + "Total,12.5,630000\n",
        ["time last"] = "ppg,ecg,time\n" + Lines(Count, n => $"{Ppg(n)},{Ecg(n)},{n / 125.0}"),
        ["pandas index"] = ",time,ecg,ppg\n" + Lines(Count, n => $"{n},{n / 125.0},{Ecg(n)},{Ppg(n)}"),
        ["R row names"] = "\"time\" \"ecg\" \"ppg\"\n"
            + Lines(Count, n => $"\"{n + 1}\" {n / 125.0} {Ecg(n)} {Ppg(n)}"),
        ["text column"] = "note,time,ecg,ppg\n" + Lines(Count, n => $"\"rest, seated\",{n / 125.0},{Ecg(n)},{Ppg(n)}"),
        ["rare events"] = "time,ecg,ppg,event\n"
            + Lines(Count, n => $"{n / 125.0},{Ecg(n)},{Ppg(n)},{(n == 5 ? "cuff" : "")}"),
        ["units in cells"] = "time,ecg,ppg\n" + Lines(Count, n => $"{n / 125.0} sec,{Ecg(n)} mV,{Ppg(n)}"),
        ["rate in a comment"] = "# fs = 125 Hz\necg,ppg\n" + Lines(Count, n => $"{Ecg(n)},{Ppg(n)}"),
        ["rows as channels"] = "# fs=125\necg," + string.Join(',', Series(Count, Ecg).Select(Text)) + "\nppg,"
            + string.Join(',', Series(Count, Ppg).Select(Text)),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void Each_form_gives_the_same_samples(string form) => AssertClean(Loaded.FromText(Forms[form]));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Encodings_are_recognised(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        var loaded = Loaded.FromBytes(
            [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes("time,ecg [µV],ppg\n" + Rows)]);
        AssertClean(loaded);
        Assert.Equal("µV", loaded.Channels[0].Unit);
    }

    [Fact]
    public void Gzip_is_unpacked_also_in_several_members()
    {
        var bytes = Encoding.UTF8.GetBytes(Clean);
        AssertClean(Loaded.FromBytes(Gzip(bytes)));
        AssertClean(Loaded.FromBytes([.. Gzip(bytes[..999]), .. Gzip(bytes[999..])]));
        Loaded.Refused(() => Loaded.FromBytes(Gzip(bytes)[..^900]), "truncated");
    }

    [Fact]
    public void The_locale_changes_nothing()
    {
        var (before, odd) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NumberGroupSeparator,
            odd.NumberFormat.NegativeSign) = (",", ".", "~");
        CultureInfo.CurrentCulture = odd;
        try
        {
            Assert.All(Forms.Values, text => AssertClean(Loaded.FromText(text)));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("NaN", false)]
    [InlineData("n/a", false)]
    [InlineData("#DIV/0!", false)]
    [InlineData("inf", false)]
    [InlineData("about 3", true)]
    public void A_cell_without_a_number_is_one_missing_sample(string cell, bool warns)
    {
        foreach (var row in (int[])[0, 300])
        {
            var loaded = Loaded.FromText(
                "time,ecg,ppg\n" + Lines(Count, n => $"{n / 125.0},{(n == row ? cell : Text(Ecg(n)))},{Ppg(n)}"));
            Assert.Equal(Series(Count, n => n == row ? double.NaN : Ecg(n)), loaded[ChannelKind.Ecg]);
            Assert.Equal(Series(Count, Ppg), loaded[ChannelKind.Ppg]);
            Assert.Equal(warns, loaded.Warnings.Contains($"line {row + 2}"));
        }
    }

    [Fact]
    public void Without_times_a_run_of_empty_rows_keeps_its_place_and_one_is_only_layout()
    {
        var loaded = Loaded.FromText("ecg\n1\n\n2\n\n\n\n3\n\"\"\n4\n\n\n\n\n");
        Assert.Equal([1, 2, double.NaN, double.NaN, double.NaN, 3, double.NaN, 4], loaded.Samples[0]);
    }

    [Theory]
    [InlineData(",")]
    [InlineData("nan,nan")]
    public void A_long_missing_start_keeps_its_place(string row) => Assert.Equal(
        Series(3000, n => n < 2000 ? double.NaN : Ecg(n)),
        Loaded.FromText("ecg,ppg\n" + Lines(3000, n => $"{(n < 2000 ? row : Text(Ecg(n)) + ",1")}"))[ChannelKind.Ecg]);

    [Fact]
    public void A_signal_that_starts_with_words_is_still_a_channel()
    {
        var rows = Lines(Count, n => $"{n / 125.0},{(n < 500 ? "lead off" : Text(Ecg(n)))}");
        Assert.Equal(
            Series(Count, n => n < 500 ? double.NaN : Ecg(n)), Loaded.FromText("time,ecg\n" + rows).Samples[0]);
    }

    [Theory]
    [InlineData("ppg\n")]
    [InlineData("")]
    public void One_column_may_have_decimal_commas(string header) => Assert.Equal(
        Series(Count, Ecg),
            Assert.Single(Loaded.FromText(header + Lines(Count, n => $"{Ecg(n)}").Replace('.', ',')).Samples));

    [Fact]
    public void Ambiguous_files_name_the_cause()
    {
        Loaded.Refused(
            () => Loaded.FromText("time,ecg,ppg\n"
            + Lines(Count, n => $"{n / 125.0:F3},{Ecg(n):F4},{Ppg(n)}").Replace('.', ',')), "decimal commas");
        Loaded.Refused(() => Loaded.FromText("ecg\tppg\n" + Lines(Count, n => $"{n}\t{1001 + n:N0}")), "line 2",
            "decimals or thousands");
        Loaded.Refused(() => Loaded.FromText(""), "empty");
        Loaded.Refused(() => Loaded.FromText("time,ecg,ppg\n"), "no rows");
        Loaded.Refused(() => Loaded.FromBytes(new byte[999]), "neither text");
    }

    [Fact]
    public void Any_double_that_a_program_prints_is_read_back()
    {
        var random = new Random(1);
        var values = Series(9000, _ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-30, 30)));
        var read = Loaded.FromText("ecg\n" + Lines(values.Length, n => $"{values[n]}")).Samples[0];
        Loaded.Near(values.Select(_ => 1.0), values.Zip(read, (a, b) => a / b), 5e-16);
    }

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static void AssertClean(Loaded loaded)
    {
        Assert.All(loaded.Channels.Where(channel => channel.Name != "event"),
            channel => Assert.NotEqual(ChannelKind.Other, channel.Kind));
        Assert.Equal(125, loaded.Rate);
        Loaded.Near(Series(Count, Ecg), loaded[ChannelKind.Ecg], 1e-12);
        Loaded.Near(Series(Count, Ppg), loaded[ChannelKind.Ppg], 1e-12);
    }
}
