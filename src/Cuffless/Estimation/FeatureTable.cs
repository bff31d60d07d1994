using Cuffless.Formats.Tables;
using Cuffless.Methods;
using Cuffless.Signals;

namespace Cuffless.Estimation;

/// <summary>The table of a method's features, with the reference pressures where known.</summary>
internal sealed class FeatureTable
{
    private readonly int _features;

    public FeatureTable(MethodSettings settings)
    {
        var features = MethodCatalog.Find(settings.Method).CreateExtractor(settings).Features;
        _features = features.Count;
        Columns =
        [
            Column.Text("record"), Column.Text("subject"), Column.Number("start_s", 3), Column.Number("end_s", 3),
            .. features.Select(feature => Column.Number(feature.Name)),
            Column.Number("sbp", 2), Column.Number("dbp", 2), Column.Number("map", 2),
            Column.Text("signals"), Column.Text("quality"), Column.Text("reason"),
        ];
    }

    public IReadOnlyList<Column> Columns { get; }

    public void Write(ITableWriter table, ObservedRecord record)
    {
        foreach (var observation in record.Observations)
        {
            table.Text(record.Record);
            table.Text(record.Subject);
            table.Number(observation.Start);
            table.Number(observation.End);
            for (var i = 0; i < _features; i++)
                table.Number(observation.IsUsable ? observation.Features[i] : double.NaN);
            var reference = record.ReferenceOf(observation);
            for (var part = 0; part < 3; part++)
                table.Number(reference?[part] ?? double.NaN);
            table.Text(observation.Signals.Label());
            table.Text(observation.Quality.Label());
            table.Text(observation.Reason);
            table.EndRow();
        }
    }
}
