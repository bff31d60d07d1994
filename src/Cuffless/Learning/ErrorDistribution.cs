using Cuffless.Learning.Linear;

namespace Cuffless.Learning;

/// <summary>A generalised Pareto or logistic distribution, fitted to errors by maximum likelihood.</summary>
/// <param name="Location">The Pareto's lower end, or the logistic's centre.</param>
/// <param name="Scale">Sigma.</param>
/// <param name="Shape">The Pareto's k; null for the logistic.</param>
internal readonly record struct ErrorDistribution(double Location, double Scale, double? Shape)
{
    private const double LeastScale = 1e-6;

    /// <summary>Whichever family has the lower Bayesian information criterion.</summary>
    public static ErrorDistribution Best(double[] errors)
    {
        ErrorDistribution logistic = Logistic(errors), pareto = Pareto(errors);
        return pareto.LogLikelihood(errors) - (Math.Log(errors.Length) / 2) > logistic.LogLikelihood(errors)
            ? pareto
            : logistic;
    }

    public static ErrorDistribution Logistic(double[] errors)
    {
        var (mean, spread) = (errors.Average(), Math.Max(errors.Max() - errors.Min(), LeastScale) / 10);
        return Maximise(
            errors, point => new(mean + (spread * point[0]), LeastScale + (spread * Math.Exp(point[1])), null));
    }

    /// <summary>
    /// The lower end is the least error. The shape stays above -1, below which the likelihood has no top.
    /// </summary>
    public static ErrorDistribution Pareto(double[] errors)
    {
        var (least, spread) = (errors.Min(), Math.Max(errors.Average() - errors.Min(), LeastScale));
        return Maximise(
            errors, point => new(least, LeastScale + (spread * Math.Exp(point[1])), Math.Exp(point[0]) - 1));
    }

    /// <summary>The value below which the given share lies, for a share between 0 and 1.</summary>
    public double Quantile(double share) => Location + (Scale * Shape switch
    {
        null => Math.Log(share / (1 - share)),
        > -1e-9 and < 1e-9 => -Math.Log(1 - share),
        { } k => (Math.Pow(1 - share, -k) - 1) / k,
    });

    private double LogLikelihood(double[] errors)
    {
        var sum = -errors.Length * Math.Log(Scale);
        foreach (var error in errors)
        {
            var z = (error - Location) / Scale;
            sum -= Shape switch
            {
                null => Math.Abs(z) + (2 * Math.Log(1 + Math.Exp(-Math.Abs(z)))),
                > -1e-9 and < 1e-9 => z,
                { } k => 1 + (k * z) > 0 ? (1 + (1 / k)) * Math.Log(1 + (k * z)) : double.PositiveInfinity,
            };
        }

        return sum;
    }

    private static ErrorDistribution Maximise(double[] errors, Func<double[], ErrorDistribution> at)
    {
        const double Step = 1e-5;
        double Loss(double x, double y) => -at([x, y]).LogLikelihood(errors) / errors.Length;
        var best = new double[2];
        var optimiser = new Bfgs((point, gradient) =>
        {
            var (x, y) = (point[0], point[1]);
            gradient[0] = (Loss(x + Step, y) - Loss(x - Step, y)) / (2 * Step);
            gradient[1] = (Loss(x, y + Step) - Loss(x, y - Step)) / (2 * Step);
            return double.IsFinite(gradient[0] + gradient[1]) ? Loss(x, y) : double.PositiveInfinity;
        }, best);
        for (var steps = 0; steps < 200 && optimiser.Step();)
            steps++;
        return at(best);
    }
}
