using Cuffless.Formats;

namespace Cuffless;

/// <summary>Signals that were recorded together. Samples stay in the file, and are read in blocks.</summary>
public sealed class Recording : IDisposable
{
    private readonly Source _source;

    private Recording(string name, string path, Source source, IReadOnlyList<Channel> channels) =>
        (Name, Path, _source, Channels) = (name, path, source, channels);

    /// <summary>The file's name without its extension.</summary>
    public string Name { get; }

    /// <summary>Every signal, in the file's order. Columns of time are not among them.</summary>
    public IReadOnlyList<Channel> Channels { get; }

    /// <summary>What messages call the recording.</summary>
    internal string Path { get; }

    /// <summary>Every file that is read, so that no output replaces one.</summary>
    internal IReadOnlyList<string> Files => _source.Files;

    /// <summary>What was assumed where the file was silent, in plain words. Reading to the end may add to it.</summary>
    internal IReadOnlyList<string> Assumptions => _source.Assumptions;

    /// <summary>Opens a file in any supported format.</summary>
    /// <exception cref="InputException">The file is missing, damaged or ambiguous.</exception>
    public static Recording Open(string path, RecordingOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        options ??= new RecordingOptions();
        return Create(RecordNames.Of(path), path, FileFormats.Open(path, options), options);
    }

    /// <summary>Wraps samples that are in memory, without copying them. NaN is a missing sample.</summary>
    /// <exception cref="ArgumentException">A channel's rate is not a positive number.</exception>
    public static Recording FromSamples(string name, params IEnumerable<(Channel Channel, double[] Samples)> channels)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(channels);
        var source = new MemorySource(channels);
        if (source.Channels.Find(channel => channel.Rate is { } rate && !Limits.IsRate(rate)) is { } wrong)
            throw new ArgumentException($"The rate of channel '{wrong.Name}' is impossible.", nameof(channels));
        return new Recording(name, name, source, source.Channels.AsReadOnly());
    }

    /// <summary>Releases the files.</summary>
    public void Dispose() => _source.Dispose();

    /// <summary>Reads a stream, such as standard input, to its end.</summary>
    internal static Recording Open(Stream stream, string name, RecordingOptions? options = null)
    {
        options ??= new RecordingOptions();
        return Create(name, name, FileFormats.Open(stream, name, options), options);
    }

    /// <summary>The paths of the records in a file: its own, unless it holds several.</summary>
    internal static IReadOnlyList<string> Expand(string path) => FileFormats.Expand(path);

    /// <summary>Starts a walk through these channels, from the first sample.</summary>
    internal IBlockReader Read(IReadOnlyList<int> channels) => _source.Read(channels);

    internal double RateOf(int channel) => Channels[channel].Rate ?? throw InputException.In(
        Path, "the file gives no sampling rate and no times", "Give --rate HZ, or rate_hz in a manifest");

    private static Recording Create(string name, string path, Source source, RecordingOptions options)
    {
        try
        {
            return new Recording(name, path, source, ChannelChoice.Apply(path, source, options));
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }
}
