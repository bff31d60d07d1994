using System.CommandLine;
using Cuffless.Cli.Shell;
using Cuffless.Estimation;

namespace Cuffless.Cli.Commands;

internal sealed class FeaturesCommand
{
    private readonly DataArguments _data = new(withReference: true);
    private readonly MethodArguments _method = new();
    private readonly Option<string?> _output = TableOutput.CreateOption();

    public static Command Create(Terminal terminal)
    {
        var self = new FeaturesCommand();
        var command = new Command("features", "List a method's features for every window or beat, with the reference pressures");
        self._method.AddTo(command);
        command.Add(self._output);
        self._data.AddTo(command);
        command.SetAction(parsed => self.Run(parsed, terminal));
        return command;
    }

    private int Run(ParseResult parsed, Terminal terminal)
    {
        var output = parsed.GetValue(_output);
        var settings = _method.Read(parsed, _data.Use(parsed));
        var data = _data.Read(parsed, terminal, output);
        var features = new FeatureTable(settings);
        using var table = TableOutput.Open(output, features.Columns, terminal);
        data.ForEach("Measuring", record => ObservedRecord.Read(record, settings, data.Use ?? 0), (record, observed) =>
        {
            data.Warn(record, observed.Warning);
            features.Write(table, observed);
        });
        table.Complete();
        return data.Status;
    }
}
