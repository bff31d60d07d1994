using System.Text.Json;
using Cuffless.Features;
using Cuffless.Learning;
using Cuffless.Learning.Storage;

namespace Cuffless.Methods.Papers;

/// <summary>
/// A regressor for systolic and one for diastolic pressure. Networks and polynomials run wild on features unlike any
/// that they have seen, so each is held within the range of its training pressures.
/// </summary>
internal sealed class PressureFit(IRegressor[] parts, double[] limits) : IMethodFit
{
    public static PressureFit Train(IReadOnlyList<TrainingRow> rows, IRegressionLearner learner, FitOptions options) =>
        new(
            options.Map(2, (part, own) => learner.Fit(rows.ToSet(row => row.Reference[part]), own)),
            [
                .. Enumerable
                    .Range(0, 2)
                    .SelectMany(part =>
                        new[] { rows.Min(row => row.Reference[part]), rows.Max(row => row.Reference[part]) }),
            ]);

    public static PressureFit Load(JsonElement json, int features) => new(
        [Predictors.LoadRegressor(json.Child("sbp"), features), Predictors.LoadRegressor(json.Child("dbp"), features)],
        json.Numbers<double>("limits", 4));

    public Prediction Predict(Observation observation)
    {
        double Part(int part) =>
            Math.Min(Math.Max(parts[part].Predict(observation.Features), limits[2 * part]), limits[(2 * part) + 1]);
        return new Prediction(new BloodPressure(Part(0), Part(1)));
    }

    public void Save(Utf8JsonWriter writer)
    {
        writer.WriteNumbers<double>("limits", limits);
        writer.WritePredictor("sbp", parts[0]);
        writer.WritePredictor("dbp", parts[1]);
    }
}
