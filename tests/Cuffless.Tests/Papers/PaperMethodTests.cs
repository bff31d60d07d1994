using System.Text.Json;
using Cuffless.Learning;

namespace Cuffless.Tests.Papers;

public sealed class PaperMethodTests(SimulatedStudy study) : IClassFixture<SimulatedStudy>, IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("simjanoska2018")]
    [InlineData("simjanoska2018 --learner c45 --set selection=4 --set age=no")]
    [InlineData("simjanoska2018 --learner ridge")]
    [InlineData("yang2020")]
    [InlineData("yang2020 --use ecg --learner lasso --set level=4")]
    [InlineData("yang2020 --use ppg --set kernel=polynomial")]
    [InlineData("yang2020 --use ppg --learner network --set hidden=5,5 --set training=lm")]
    [InlineData("larsen2020")]
    [InlineData("larsen2020 --set kernel=linear --per window")]
    [InlineData("larsen2020 --learner network --set hidden=100 --set max-iterations=3 --set max-beats=20")]
    public void A_saved_regression_tells_low_pressure_from_high(string variant)
    {
        Train(variant);
        Assert.InRange(Mean(Estimate(1), "sbp"), 95, 122);
        Assert.InRange(Mean(Estimate(10), "sbp"), 135, 160);
    }

    [Theory]
    [InlineData("simjanoska2019", "normal", "hypertension")]
    [InlineData("liang2018", "normal", "hypertension")]
    [InlineData("liang2018 --use ppg --learner adaboost --trial 1", "normal", "prehypertension")]
    [InlineData(
        "liang2018 --learner logistic --trial normal-hypertension --set features=all",
        "normal",
        "hypertension"
    )]
    [InlineData("liang2018 --learner bagged-trees --trial rest-hypertension --per beat", "normal", "hypertension")]
    public void A_saved_classifier_fills_the_category_and_leaves_the_pressures_empty(
        string variant, string low, string high)
    {
        Train(variant);
        foreach (var (subject, category) in new[] { (1, low), (10, high) })
        {
            var rows = Estimate(subject);
            Assert.Equal(category, rows.CountBy(row => row["category"]).MaxBy(count => count.Value).Key);
            Assert.All(rows, row => Assert.Equal("", row["sbp"] + row["dbp"] + row["map"]));
        }
    }

    [Fact]
    public void The_calibration_draws_once_for_a_record_and_the_same_on_every_run()
    {
        double[] Pressures(string calibration, int subject)
        {
            Train($"simjanoska2018 --learner c45 --set selection=1 --set calibration={calibration}");
            return [.. Estimate(subject).Select(row => row.Number("sbp"))];
        }

        double[] Shifts(string calibration, int subject) =>
            [.. Pressures(calibration, subject).Zip(Pressures("none", subject), (a, b) => a - b)];

        var drawn = Shifts("draw", 1);
        Assert.Equal(drawn, Shifts("draw", 1));
        Assert.Equal(drawn[0], drawn[1], 0.11);
        Assert.NotEqual(drawn[0], Shifts("draw", 6)[0], 0.11);
        Assert.Equal(Shifts("mean", 1)[0], Shifts("mean", 6)[0], 0.11);
    }

    [Theory]
    [InlineData("simjanoska2018 --use ppg", "works on ecg")]
    [InlineData("larsen2020 --use ppg", "ecg+ppg")]
    [InlineData("liang2018 --use ppg --set features=pat", "needs the ECG")]
    [InlineData("liang2018 --learner svr", "knn, adaboost, logistic")]
    [InlineData("liang2018 --trial 4", "normal-hypertension")]
    [InlineData("yang2020 --set level=7", "from 4 to 6")]
    [InlineData("yang2020 --set trees=5", "kernel")]
    [InlineData("yang2020 --learner network --set hidden=0", "15,15")]
    public void A_wrong_variant_is_refused_with_the_choices(string variant, string phrase) =>
        ToolRun
            .Of(["train", "--manifest", study.Manifest, "-o", _scratch["m.json"], "--method", .. variant.Split(' ')])
            .FailedWith(2, phrase);

    [Fact]
    public void A_class_without_examples_is_reported()
    {
        string[] Arguments(string trial) =>
            ["train", study.Record(0), "--method", "liang2018", "--trial", trial, "-o", _scratch["m.json"]];
        Assert.Contains("no examples of hypertension", ToolRun.Of(Arguments("2")).Succeeded().Error);
        var reference = _scratch.Write("ref.csv", "record,start_s,sbp,dbp\nr0,0,130,70\n");
        ToolRun
            .Of([.. Arguments("2"), "--reference", reference])
            .FailedWith(1, "No training row is normal or hypertension");
    }

    [Fact]
    public void A_program_pairs_a_papers_features_with_its_own_learner()
    {
        Predictors.Register("test-constant", json => new Constant(json.GetProperty("value").GetDouble()));
        TrainingRecording Labelled(int subject, double systolic) => new($"s{subject}", study.Record(subject))
        {
            Reference = [new CuffReading(TimeSpan.Zero, new BloodPressure(systolic, 70))],
        };

        new Trainer
        {
            Method = "yang2020",
            Learner = new Constant(0),
            Folds = 0,
        }
            .Train([Labelled(0, 110), Labelled(1, 130)])
            .Save(_scratch["m.json"]);
        using var recording = Recording.Open(study.Record(5));
        Assert.Equal(
            120,
            new Estimator(Model.Load(_scratch["m.json"])).Estimate(recording).First().Pressure!.Value.Systolic,
            1e-9);
    }

    [Fact]
    public void A_registered_learner_is_chosen_by_its_name()
    {
        Learners.Register("test-mean", new Constant(0));
        Train("yang2020 --learner test-mean");
        using var model = JsonDocument.Parse(File.ReadAllText(_scratch["m.json"]));
        var mean = model.RootElement.GetProperty("fit").GetProperty("sbp").GetProperty("value").GetDouble();
        Assert.Equal(128.5, mean, 1.0);
        Assert.Throws<ArgumentException>(() => Learners.Register("ridge", new Constant(0)));
    }

    [Fact]
    public void Compare_gives_every_cell_of_the_papers_table_and_an_anova_of_every_feature()
    {
        var run = ToolRun
            .Of("compare", "--manifest", study.Manifest, "--folds", "2", "-o", _scratch.Folder)
            .Succeeded();
        Assert.Equal(
            2 * 3 * 3 * 4,
            run.Rows.DistinctBy(row => (row["split"], row["trial"], row["features"], row["learner"])).Count());
        Assert.All(
            run.Rows.Where(row =>
                (row["split"], row["trial"], row["features"]) == ("window", "normal-hypertension", "ppg")),
            row => Assert.InRange(row.Number("f1"), 90, 100));
        Assert.Contains("same people", run.Error);
        var period = ToolRun
            .ParseCsv(File.ReadAllText(_scratch["anova.csv"]))
            .Single(row => row["feature"] == "time_onset_end");
        Assert.Equal(60 / 66.5, period.Number("normal_mean"), 0.02);
        Assert.InRange(period.Number("subject_p"), period.Number("p"), 0.001);
    }

    private static double Mean(List<CsvRow> rows, string column) =>
        rows.Select(row => row.Number(column)).Where(double.IsFinite).Average();

    private void Train(string variant) =>
        ToolRun
            .Of([
                "train",
                "--manifest",
                study.Manifest,
                "--folds",
                "0",
                "-o",
                _scratch["m.json"],
                "--method",
                .. variant.Split(' '),
            ])
            .Succeeded();

    private List<CsvRow> Estimate(int subject) =>
        ToolRun.Of("estimate", study.Record(subject), "--model", _scratch["m.json"]).Succeeded().Rows;

    /// <summary>Predicts the training mean.</summary>
    private sealed class Constant(double value) : IRegressionLearner, IRegressor
    {
        public string Kind => "test-constant";

        public int Inputs => 90;

        public IRegressor Fit(TrainingSet data, FitOptions options) => new Constant(data.Targets.ToArray().Average());

        public double Predict(ReadOnlySpan<double> row) => value;

        public void Save(Utf8JsonWriter writer) => writer.WriteNumber("value", value);
    }
}
