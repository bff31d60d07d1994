using System.Text.Json;
using Cuffless.Features;
using Cuffless.Features.Default;
using Cuffless.Learning;
using Cuffless.Learning.Storage;

namespace Cuffless.Methods.Default;

/// <summary>The project's own method.</summary>
internal sealed class DefaultMethod : IMethod
{
    public const string Name = "default";

    public MethodSettings Defaults { get; } = new() { Method = Name };

    public string Summary => "Pulse and beat shapes, and changes in arrival time; independent of the device";

    public void Check(MethodSettings settings)
    {
    }

    public IFeatureExtractor CreateExtractor(MethodSettings settings) => new DefaultFeatures();

    public IMethodFit Train(IReadOnlyList<TrainingRow> rows, MethodSettings settings, FitOptions options)
    {
        var features = Matrix.FromRows([.. rows.Select(row => row.Observation.Features)]);
        var groups = GroupFolds.Number(rows.Select(row => row.Subject));
        return new Fit(options.Map(3, (part, own) =>
            new Ridge { Penalty = rows.Count }.Fit(new(features, [.. rows.Select(row => row.Reference[part])], groups), own)));
    }

    public IMethodFit Load(JsonElement json, MethodSettings settings) =>
        new Fit([.. json.Items("parts").Select(part => Predictors.LoadRegressor(part, DefaultFeatures.All.Count))]);

    private sealed class Fit(IRegressor[] parts) : IMethodFit
    {
        public Prediction Predict(Observation observation) => new(new BloodPressure(
            parts[0].Predict(observation.Features), parts[1].Predict(observation.Features), parts[2].Predict(observation.Features)));

        public void Save(Utf8JsonWriter writer) => writer.WritePredictors("parts", parts);
    }
}
