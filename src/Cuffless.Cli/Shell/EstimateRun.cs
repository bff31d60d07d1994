using Cuffless.Estimation;
using Cuffless.Formats;
using Cuffless.Formats.Tables;
using static System.FormattableString;

namespace Cuffless.Cli.Shell;

/// <summary>One record's estimates, and the calibration that it ends with, if any.</summary>
internal sealed record RecordEstimates(List<Estimate> Estimates, Calibration? Calibration, List<string> Warnings);

/// <summary>
/// Estimates records on any number of threads, handing each subject's cuff readings on to their later records. Records
/// must be started in order, since one may wait for an earlier one.
/// </summary>
internal sealed class EstimateRun
{
    private readonly Estimator _estimator;
    private readonly Dictionary<RecordSource, Link> _links = new(ReferenceEqualityComparer.Instance);

    public EstimateRun(Estimator estimator, IReadOnlyList<RecordSource> records, Readings? table)
    {
        _estimator = estimator;
        if (table is not null && !records.Any(record => table.For(record.Record).Count > 0))
        {
            throw InputException.In(
                table.Path, $"no reading is for any of the records, such as {Quote.Of(records[0].Record)}", "Use that name in the record column");
        }

        var latest = new Dictionary<string, Task<Calibration?>?>();
        foreach (var record in records)
        {
            var subject = record.Subject == record.Record ? table?.SubjectOf(record.Record) ?? record.Subject : record.Subject;
            var isFirst = latest.TryAdd(subject, null);
            List<CuffReading> cuffs = [.. isFirst ? estimator.Cuffs : []];
            if (table is not null)
                cuffs.AddRange(table.For(record.Record).Select(CuffReading.From));
            var link = new Link(cuffs, latest[subject], cuffs.Count > 0 ? new() : null);
            if (link is not { Earlier: null, Own: null })
                _links[record] = link;
            latest[subject] = link.Own?.Task ?? link.Earlier;
        }

        Subjects = latest.Count;
        if (estimator.Cuffs.Count > 0 && Subjects > 1)
            throw new UsageException("--cuff is for one person. Give several people's readings in a table, with --cuffs.");
    }

    public int Subjects { get; }

    public RecordPlot? Plot { get; init; }

    public RecordEstimates Estimate(RecordSource record)
    {
        Link? link;
        lock (_links)
            _links.Remove(record, out link);
        var calibration = link?.Earlier?.Result ?? _estimator.Calibration;
        try
        {
            using var recording = record.Open();
            var estimator = _estimator with { Person = record.Person, Cuffs = link?.Cuffs ?? [], Calibration = calibration };
            var sensors = estimator.ChooseSensors(recording);
            var stream = estimator.Start(sensors.EcgRate, sensors.PpgRate);
            var estimates = stream.Read(recording, sensors).ToList();
            Plot?.Save(recording, sensors, estimates, estimator.Cuffs);
            var warnings = new List<string>();
            if (stream.Warning is { } warning)
                warnings.Add(warning);
            if (estimator.Cuffs.FirstOrDefault(cuff => cuff.Start + cuff.Duration > stream.Position) is { } late)
            {
                warnings.Add(Invariant($"the cuff reading at {late.Start.TotalSeconds} s ends after the recording does, ")
                    + Invariant($"at {stream.Position.TotalSeconds:0.###} s, so it counts only for later recordings"));
            }

            calibration = link?.Own is null ? calibration : stream.Calibration;
            return new RecordEstimates(estimates, calibration, warnings);
        }
        finally
        {
            link?.Own?.SetResult(calibration);
        }
    }

    private sealed record Link(List<CuffReading> Cuffs, Task<Calibration?>? Earlier, TaskCompletionSource<Calibration?>? Own);
}
