using Cuffless.Beats;
using Cuffless.Estimation;
using Cuffless.Features;
using Cuffless.Methods;

namespace Cuffless;

/// <summary>
/// Takes samples in blocks of any size, and gives each window's estimate within 3 s of signal after its end. Memory is
/// bounded as long as the two signals keep pace with each other. One thread at a time may use it.
/// </summary>
public sealed class EstimateFeed
{
    private readonly string _method;
    private readonly IReadOnlyList<Feature> _features;
    private readonly Tracker _tracker;
    private readonly ObservationStream _observations;
    private readonly List<Estimate> _ready = [];
    private bool _isFinished;

    internal EstimateFeed(Estimator estimator, double? ecgRate, double? ppgRate)
    {
        var settings = estimator.Settings;
        var extractor = MethodCatalog.Find(settings.Method).CreateExtractor(settings);
        (_method, _features) = (settings.Method, extractor.Features);
        _tracker = new Tracker(
            estimator.Model, estimator.Calibration?.AnchorsFor(_method, _features), estimator.Scheme);
        _observations = new ObservationStream(
            ecgRate, ppgRate, extractor, settings.WindowSeconds, settings.PerBeat, estimator.Person,
            observation => _ready.Add(_tracker.Next(observation)));
        foreach (var cuff in estimator.Cuffs)
            AddCuff(cuff);
    }

    /// <summary>How much signal has been pushed.</summary>
    public TimeSpan Position => TimeSpan.FromSeconds(Windows.Duration);

    /// <summary>The cuff readings that have counted so far, for the person's later recordings.</summary>
    public Calibration Calibration => new(_method, _features.Select(feature => feature.Name), _tracker.Anchors);

    internal WindowStream Windows => _observations.Windows;

    /// <summary>Says so where the sampling rate looks wrong.</summary>
    internal string? Warning => _observations.RateCheck.Warning;

    /// <summary>
    /// Takes the next samples of each signal, and gives the estimates that they complete. NaN is a missing sample.
    /// </summary>
    /// <exception cref="InvalidOperationException">The stream has finished.</exception>
    public IReadOnlyList<Estimate> Push(ReadOnlySpan<double> ecg, ReadOnlySpan<double> ppg)
    {
        if (_isFinished)
            throw new InvalidOperationException("The stream has finished. Start a new one.");
        Windows.Push(ecg, ppg);
        return TakeReady();
    }

    /// <summary>Adds a reading that lies ahead, or that began within the last five minutes.</summary>
    /// <exception cref="InputException">The reading is impossible.</exception>
    public void AddCuff(CuffReading cuff)
    {
        ArgumentNullException.ThrowIfNull(cuff);
        _tracker.AddCuff(cuff.ToReading());
    }

    /// <summary>Ends the stream, and gives the remaining estimates, that of a shorter last window too.</summary>
    public IReadOnlyList<Estimate> Finish()
    {
        if (!_isFinished)
            Windows.Finish();
        _isFinished = true;
        _tracker.Finish();
        return TakeReady();
    }

    internal IEnumerable<Estimate> Read(Recording recording, SensorChannels sensors)
    {
        using var reader = recording.Read(sensors.Indices);
        while (reader.MoveNext())
        {
            foreach (var estimate in Push(sensors.EcgOf(reader), sensors.PpgOf(reader)))
                yield return estimate;
        }

        foreach (var estimate in Finish())
            yield return estimate;
    }

    private Estimate[] TakeReady()
    {
        var ready = _ready.ToArray();
        _ready.Clear();
        return ready;
    }
}
