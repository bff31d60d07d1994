namespace Cuffless.Monitor.Streams;

/// <summary>The streams of one run, each under a number that is never used again. Any thread may use it.</summary>
internal sealed class StreamList(MonitorSettings settings) : IDisposable
{
    public const int MostStreams = 256;

    private readonly Lock _lock = new();
    private readonly List<(int Id, LiveStream Stream)> _streams = [];
    private int _lastId;

    public MonitorSettings Settings => settings;

    public (int Id, LiveStream Stream)[] All
    {
        get
        {
            lock (_lock)
                return [.. _streams];
        }
    }

    /// <summary>Null where the list is full. The oldest stream that has ended makes room.</summary>
    /// <exception cref="InputException">The estimator cannot use signals at these rates.</exception>
    public LiveStream? Open(string name, StreamRates rates, Estimator estimator)
    {
        lock (_lock)
        {
            var ended = _streams.FindIndex(entry => entry.Stream.HasEnded);
            if (_streams.Count == MostStreams && ended < 0)
                return null;
            _streams.Add((++_lastId, new LiveStream(name, rates, estimator, settings)));
            if (_streams.Count > MostStreams)
            {
                _streams[ended].Stream.Dispose();
                _streams.RemoveAt(ended);
            }

            return _streams[^1].Stream;
        }
    }

    public LiveStream? Find(int id) => Array.Find(All, entry => entry.Id == id).Stream;

    public void Dispose() => Array.ForEach(All, entry => entry.Stream.Dispose());
}
