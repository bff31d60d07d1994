namespace Cuffless.Tests.Papers;

public sealed class SweepTests(SimulatedStudy study) : IClassFixture<SimulatedStudy>, IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void An_interrupted_sweep_redoes_only_what_is_missing_and_ends_the_same()
    {
        const string Options =
            "--method simjanoska2018 --lengths 10,30 --cutoffs 0.05:0.15:0.05 --repeats 2 --set inner-folds=2";
        var whole = Sweep($"{Options} --threads 1").Succeeded();
        Assert.Equal(
            ["10/0.05", "10/0.10", "10/0.15", "30/0.05", "30/0.10", "30/0.15"],
            whole.Rows.Select(row => row["combination"]).Order());
        var splits = File.ReadAllText(_scratch["splits.csv"]);

        File.Delete(_scratch["parts/30s-0.1hz.json"]);
        File.WriteAllText(_scratch["parts/10s-0.05hz.json"], "{\"format\": \"cuff");
        var resumed = Sweep($"{Options} --threads 3").Succeeded();
        Assert.Contains("4 of 6", resumed.Error);
        Assert.Equal((whole.Out, splits), (resumed.Out, File.ReadAllText(_scratch["splits.csv"])));
        Assert.True(File.Exists(_scratch["heatmap.png"]));

        var measures =
            "--minimize RAE,RRSE,RMSE --ignore length_s,cutoff_hz,split,subjects,rows,baseline_acc,net_flow,rank";
        var ranked = ToolRun.Of(["rank", _scratch["ranking.csv"], .. measures.Split(' ')]).Succeeded().Rows;
        Assert.Equal(
            whole.Rows.Select(row => row.Number("net_flow")),
            ranked.Select(row => row.Number("net_flow")),
            (a, b) => Math.Abs(a - b) < 0.002);
    }

    [Fact]
    public void Results_of_other_settings_are_not_taken_over()
    {
        const string Options = "--method simjanoska2019 --learner c45 --lengths 10 --cutoffs 0.3 --repeats 2";
        Sweep(Options).Succeeded();
        Assert.Contains("resuming", Sweep(Options).Error);
        Assert.DoesNotContain("resuming", Sweep($"{Options} --seed 1").Succeeded().Error);
        Assert.DoesNotContain("resuming", Sweep($"{Options} --seed 1 --ecg ppg --ppg abp").Error);
    }

    [Theory]
    [InlineData("default")]
    [InlineData("liang2018 --trial 2")]
    [InlineData("yang2020 --learner ridge")]
    [InlineData("larsen2020")]
    public void Any_method_can_be_swept(string method)
    {
        var run = Sweep($"--lengths 10 --cutoffs 0.1,0.5 --repeats 3 --segments 3 --method {method}").Succeeded();
        Assert.Contains("--segments", run.Error);
        Assert.Equal(2, run.Rows.Count(row => row.Number("ACC") > row.Number("baseline_acc")));
    }

    [Theory]
    [InlineData("--cutoffs 0.5:0.1:0.1", 2, "--cutoffs")]
    [InlineData("--cutoffs 0.1:0.5:0", 2, "--cutoffs")]
    [InlineData("--lengths 10,x", 2, "--lengths")]
    [InlineData("--window 10", 2, "--lengths")]
    [InlineData("--lengths 100 --cutoffs 0.3", 1, "shorter --lengths")]
    public void Faults_name_their_cure(string options, int status, string phrase) =>
        Sweep($"--method simjanoska2018 {options}").FailedWith(status, phrase);

    private ToolRun Sweep(string options) =>
        ToolRun.Of(["sweep", "--manifest", study.Manifest, "--output", _scratch.Folder, .. options.Split(' ')]);
}
