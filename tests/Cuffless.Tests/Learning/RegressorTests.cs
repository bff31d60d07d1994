using Cuffless.Learning;
using Cuffless.Learning.Linear;
using Cuffless.Learning.Networks;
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

    [Fact]
    public void Nearest_neighbours_and_lasso_match_scikit_learn()
    {
        var lasso = new Lasso { Penalty = 0.5 };
        AssertClose(
            [12.3771, 6.166, 15.5534, 13.6729], Probe(new NearestNeighbours().Fit(Regression(), Options)), 1e-4);
        AssertClose([13.9361, 7.2786, 15.9568, 14.538], Probe(lasso.Fit(Regression(), Options)), 1e-4);
    }

    [Fact]
    public void Lasso_with_a_tuned_penalty_is_as_good_as_ridge() =>
        Assert.InRange(Rmse(new Lasso().Fit(Regression(), Options)), 2.6, 2.7);

    /// <summary>
    /// scikit-learn's network of ten units gets 0.79 to 0.91; the noise alone is 0.58, and a line gets 2.65.
    /// </summary>
    [Theory]
    [InlineData(NetworkTraining.BayesianRegularisation, 0.85)]
    [InlineData(NetworkTraining.LevenbergMarquardt, 1.1)]
    [InlineData(NetworkTraining.Bfgs, 1.1)]
    public void Networks_are_about_as_accurate_as_scikit_learns(NetworkTraining training, double limit)
    {
        var network = new NeuralNetwork { Training = training };
        Assert.InRange(Rmse(network.Fit(Regression(), Options)), 0.58, limit);
    }

    /// <summary>scikit-learn's network of this size, with a fixed penalty, gets 1.15 at best.</summary>
    [Fact]
    public void Bayesian_regularisation_keeps_a_network_with_more_weights_than_rows_from_overfitting() =>
        Assert.InRange(Rmse(new NeuralNetwork { Hidden = [15, 15] }.Fit(Regression(), Options)), 0.58, 1.15);

    [Fact]
    public void A_networks_gradient_is_the_slope_of_its_loss()
    {
        var layers = new Layers(5, [4, 3]);
        var loss = new NetworkLoss(layers, Regression(20));
        var weights = layers.RandomWeights(new SeededRandom(1));
        var gradient = new double[weights.Length];
        loss.HalfMean(weights, gradient);
        double Moved(int i, double by) =>
            loss.Value([.. weights.Select((weight, k) => k == i ? weight + by : weight)]) / 40;
        AssertClose([.. weights.Select((_, i) => (Moved(i, 1e-6) - Moved(i, -1e-6)) / 2e-6)], gradient, 1e-6);
    }

    [Fact]
    public void Cholesky_inverts_the_second_difference_matrix()
    {
        const int Size = 23;
        double[] matrix =
        [
            .. Enumerable
                .Range(0, Size * Size)
                .Select(at =>
                    Math.Abs((at / Size) - (at % Size)) switch
                    {
                        0 => 2,
                        1 => -1,
                        _ => 0,
                    }),
        ];
        var factor = new Cholesky(Size).Factor(matrix, 0);
        Assert.Equal(Size * (Size + 2) / 6.0, factor.TraceOfInverse(), 1e-9);
        double[] parabola = [.. Enumerable.Range(1, Size).Select(i => i * (Size + 1 - i) / 2.0)];
        AssertClose(parabola, factor.Solve([.. Enumerable.Repeat(1.0, Size)]), 1e-9);
    }

    [Fact]
    public void Tuning_is_not_fooled_by_a_learner_that_recognises_subjects()
    {
        // Each subject has its own feature value and its own target, and the two are unrelated.
        var groups = Enumerable.Range(0, 600).Select(row => row / 10).ToArray();
        var data = new TrainingSet(
            Matrix.FromRows([.. groups.Select(group => Row(group + 500))]), [.. groups.Select(Target)], groups);
        var tuning = new Tuning([new NearestNeighbours { Count = 1 }, new Ridge { Penalty = 1e6 }]);
        Assert.Equal("linear", tuning.Fit(data, Options).Kind);
        Assert.Equal(
            "kernel", new Tuning([new Ridge(), new SupportVectorRegression()]).Fit(Regression(), Options).Kind);
    }
}
