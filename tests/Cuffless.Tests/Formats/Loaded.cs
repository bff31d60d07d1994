namespace Cuffless.Tests.Formats;

/// <summary>A recording that has been read to its end.</summary>
internal sealed record Loaded(IReadOnlyList<Channel> Channels, double[][] Samples, string Notes, string Warnings)
{
    public double? Rate => Channels[0].Rate;

    public double[] this[ChannelKind kind] => Samples[Channels.ToList().FindIndex(channel => channel.Kind == kind)];

    public static Loaded From(string path, RecordingOptions? options = null)
    {
        using var recording = Recording.Open(path, options);
        return From(recording);
    }

    public static Loaded FromText(string text, RecordingOptions? options = null) =>
        FromBytes(System.Text.Encoding.UTF8.GetBytes(text), options);

    public static Loaded FromBytes(byte[] bytes, RecordingOptions? options = null)
    {
        using var recording = Recording.Open(new MemoryStream(bytes), "input", options);
        return From(recording);
    }

    public static Loaded From(Recording recording)
    {
        var samples = recording.Channels.Select(_ => new List<double>()).ToList();
        using var reader = recording.Read([.. Enumerable.Range(0, samples.Count)]);
        while (reader.MoveNext())
        {
            for (var i = 0; i < samples.Count; i++)
                samples[i].AddRange(reader[i]);
        }

        return new Loaded(
            recording.Channels,
            [.. samples.Select(channel => channel.ToArray())],
            string.Join('\n', recording.Assumptions),
            string.Join('\n', recording.Warnings));
    }

    public static void Refused(Func<object> read, params string[] phrases)
    {
        var message = Assert.Throws<InputException>(read).Message;
        Assert.All(phrases, phrase => Assert.Contains(phrase, message));
    }

    public static void Near(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        Assert.Equal(expected.Count(), actual.Count());
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, tolerance));
    }
}
