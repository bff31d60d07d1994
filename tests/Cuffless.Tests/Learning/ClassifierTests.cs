using System.Text.Json;
using Cuffless.Learning;
using Cuffless.Learning.Storage;
using static Cuffless.Tests.Learning.Examples;

namespace Cuffless.Tests.Learning;

/// <summary>Expected values are scikit-learn's and Weka's; reference.py prints them.</summary>
public class ClassifierTests
{
    [Fact]
    public void Logistic_regression_matches_scikit_learn_on_three_classes_and_on_two()
    {
        var two = Classification().WithTargets([.. Enumerable.Range(0, 200).Select(i => Math.Min(Label(i), 1.0))]);
        double[] three = [0.4592, 0.4969, 0.0439, 0.9909, 0.0091, 0, 0.0937, 0.648, 0.2582];
        AssertClose(three, Probe(Fit(new LogisticRegression())), 2e-4);
        AssertClose(
            [0.4406, 0.5594, 0.9928, 0.0072, 0.096, 0.904], Probe(new LogisticRegression().Fit(two, 2, new())), 2e-4);
    }

    [Fact]
    public void Naive_Bayes_matches_scikit_learn() =>
        AssertClose(
            [0.1696, 0.6563, 0.1741, 0.9366, 0.0631, 0.0004, 0.0681, 0.5044, 0.4276],
            Probe(Fit(new NaiveBayes())),
            1e-4);

    [Fact]
    public void Nearest_neighbours_match_scikit_learn()
    {
        var model = Fit(new NearestNeighbours { Count = 7, WeighByDistance = true });
        AssertClose(
            [0.3441, 0.5645, 0.0914, 1, 0, 0, 0.0826, 0.75, 0.1673, 0.717], [.. Probe(model), Accuracy(model)], 1e-4);
    }

    [Theory]
    [InlineData(Kernel.Gaussian, 0.756)]
    [InlineData(Kernel.Linear, 0.69)]
    public void Support_vector_machines_match_scikit_learn(Kernel kernel, double accuracy) =>
        Assert.Equal(accuracy, Accuracy(Fit(new SupportVectorClassification { Kernel = kernel })), 0.0021);

    [Fact]
    public void AdaBoost_matches_scikit_learn() =>
        Assert.Equal(0.664, Accuracy(Fit(new AdaBoost { Trees = 30 })), 1e-9);

    [Fact]
    public void Forests_are_as_accurate_as_scikit_learns()
    {
        Assert.Equal(0.727, Accuracy(Fit(new RandomForest { Trees = 300 })), 0.015);
        Assert.Equal(0.734, Accuracy(Fit(RandomForest.BaggedTrees with { Trees = 300 })), 0.015);
    }

    [Theory]
    [InlineData(200, 24, 0.645)]
    [InlineData(900, 95, 0.724)]
    public void C45_grows_the_tree_of_Wekas_J48(int rows, int leaves, double accuracy)
    {
        var model = Fit(new C45(), rows);
        using var saved = JsonDocument.Parse(Saved(model));
        Assert.Equal((leaves, accuracy), (saved.RootElement.Numbers<float>("values").Length / 3, Accuracy(model)));
    }

    [Fact]
    public void Bagged_C45_is_as_accurate_as_Wekas() =>
        Assert.Equal(0.778, Accuracy(Fit(new Bagging(new C45()) { Members = 50 }, 900)), 0.02);

    [Fact]
    public void Stacking_matches_scikit_learn_when_each_group_is_a_fold()
    {
        var stack = new Stacking([new NaiveBayes(), new NearestNeighbours()], new LogisticRegression()) { Folds = 20 };
        AssertClose([0.3462, 0.5953, 0.0584, 0.9521, 0.0479, 0, 0.0046, 0.6013, 0.3942], Probe(Fit(stack)), 1e-3);
    }

    [Fact]
    public void A_stacks_judge_does_not_learn_to_trust_a_member_that_recognises_subjects()
    {
        var groups = Enumerable.Range(0, 1500).Select(row => row / 10).ToArray();
        var features = Matrix.FromRows([.. groups.Select(group => Row(group + 500))]);
        var data = new TrainingSet(features, [.. groups.Select(group => (double)Label(group))], groups);
        var model = new Stacking([new NearestNeighbours { Count = 1 }], new LogisticRegression()).Fit(data, 3, new());
        Assert.InRange(Probe(model).Max(), 0.33, 0.6);
    }

    private static IClassifier Fit(IClassificationLearner learner, int rows = 200) =>
        learner.Fit(Classification(rows), 3, new FitOptions());
}
