using Cuffless.Learning;
using static Cuffless.Tests.Learning.Examples;

namespace Cuffless.Tests.Learning;

/// <summary>Expected values are scikit-learn's; reference.py prints them.</summary>
public class RegressorTests
{
    private static readonly FitOptions Options = new();

    [Fact]
    public void Ridge_matches_scikit_learn_with_and_without_weights()
    {
        var ridge = new Ridge { Penalty = 10 };
        var weighted = Regression().WithWeights([.. Enumerable.Range(0, 200).Select(i => 1.0 + (i % 3))]);
        AssertClose([12.4064, 5.3109, 15.3002, 13.9195], Probe(ridge.Fit(Regression(), Options)), 1e-4);
        AssertClose([12.2647, 4.9315, 15.3753, 13.8], Probe(ridge.Fit(weighted, Options)), 1e-4);
    }

    [Fact]
    public void One_tree_matches_scikit_learn()
    {
        var tree = new RandomForest { Trees = 1, FeatureShare = 1, MinLeaf = 8, Resampling = Resampling.None };
        var model = tree.Fit(Regression(), Options);
        AssertClose([12.9438, 6.955, 14.6515, 12.9438, 3.2936], [.. Probe(model), Rmse(model)], 1e-4);
    }

    [Fact]
    public void Boosting_matches_scikit_learn()
    {
        var model = new GradientBoosting { Trees = 50, MinLeaf = 10 }.Fit(Regression(), Options);
        AssertClose([14.3118, 5.2929, 16.4188, 11.3203, 2.0167], [.. Probe(model), Rmse(model)], 1e-3);
    }

    [Theory]
    [InlineData(false, 2.1491)]
    [InlineData(true, 2.0929)]
    public void Forests_are_as_accurate_as_scikit_learns(bool extra, double rmse)
    {
        var forest = (extra ? RandomForest.ExtraTrees : new RandomForest()) with { Trees = 300, FeatureShare = 0.4 };
        Assert.InRange(Rmse(forest.Fit(Regression(), Options)) / rmse, 0.97, 1.03);
    }

    [Theory]
    [InlineData(Kernel.Gaussian, 1, new[] { 13.2973, 4.2074, 15.4839, 11.6814 })]
    [InlineData(Kernel.Linear, 1, new[] { 12.3805, 4.8279, 15.0875, 13.8358 })]
    [InlineData(Kernel.Polynomial, 1, new[] { 12.7063, 2.1979, 15.399, 10.9899 })]
    [InlineData(Kernel.Sigmoid, 0.1, new[] { 12.1984, 5.4083, 14.898, 13.5084 })]
    public void Support_vector_regression_matches_scikit_learn(Kernel kernel, double gamma, double[] expected)
    {
        var learner = new SupportVectorRegression { Kernel = kernel, Gamma = gamma, Cost = 2, Tolerance = 1e-5 };
        AssertClose(expected, Probe(learner.Fit(Regression(), Options)), 0.002);
    }
}
