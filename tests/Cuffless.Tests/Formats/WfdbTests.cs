using Cuffless.Formats.Wfdb;
using static Cuffless.Tests.Formats.Made;

namespace Cuffless.Tests.Formats;

public sealed class WfdbTests : IDisposable
{
    private const double Missing = double.NaN;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    // The bytes of 5, -3 and the mark of a missing sample, worked out from signal(5).
    [Theory]
    [InlineData(16, "0500FDFF0080")]
    [InlineData(24, "050000FDFFFF000080")]
    [InlineData(32, "05000000FDFFFFFF00000080")]
    [InlineData(61, "0005FFFD8000")]
    [InlineData(80, "857D00")]
    [InlineData(160, "0580FD7F0000")]
    [InlineData(212, "05F0FD0008")]
    [InlineData(310, "0A00FA87")]
    [InlineData(311, "05F40F20")]
    public void Each_format_is_unpacked(int format, string bytes)
    {
        _scratch.Write("r.dat", Convert.FromHexString("AAAA" + bytes));
        var loaded = Read($"r 1 250 3\nr.dat {format}+2 2(1)/uV 12 0 0 0 0 II");
        Assert.Equal([2, -2, Missing], loaded.Samples[0]);
        Assert.Equal(new Channel("II", ChannelKind.Ecg, "uV", 250), loaded.Channels[0]);
    }

    [Fact]
    public void Format_8_adds_up_differences_and_defaults_apply()
    {
        _scratch.Write("r.dat", [0, 100, 0xCE]);
        Assert.Equal([0.5, 1, 0.75], Read("r 1 250\nr.dat 8 0 8 100 200").Samples[0]);
    }

    [Fact]
    public void Frames_may_hold_several_samples_and_signals_may_be_skewed()
    {
        _scratch.Write("r.dat", Shorts(Enumerable.Range(0, 30_000)));
        var loaded = Read("r 2 100 10000\nr.dat 16x2 1 16 0 0 0 0 II\nr.dat 16:5000 1 16 0 0 0 0 PLETH");
        Assert.Equal([200, 100], loaded.Channels.Select(channel => channel.Rate));
        Assert.Equal(Series(20_000, n => (n / 2 * 3) + (n % 2)), loaded.Samples[0]);
        Assert.Equal(Series(10_000, n => n < 5000 ? ((n + 5000) * 3) + 2 : Missing), loaded.Samples[1]);
    }

    [Fact]
    public void Flac_gives_what_the_reference_encoder_was_given()
    {
        static double First(int n) => n is >= 400 and < 800 ? 12
            : Math.Round((9000 * Math.Sin(n / 9.0)) + (700 * Math.Sin(n * 1.3))) * (n < 800 ? 1 : 2);
        const string Header = "r 2 50 400\nr.dat 516x3 1 16 0 0 0 0 II\nr.dat 516x3 1 16 0 0 0 0 V";
        var bytes = File.ReadAllBytes(Fixture("stereo.flac"));
        _scratch.Write("r.dat", bytes);
        Assert.Equal([Series(1200, First), Series(1200, n => First(n) + (n % 7 * 4))], Read(Header).Samples);

        _scratch.Write("r.dat", bytes[..^50]);
        Loaded.Refused(() => Read(Header), "r.dat", "truncated");
        bytes[700] ^= 1;
        _scratch.Write("r.dat", bytes);
        Loaded.Refused(() => Read(Header), "r.dat", "damaged");
    }

    [Fact]
    public void Segments_are_joined_by_position_or_by_the_names_in_a_layout()
    {
        _scratch.Write("s.dat", Shorts(2, 4, 6, 8));
        _scratch.Write("both.hea", "both 2 125 2\ns.dat 16 1 16 0 0 0 0 II\ns.dat 16 1 16 0 0 0 0 PLETH");
        _scratch.Write("one.hea", "one 1 125 2\ns.dat 16 2 16 0 0 0 0 II");
        _scratch.Write("layout.hea", "layout 2 125 0\n~ 0 1 16 0 0 0 0 PLETH\n~ 0 1 16 0 0 0 0 II");
        Assert.Equal([[2, 6, Missing, 2, 6], [4, 8, Missing, 4, 8]], Read("r/3 2 125 5\nboth 2\n~ 1\nboth 2").Samples);
        Assert.Equal([[Missing, Missing, 4, 8], [1, 2, 2, 6]], Read("r/3 2 125 4\nlayout 0\none 2\nboth 2").Samples);
    }

    [Theory]
    [InlineData("r")]
    [InlineData("r.dat")]
    public void A_record_is_found_by_its_name_or_its_signal_file(string name)
    {
        _scratch.Write("r.dat", Shorts(7));
        _scratch.Write("r.hea", "r 1 125 1\nr.dat 16 1");
        using var recording = Recording.Open(_scratch[name]);
        Assert.Equal("r", recording.Name);
        Assert.Equal([_scratch["r.hea"], _scratch["r.dat"]], recording.Files);
    }

    [Theory]
    [InlineData("r 1 125 9\nr.dat 16", "holds 4 of the 9")]
    [InlineData("r 1 125 4\ngone.dat 16", "gone.dat: there is no such file")]
    [InlineData("r 2 125 4\nr.dat 16", "ends before its last signal")]
    [InlineData("r 1 0 4\nr.dat 16", "rate of 0")]
    [InlineData("r 1 125 4\nr.dat 17", "line 2: 17 is not a WFDB signal format")]
    [InlineData("r 2000000000 125 4", "number of signals")]
    [InlineData("r 1 125 99999999999999\nr.dat 16", "number of samples")]
    [InlineData("r 1 125 9999999999\n~ 0", "impossibly long")]
    [InlineData("r/1 1 125 4\nr 4", "refers to itself")]
    [InlineData("r 1 125 4\n../r.dat 16", "outside its folder")]
    [InlineData("r 1 125 4\n/r.dat 16", "outside its folder")]
    [InlineData("r/1 1 125 4\n..\\r 4", "outside its folder")]
    public void A_bad_header_is_refused(string header, string cause)
    {
        _scratch.Write("r.dat", Shorts(1, 2, 3, 4));
        Loaded.Refused(() => Read(header), cause);
    }

    [Fact]
    public void A_link_cannot_lead_outside_the_folder()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making links needs a privilege.");
        using var other = new Scratch();
        File.CreateSymbolicLink(_scratch["r.dat"], other.Write("r.dat", Shorts(1)));
        Loaded.Refused(() => Read("r 1 125 1\nr.dat 16"), "outside its folder");
    }

    [Fact]
    public void Annotations_are_the_words_of_the_MIT_format()
    {
        // A rhythm note at 18, a normal beat at 77, and after a long skip a ventricular beat on channel 1.
        var bytes = Convert.FromHexString("1270" + "02FC284E" + "3B04" + "00EC0100A086" + "0014" + "01F8" + "0000");
        WfdbAnnotation[] labels = [new(18, 28, "(N"), new(77, 1), new(100_077, 5) { Channel = 1 }];
        Assert.Equal(labels, WfdbAnnotations.Read(_scratch.Write("r.atr", bytes)));
        Assert.Equal([('+', false), ('N', true), ('V', true)], labels.Select(label => (label.Symbol, label.IsBeat)));
        WfdbAnnotations.Write(_scratch["w.atr"], labels);
        Assert.Equal(bytes, File.ReadAllBytes(_scratch["w.atr"]));
    }

    [Fact]
    public void Record_101_has_the_beats_that_the_database_s_directory_lists()
    {
        var beats = WfdbAnnotations.Read(Paths.Data("mitdb/101.atr")).Where(label => label.IsBeat)
            .CountBy(label => label.Symbol);
        Assert.Equal(new Dictionary<char, int> { ['N'] = 1860, ['A'] = 3, ['Q'] = 2 }, beats.ToDictionary());
    }

    private Loaded Read(string header) => Loaded.From(_scratch.Write("r.hea", header));
}
