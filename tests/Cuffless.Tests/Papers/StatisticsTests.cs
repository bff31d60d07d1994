using Cuffless.Evaluation.Papers;
using Cuffless.Evaluation.Sweeps;
using Cuffless.Learning;
using static Cuffless.Tests.Learning.Examples;
using static Cuffless.Tests.Papers.ComplexityTests;

namespace Cuffless.Tests.Papers;

/// <summary>Expected values are SciPy's and scikit-learn's; reference.py prints them.</summary>
public class StatisticsTests
{
    [Fact]
    public void Error_distributions_match_SciPys_fits()
    {
        double[] errors = [.. Noise.Select((x, n) => (20 * x * x) + (10 * Noise[(n + 255) % 256]) - 15)];
        ErrorDistribution logistic = ErrorDistribution.Logistic(errors), pareto = ErrorDistribution.Pareto(errors);
        AssertClose([-3.79081, 3.828083], [logistic.Location, logistic.Scale], 1e-3);
        AssertClose([-0.638214, -14.647527, 17.968487], [pareto.Shape!.Value, pareto.Location, pareto.Scale], 1e-3);
    }

    [Theory]
    [InlineData(-14.98, 19.06, -0.49)]
    [InlineData(-6.85, 5.04, null)]
    public void Draws_from_the_papers_distributions_give_back_their_family_and_parameters(
        double location, double scale, double? shape)
    {
        var (truth, random) = (new ErrorDistribution(location, scale, shape), new SeededRandom(3));
        var found = ErrorDistribution.Best([
            .. Enumerable.Range(0, 5000).Select(_ => truth.Quantile(random.NextDouble())),
        ]);
        AssertClose([location, scale, 10 * shape ?? 99], [found.Location, found.Scale, 10 * found.Shape ?? 99], 0.6);
    }

    [Fact]
    public void Equal_errors_give_a_distribution_that_draws_that_error() =>
        Assert.Equal(4, ErrorDistribution.Best([4, 4, 4]).Quantile(0.9), 1e-3);

    [Fact]
    public void Anova_matches_SciPy()
    {
        var (f, p) = Anova.Of([
            Noise[..20],
            [.. Noise[20..50].Select(x => x + 0.1)],
            [],
            [.. Noise[50..60].Select(x => x + 0.3)],
        ]);
        AssertClose([1.801202, 0.17437], [f, p], 1e-6);
    }

    [Fact]
    public void The_seventeen_measures_match_scikit_learn()
    {
        int[] actual = [.. Noise[..80].Select(x => x < 0.25 ? 0 : x < 0.55 ? 1 : 2)];
        var scores = Noise[1..241]
            .Chunk(3)
            .Select((row, i) => row.Select((x, c) => x + (c == actual[i] ? 0.4 : 0)).ToArray());
        double[] expected =
        [
            73.75, 0.599045, 0.853883, 0.925138, 0.739697, 0.604504, 0.747617, 0.7375, 78.748346, 80.863491, 0.376282,
            0.608913, 0.6008, 0.7375, 29.748753, 0.371859, 59.242442,
        ];
        double[][] shares = [.. scores.Select(row => Array.ConvertAll(row, x => x / row.Sum()))];
        AssertClose(expected, SweepMeasures.Of(actual, shares, [10, 20, 30]), 1e-6);
    }

    [Fact]
    public void The_measures_are_numbers_when_only_one_class_occurs() =>
        Assert.All(
            SweepMeasures.Of(
                [1, 1],
                [
                    [0, 1, 0],
                    [0, 1, 0],
                ],
                [0, 5, 0]),
            value => Assert.True(double.IsFinite(value)));
}
