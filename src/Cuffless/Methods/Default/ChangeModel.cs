using System.Numerics.Tensors;
using System.Text.Json;
using Cuffless.Features.Default;
using Cuffless.Learning;
using Cuffless.Learning.Linear;
using Cuffless.Learning.Storage;
using Cuffless.Signals;

namespace Cuffless.Methods.Default;

/// <summary>
/// The change in pressure since a cuff reading, as a weighted sum of the changes in the features. It is odd, so no
/// change in the signals means none in pressure. Each change is shrunk by the noise in it, so that with poor signals
/// the estimate stays near the reading.
/// </summary>
internal sealed class ChangeModel
{
    private const int HeartRateNow = 0;
    private const int HeartRateLately = 1;
    private const int PatNow = 2;
    private const int PatLately = 3;
    private const int CleanPat = 4;
    private const int FirstShape = 5;

    private const double HeartRateScale = 0.1;
    private const double PatScale = 0.018;

    /// <summary>
    /// The noise at which a change is believed by half: in a template, and in seconds of arrival time.
    /// </summary>
    private const double ShapeNoise = 0.06;
    private const double PatNoise = 0.007;

    /// <summary>Under this noise, and with no sawtooth to fear, arrival time is followed as physics has it.</summary>
    private const double CleanNoise = 0.003;

    /// <summary>
    /// What is expected of a clean arrival time before any training, in mmHg for each ms: by Moens and Korteweg, with
    /// a stiffening of 1.7 % per mmHg, a transit of 150 ms gives -0.8 in mean pressure. Half of that is used, since
    /// arrival time also holds the pre-ejection period.
    /// </summary>
    private static readonly double[] PhysicalSlopes = [-0.6, -0.28, -0.4];

    private readonly int[] _shape;
    private readonly double[] _factors;
    private readonly double[][] _weights;

    private ChangeModel(SignalSet signals, double[] factors, double[][] weights) =>
        (Signals, _shape, _factors, _weights) = (signals, ShapeOf(signals), factors, weights);

    public SignalSet Signals { get; }

    /// <summary>
    /// The features of shape that it follows. Beside a PPG, those of the ECG did harm on other monitors.
    /// </summary>
    public ReadOnlySpan<int> Shape => _shape;

    private int Inputs => FirstShape + _shape.Length;

    public static ChangeModel Train(IReadOnlyList<TrainingRow> rows, SignalSet signals, FitOptions options)
    {
        var pairs = TrainingPairs.Of(rows, options.Seed);
        var factors = Array.ConvertAll(ShapeOf(signals), column => FactorOf(pairs, column));
        var model = new ChangeModel(signals, factors, new double[3][]);
        var columns = new double[model.Inputs][];
        for (var i = 0; i < columns.Length; i++)
            columns[i] = new double[pairs.Count];
        var inputs = new double[model.Inputs];
        for (var row = 0; row < pairs.Count; row++)
        {
            model.WriteInputs(pairs[row].Change, inputs);
            for (var i = 0; i < inputs.Length; i++)
                columns[i][row] = inputs[i];
        }

        double[] weights = [.. pairs.Select(pair => pair.Weight)];
        options.For(
            3,
            part =>
            {
                var prior = 1000 * PatScale * PhysicalSlopes[part];
                double[] targets =
                [
                    .. pairs.Select((pair, row) => pair.Difference[part] - (prior * columns[CleanPat][row])),
                ];
                var size = part == 0 ? 2 : 1;
                var penalty = new double[inputs.Length * inputs.Length];
                for (var i = 0; i < inputs.Length; i++)
                {
                    var own =
                        i == CleanPat ? 20
                        : i < FirstShape ? 0.5
                        : signals == SignalSet.Ecg ? 60
                        : 2;
                    penalty[(i * inputs.Length) + i] = 2.0 * own / size;
                }

                model._weights[part] = LeastDeviations.Solve(columns, targets, weights, penalty, size);
                model._weights[part][CleanPat] += prior;
            });
        return model;
    }

    public static ChangeModel Load(JsonElement json)
    {
        var signals = SignalSets.Parse(json.Text("signals")) ?? 0;
        StoredJson.Require(signals != 0, "signals");
        var shapes = ShapeOf(signals).Length;
        double[] Weights(string name) => json.Numbers<double>(name, FirstShape + shapes);
        return new ChangeModel(
            signals, json.Numbers<double>("factors", shapes), [Weights("sbp"), Weights("dbp"), Weights("map")]);
    }

    public void Save(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        writer.WriteString("signals", Signals.Label());
        writer.WriteNumbers<double>("factors", _factors);
        writer.WriteNumbers<double>("sbp", _weights[0]);
        writer.WriteNumbers<double>("dbp", _weights[1]);
        writer.WriteNumbers<double>("map", _weights[2]);
        writer.WriteEndObject();
    }

    public BloodPressure Predict(in Change change)
    {
        Span<double> inputs = stackalloc double[Inputs];
        WriteInputs(change, inputs);
        return new BloodPressure(
            Sharpened(TensorPrimitives.Dot<double>(_weights[0], inputs), 1),
            Sharpened(TensorPrimitives.Dot<double>(_weights[1], inputs), 0.5),
            Sharpened(TensorPrimitives.Dot<double>(_weights[2], inputs), 0.7));
    }

    /// <summary>How far apart two shapes are, where 1 is usual between two times in one person.</summary>
    public double Distance(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var sum = 0.0;
        for (var i = 0; i < _shape.Length; i++)
        {
            var distance = Math.Abs(first[_shape[i]] - second[_shape[i]]) * _factors[i];
            sum += distance > 0 ? double.MinNative(distance, 8) : 0;
        }

        return sum / _shape.Length;
    }

    /// <summary>
    /// Small sums are mostly noise and large ones mostly real, so one straight line is wrong for both.
    /// </summary>
    private static double Sharpened(double sum, double noise) => 1.15 * sum * Math.Abs(sum) / (Math.Abs(sum) + noise);

    private static int[] ShapeOf(SignalSet signals) =>
        FeatureColumns.Shape(signals == SignalSet.Ecg ? SignalSet.Ecg : SignalSet.Ppg);

    private static double FactorOf(List<TrainingPair> pairs, int column)
    {
        var (sum, total) = (0.0, 0.0);
        foreach (var pair in pairs)
        {
            if (Math.Abs(pair.Change.Now[column] - pair.Change.Then[column]) is >= 0 and var size)
                (sum, total) = (sum + (pair.Weight * size), total + pair.Weight);
        }

        return sum > 1e-9 * total ? total / (1.5 * sum) : 0;
    }

    /// <summary>Linear for usual changes and bounded for wild ones; 0 for an unknown one.</summary>
    private static double Limited(double change) =>
        double.IsFinite(change) ? change / Math.Sqrt(1 + (change * change / 16)) : 0;

    /// <summary>The share of a change that is believed, given the noise at both of its ends.</summary>
    private static double Trust(in Change change, int noise, double usual, double further = 0)
    {
        var (now, then) = (change.Now[noise] / usual, change.Then[noise] / usual);
        return 1 / (1 + (now * now) + (then * then) + (further * further / (usual * usual))) is >= 0 and var trust
            ? trust
            : 0;
    }

    private void WriteInputs(in Change change, Span<double> inputs)
    {
        const int Rate = DefaultFeatures.HeartRate, Pat = DefaultFeatures.Pat, Drift = DefaultFeatures.PatDrift;
        var (now, lately, then, aroundThen) = change;
        inputs[HeartRateNow] = Limited(Math.Log(now[Rate] / then[Rate]) / HeartRateScale);
        inputs[HeartRateLately] = Limited(Math.Log(lately[Rate] / aroundThen[Rate]) / HeartRateScale);

        var hasPat = Signals == SignalSet.EcgAndPpg;
        var pat = hasPat ? Limited((now[Pat] - then[Pat]) / PatScale) : 0;
        var patTrust = hasPat ? Trust(change, DefaultFeatures.PatNoise, PatNoise) : 0;
        inputs[PatNow] = patTrust * pat;
        inputs[PatLately] = patTrust * Limited((lately[Pat] - aroundThen[Pat]) / PatScale);
        var cleanness = hasPat ? Math.Pow(Trust(change, DefaultFeatures.PatNoise, CleanNoise, now[Drift]), 2) : 0;
        inputs[CleanPat] = cleanness * pat;

        // A clean arrival time already says part of what the shape would.
        var trust =
            (1 - (cleanness / 2))
            * Trust(change, Signals == SignalSet.Ecg ? DefaultFeatures.EcgNoise : DefaultFeatures.PpgNoise, ShapeNoise);
        for (var i = 0; i < _shape.Length; i++)
            inputs[FirstShape + i] = trust * Limited((now[_shape[i]] - then[_shape[i]]) * _factors[i]);
    }
}
