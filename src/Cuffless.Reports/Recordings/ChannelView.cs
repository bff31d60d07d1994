using Cuffless.Reports.Plots;

namespace Cuffless.Reports.Recordings;

/// <summary>One channel as a plot needs it: an outline of the whole, and a few seconds in detail.</summary>
internal sealed class ChannelView
{
    public const double CloseUpSeconds = 6;

    private const int WholeBuckets = 2048;
    private const int CloseUpBuckets = 8192;

    /// <summary>A channel without a rate is drawn by sample number, and this many make its close-up.</summary>
    private const int CloseUpSamples = 1000;

    private readonly long _closeUpFrom;
    private readonly long _closeUpTo;
    private long _samples;

    private ChannelView(Channel channel, int number, double closeUpStart)
    {
        Channel = channel;
        var name = channel.Name is "" ? FormattableString.Invariant($"Channel {number}") : channel.Name;
        Label = Theme.Printable(name, 14) + (channel.Unit is "" ? "" : $" ({Theme.Printable(channel.Unit, 6)})");
        var rate = channel.Rate ?? 1;
        _closeUpFrom = (long)(closeUpStart * rate);
        _closeUpTo = _closeUpFrom + (channel.Rate is null ? CloseUpSamples : (long)Math.Ceiling(CloseUpSeconds * rate));
        Whole = new Envelope(rate, 0, WholeBuckets);
        CloseUp = new Envelope(rate, _closeUpFrom / rate, CloseUpBuckets);
    }

    public Channel Channel { get; }

    public string Label { get; }

    public Envelope Whole { get; }

    public Envelope CloseUp { get; }

    /// <summary>Whether the whole is too long to read, so that the close-up adds something.</summary>
    public bool IsLong => _samples > 1.5 * (_closeUpTo - _closeUpFrom);

    /// <summary>Walks once through the recording.</summary>
    public static List<ChannelView> Read(Recording recording, IReadOnlyList<int> channels, double closeUpStart)
    {
        var views = channels.Select(c => new ChannelView(recording.Channels[c], c + 1, closeUpStart)).ToList();
        using var blocks = recording.Read(channels);
        while (blocks.MoveNext())
        {
            for (var i = 0; i < views.Count; i++)
                views[i].Add(blocks[i]);
        }

        return views;
    }

    private void Add(ReadOnlySpan<double> block)
    {
        Whole.Add(block);
        var from = (int)Math.Clamp(_closeUpFrom - _samples, 0, block.Length);
        var to = (int)Math.Clamp(_closeUpTo - _samples, 0, block.Length);
        CloseUp.Add(block[from..to]);
        _samples += block.Length;
    }
}
