using System.Text.Json.Nodes;

namespace Cuffless.Tests.Batch;

public sealed class FeatureFileTests : IDisposable
{
    private readonly Database _data = new();

    public void Dispose() => _data.Dispose();

    [Theory]
    [InlineData("f.csv", "", "--calibrate 10")]
    [InlineData("f.parquet", "--window 7 --use ppg", "")]
    [InlineData("f.json", "--window 20", "--calibrate 10")]
    [InlineData("f.csv", "--method larsen2020", "")]
    [InlineData("f.parquet", "--method simjanoska2019 --window 10 --set cutoff=0.2 --learner c45", "")]
    [InlineData("f.csv", "--method pat-log --reference readings", "--split window")]
    public void Training_and_evaluating_give_what_the_recordings_give(string file, string made, string study)
    {
        File.WriteAllLines(
            _data["readings"],
            Enumerable.Range(0, 36).Select(i => $"r{i / 3},{3 + (9 * (i % 3))}.5,{110 + i},{70 + (i % 7)}")
                .Prepend("record,start_s,sbp,dbp"));
        string[] options = [.. Words(made).Select(word => word == "readings" ? _data[word] : word)];
        _data.Run("features", file, options).Succeeded();

        _data.Run("train", "a.json", [.. options, "--folds", "2"]).Succeeded();
        ToolRun.Of("train", _data[file], "--folds", "2", "-o", _data["b.json"]).Succeeded();
        Assert.Equal(ModelWithoutDataNames("a.json"), ModelWithoutDataNames("b.json"));

        var folds = Words($"--folds 2 --interval-folds 0 --importance 0 {study}");
        _data.Run("evaluate", "a", [.. options, .. folds]).Succeeded();
        ToolRun.Of(["evaluate", "--features", _data[file], "-o", _data["b"], .. folds]).Succeeded();
        _data.AssertSame("a/estimates.csv", "b/estimates.csv");
        Assert.Equal(Summary("a", "coverage"), Summary("b", "coverage"));
        Assert.Equal(Summary("a", "sbp"), Summary("b", "sbp"));
    }

    [Fact]
    public void Files_of_two_methods_are_compared_and_a_model_knows_its_training_records()
    {
        _data.Run("features", "a.csv").Succeeded();
        _data.Run("features", "b.csv", "--method", "pat-log").Succeeded();
        string[] both = [_data["a.csv"], _data["b.csv"], "-o", _data["out"]];
        ToolRun.Of(["evaluate", .. both, "--folds", "2", "--interval-folds", "0", "--importance", "0"]).Succeeded();
        Assert.Equal(
            ["default", "pat-log"],
            JsonNode.Parse(File.ReadAllText(_data["out/summary.json"]))!.AsArray().Select(m => (string?)m!["method"]));
        ToolRun.Of(["train", .. both]).FailedWith(2, "same settings");

        _data.Run("train", "m.json", "--method", "pat-log", "--folds", "0").Succeeded();
        string[] test = ["--model", _data["m.json"], "--importance", "0"];
        var direct = _data.Run("evaluate", "out", test);
        var stored = ToolRun.Of(["evaluate", _data["b.csv"], "-o", _data["out"], .. test]);
        Assert.Equal((direct.Status, direct.Out, direct.Error), (stored.Status, stored.Out, stored.Error));
        ToolRun.Of(["evaluate", _data["a.csv"], "-o", _data["out"], .. test]).FailedWith(1, "another --method");
    }

    [Fact]
    public void A_learner_may_change_but_not_what_shaped_the_features()
    {
        _data.Run("features", "f.csv", "--method", "simjanoska2019", "--window", "10").Succeeded();
        ToolRun Train(string options) =>
            ToolRun.Of(["train", _data["f.csv"], "-o", _data["m.json"], "--folds", "0", .. Words(options)]);

        Train("--learner forest --set trees=5").Succeeded();
        Train("--set cutoff=0.45").FailedWith(1, "--set cutoff");
        Train("--window 20").FailedWith(1, "--window");
        Train("--method default").FailedWith(2, "simjanoska2019");
        Train("--age 40").FailedWith(2, "--age");
    }

    [Theory]
    [InlineData("format_version=1", "format_version=2", "Update Cuffless")]
    [InlineData("method=default", "method=other", "line 2")]
    [InlineData("window_s=10", "window_s=x", "damaged")]
    [InlineData(",row,", ",1/2/3,", "damaged")]
    [InlineData(",good,", ",7,", "damaged")]
    [InlineData("heart_rate", "pulse", "no column 'heart_rate'")]
    [InlineData("record_details", "x", "not a table of features")]
    [InlineData("\nr8,", "\nr0,", "second time")]
    public void Damage_gets_one_clear_line(string text, string damage, string phrase)
    {
        _data.Run("features", "f.csv").Succeeded();
        File.WriteAllText(_data["f.csv"], File.ReadAllText(_data["f.csv"]).Replace(text, damage));
        ToolRun.Of("train", "--features", _data["f.csv"], "-o", _data["m.json"]).FailedWith(1, "f.csv", phrase);
    }

    [Fact]
    public void A_usable_row_without_any_feature_is_refused()
    {
        _data.Run("features", "f.csv", "--method", "pat-log").Succeeded();
        var text = File.ReadAllText(_data["f.csv"]);
        File.WriteAllText(_data["f.csv"], text.Replace(ToolRun.ParseCsv(text)[0]["pat"], ""));
        ToolRun.Of("train", _data["f.csv"], "-o", _data["m.json"]).FailedWith(1, "line 2", "no features");
    }

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private string ModelWithoutDataNames(string name)
    {
        var model = JsonNode.Parse(File.ReadAllText(_data[name]))!;
        model["training"]!.AsObject().Remove("data");
        return model.ToJsonString();
    }

    private string? Summary(string folder, string key) =>
        JsonNode.Parse(File.ReadAllText(_data[$"{folder}/summary.json"]))![0]![key]?.ToJsonString();
}
