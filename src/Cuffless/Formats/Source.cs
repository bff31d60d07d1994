namespace Cuffless.Formats;

/// <summary>What a format gives: the channels as the file describes them, and a way to read them.</summary>
internal abstract class Source : IDisposable
{
    public List<Channel> Channels { get; } = [];

    public List<string> Files { get; } = [];

    public List<string> Assumptions { get; } = [];

    /// <summary>The time of the first sample in seconds on the file's own clock, where it has one.</summary>
    public double? Start { get; protected set; }

    public abstract IBlockReader Read(IReadOnlyList<int> channels);

    public virtual void Dispose()
    {
    }
}
