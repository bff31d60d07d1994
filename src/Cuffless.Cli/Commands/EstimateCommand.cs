using System.CommandLine;
using Cuffless.Cli.Shell;
using Cuffless.Estimation;
using Cuffless.Formats.Tables;

namespace Cuffless.Cli.Commands;

internal sealed class EstimateCommand
{
    private readonly DataArguments _data = new(withReference: false);
    private readonly EstimatorArguments _estimator = new();
    private readonly Option<string?> _cuffs = OptionValues.Option("--cuffs", "READINGS", "A table of cuff readings");
    private readonly Option<string?> _save = OptionValues.Option("--save-calibration", "FILE", "Keep the cuff readings for this person's later recordings");
    private readonly Option<string?> _plot = RecordPlot.CreateOption();
    private readonly Option<string?> _output = TableOutput.CreateOption();

    public static Command Create(Terminal terminal)
    {
        var self = new EstimateCommand();
        var command = new Command("estimate", "Estimate blood pressure, with a 90 % interval, for every window or beat");
        self._estimator.AddTo(command);
        foreach (var option in (Option[])[self._cuffs, self._save, self._plot, self._output])
            command.Add(option);
        self._data.AddTo(command);
        command.SetAction(parsed => self.Run(parsed, terminal));
        return command;
    }

    private int Run(ParseResult parsed, Terminal terminal)
    {
        var (output, save) = (parsed.GetValue(_output), parsed.GetValue(_save));
        var data = _data.Read(parsed, terminal, output, save, parsed.GetValue(_plot));
        var estimator = _estimator.Read(parsed, data.Use, Person.Unknown);
        var cuffs = parsed.GetValue(_cuffs) is { } path ? Readings.Read(path) : null;
        data.Protect([.. _estimator.Files(parsed), .. cuffs is null ? [] : new[] { cuffs.Path }]);
        var run = new EstimateRun(estimator, data.Records, cuffs) { Plot = RecordPlot.For(parsed.GetValue(_plot), data, terminal) };
        if ((save is not null || estimator.Calibration is not null) && run.Subjects > 1)
            throw new UsageException("A calibration belongs to one person. List their recordings in a manifest under one subject.");

        using var table = TableOutput.Open(output, EstimateTable.Columns, terminal);
        var (isUncalibrated, calibration) = (false, estimator.Calibration);
        data.ForEach("Estimating", run.Estimate, (record, result) =>
        {
            foreach (var warning in result.Warnings)
                data.Warn(record, warning);
            foreach (var estimate in result.Estimates)
            {
                EstimateTable.WriteCells(table, record.Record, estimate);
                table.EndRow();
            }

            isUncalibrated |= result.Calibration is null && result.Estimates.Any(estimate => estimate.Pressure is not null);
            calibration = result.Calibration ?? calibration;
        });
        if (save is not null && calibration is null)
            throw new UsageException("--save-calibration needs a reading from --cuff or --cuffs.");
        table.Complete();
        terminal.Out.Flush();
        if (save is not null)
            calibration!.Save(save);
        if (isUncalibrated)
            terminal.Note("without a cuff reading this is little better than a guess; one (--cuff 128/82@0) is what makes it useful.");
        return data.Status;
    }
}
