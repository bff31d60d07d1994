using System.CommandLine;
using Cuffless.Beats;
using Cuffless.Cli.Shell;
using Cuffless.Estimation;

namespace Cuffless.Cli.Commands;

internal sealed class BeatsCommand
{
    private readonly DataArguments _data = new(withReference: false);
    private readonly Option<string?> _plot = RecordPlot.CreateOption();
    private readonly Option<string?> _output = TableOutput.CreateOption();

    public static Command Create(Terminal terminal)
    {
        var self = new BeatsCommand();
        var command = new Command("beats", "List every heartbeat with its R peak, pulse points and arrival time") { self._plot, self._output };
        self._data.AddTo(command);
        command.SetAction(parsed => self.Run(parsed, terminal));
        return command;
    }

    private static (List<Beat> Beats, string? Warning) Find(RecordSource record, SignalSet? use, RecordPlot? plot)
    {
        using var recording = record.Open();
        var beats = new List<Beat>();
        var sensors = SensorChannels.Choose(recording, use ?? SignalSet.EcgAndPpg, use ?? 0);
        plot?.Save(recording, sensors, [], []);
        return (beats, BeatTable.Find(recording, sensors, beats.Add));
    }

    private int Run(ParseResult parsed, Terminal terminal)
    {
        var output = parsed.GetValue(_output);
        var data = _data.Read(parsed, terminal, output, parsed.GetValue(_plot));
        var plot = RecordPlot.For(parsed.GetValue(_plot), data, terminal);
        using var table = TableOutput.Open(output, BeatTable.Columns, terminal);
        data.ForEach("Finding beats", record => Find(record, data.Use, plot), (record, found) =>
        {
            data.Warn(record, found.Warning);
            foreach (var beat in found.Beats)
                BeatTable.WriteRow(table, record.Record, beat);
        });
        table.Complete();
        return data.Status;
    }
}
