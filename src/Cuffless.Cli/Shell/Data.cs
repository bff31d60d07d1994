using Cuffless.Estimation;
using Cuffless.Formats;
using Cuffless.Methods;
using static System.FormattableString;

namespace Cuffless.Cli.Shell;

/// <summary>The records of one run. It works through them side by side, and one bad record does not stop the others.</summary>
internal sealed class Data(Terminal terminal, string[] outputs)
{
    private readonly List<RecordSource> _records = [];
    private readonly List<(string Record, string Message)> _failures = [];

    public IReadOnlyList<RecordSource> Records => _records;

    /// <summary>The manifests and recordings, as they were given.</summary>
    public IReadOnlyList<string> Names { get; set; } = [];

    /// <summary>The manifests and the table of reference readings.</summary>
    public IReadOnlyList<string> Tables { get; set; } = [];

    public SignalSet? Use { get; init; }

    public int Seed { get; init; }

    public int Threads { get; init; } = 1;

    /// <summary>The records that could not be read. Each has been reported.</summary>
    public IReadOnlyList<(string Record, string Message)> Failures => _failures;

    public int Status => _failures.Count > 0 ? ExitStatus.SomeRecordsFailed : ExitStatus.Done;

    public void Add(RecordSource record) => _records.Add(record);

    /// <summary>Stops the run where an output would replace one of these inputs.</summary>
    public void Protect(IEnumerable<string> inputs)
    {
        try
        {
            foreach (var output in outputs.Where(File.Exists))
                OutputGuard.RefuseInputs(output, inputs);
        }
        catch (InputException refusal)
        {
            // Not the fault of one record, after which the run would go on and write.
            throw new OutputIsInputException(refusal.Message);
        }
    }

    public Recording Protect(Recording recording)
    {
        try
        {
            Protect(recording.Files);
            return recording;
        }
        catch
        {
            recording.Dispose();
            throw;
        }
    }

    public List<ObservedRecord> Observe(MethodSettings settings)
    {
        var observed = new List<ObservedRecord>();
        ForEach("Reading", record => ObservedRecord.Read(record, settings, Use ?? 0), (record, result) =>
        {
            Warn(record, result.Warning);
            observed.Add(result);
        });
        return observed;
    }

    public void Warn(RecordSource record, string? warning)
    {
        if (warning is not null)
            terminal.Warn($"{record.Path}: {warning}.");
    }

    /// <summary>Work starts in the records' order, and results are taken in that order on the calling thread.</summary>
    /// <exception cref="InputException">No record could be read.</exception>
    public void ForEach<T>(string activity, Func<RecordSource, T> work, Action<RecordSource, T> take)
    {
        Protect(_records.Select(record => record.Path));
        if (_records is [var only])
        {
            take(only, work(only));
            return;
        }

        using var progress = new ProgressBar(terminal, activity, _records.Count);
        var failed = 0;
        foreach (var (record, (result, fault)) in _records.Zip(OrderedWork.Run(_records, Threads, record => Attempt(work, record))))
        {
            if (fault is null)
            {
                take(record, result!);
            }
            else if (++failed > 0 && !_failures.Contains((record.Record, fault)))
            {
                terminal.Fail(fault);
                _failures.Add((record.Record, fault));
            }

            progress.Advance();
        }

        if (failed == _records.Count)
            throw new InputException(Invariant($"None of the {failed} records could be used. Mend the faults above."));
    }

    private static (T? Result, string? Fault) Attempt<T>(Func<RecordSource, T> work, RecordSource record)
    {
        try
        {
            return (work(record), null);
        }
        catch (InputException fault)
        {
            return (default, fault.Message);
        }
        catch (Exception fault) when (fault is (IOException or UnauthorizedAccessException) and not OutputIsInputException)
        {
            return (default, $"{record.Path}: {fault.Message}");
        }
    }

    private sealed class OutputIsInputException(string message) : IOException(message);
}
