using System.Globalization;
using Cuffless.Learning.Kernels;
using Cuffless.Learning.Networks;

namespace Cuffless.Learning;

/// <summary>Applies typed settings to the built-in learners.</summary>
internal static class LearnerSettings
{
    private const int MostTrees = 10_000;
    private const double Largest = 1e6;

    public static ILearner With(this ILearner learner, Settings typed) => learner switch
    {
        Ridge ridge => ridge with { Penalty = typed.Number("penalty", 0, 1e12) ?? ridge.Penalty },
        Lasso lasso => lasso with
        {
            Penalty = typed.Number("penalty", 0, Largest) ?? lasso.Penalty,
            Folds = typed.InnerFolds() ?? lasso.Folds,
        },
        LogisticRegression logistic => logistic with
        {
            Penalty = typed.Number("penalty", 0, Largest) ?? logistic.Penalty,
            MaxIterations = typed.MaxIterations() ?? logistic.MaxIterations,
        },
        NearestNeighbours neighbours => neighbours with
        {
            Count = typed.Integer("neighbours", 1, Neighbours.Neighbourhood.MostNeighbours) ?? neighbours.Count,
            WeighByDistance = typed.Switch("by-distance") ?? neighbours.WeighByDistance,
            MaxRows = typed.MaxRows() ?? neighbours.MaxRows,
        },
        C45 tree => tree with
        {
            Confidence = typed.Number("confidence", 0.001, 0.5) ?? tree.Confidence,
            MinLeaf = typed.Integer("min-leaf", 1) ?? tree.MinLeaf,
        },
        RandomForest forest => forest with
        {
            Trees = typed.Integer("trees", 1, MostTrees) ?? forest.Trees,
            FeatureShare = typed.Number("feature-share", 0, 1) ?? forest.FeatureShare,
            MinLeaf = typed.Integer("min-leaf", 1) ?? forest.MinLeaf,
            MaxDepth = typed.Integer("max-depth", 1) ?? forest.MaxDepth,
        },
        AdaBoost boost => boost with
        {
            Trees = typed.Integer("trees", 1, MostTrees) ?? boost.Trees,
            MaxDepth = typed.Integer("max-depth", 1) ?? boost.MaxDepth,
            LearningRate = typed.Number("learning-rate", 0.0001, 1) ?? boost.LearningRate,
        },
        GradientBoosting boost => boost with
        {
            Trees = typed.Integer("trees", 1, MostTrees) ?? boost.Trees,
            MaxDepth = typed.Integer("max-depth", 1) ?? boost.MaxDepth,
            MinLeaf = typed.Integer("min-leaf", 1) ?? boost.MinLeaf,
            LearningRate = typed.Number("learning-rate", 0.0001, 1) ?? boost.LearningRate,
        },
        Bagging bagging => bagging with
        {
            Learner = (IClassificationLearner)bagging.Learner.With(typed),
            Members = typed.Integer("trees", 1, MostTrees) ?? bagging.Members,
        },
        Stacking stacking => stacking with { Folds = typed.InnerFolds() ?? stacking.Folds },
        SupportVectorRegression machine => machine with
        {
            Kernel = typed.Kernel() ?? machine.Kernel,
            Cost = typed.Number("cost", 1e-6, Largest) ?? machine.Cost,
            Gamma = typed.Number("gamma", 1e-6, 1000) ?? machine.Gamma,
            Epsilon = typed.Number("epsilon", 0, 10) ?? machine.Epsilon,
            Degree = typed.Integer("degree", 1, KernelFunction.HighestDegree) ?? machine.Degree,
            MaxRows = typed.MaxRows() ?? machine.MaxRows,
            MaxIterations = typed.MaxIterations() ?? machine.MaxIterations,
        },
        SupportVectorClassification machine => machine with
        {
            Kernel = typed.Kernel() ?? machine.Kernel,
            Cost = typed.Number("cost", 1e-6, Largest) ?? machine.Cost,
            Gamma = typed.Number("gamma", 1e-6, 1000) ?? machine.Gamma,
            Degree = typed.Integer("degree", 1, KernelFunction.HighestDegree) ?? machine.Degree,
            MaxRows = typed.MaxRows() ?? machine.MaxRows,
            MaxIterations = typed.MaxIterations() ?? machine.MaxIterations,
        },
        NeuralNetwork network => network with
        {
            Hidden = Hidden(typed) ?? network.Hidden,
            Training = typed.Choice<NetworkTraining>("training", "bayesian", "lm", "bfgs") ?? network.Training,
            MaxRows = typed.MaxRows() ?? network.MaxRows,
            MaxIterations = typed.MaxIterations() ?? network.MaxIterations,
        },

        // A typed setting holds for every candidate, which leaves fewer of them to compare.
        Tuning tuning => tuning with
        {
            Candidates = [.. tuning.Candidates.Select(candidate => candidate.With(typed)).Distinct()],
            Folds = typed.InnerFolds() ?? tuning.Folds,
            MaxRows = typed.Integer("tuning-rows", 10) ?? tuning.MaxRows,
        },
        _ => learner,
    };

    /// <summary>"rbf" is another name for the Gaussian kernel.</summary>
    public static Kernel? Kernel(this Settings typed) =>
        typed.Word("kernel", "gaussian", "rbf", "linear", "polynomial", "sigmoid") is { } word
            ? Enum.Parse<Kernel>(word == "rbf" ? "gaussian" : word, ignoreCase: true)
            : null;

    private static int? InnerFolds(this Settings typed) => typed.Integer("inner-folds", 2, 100);

    private static int? MaxRows(this Settings typed) => typed.Integer("max-rows", 10);

    private static int? MaxIterations(this Settings typed) => typed.Integer("max-iterations", 1);

    private static int[]? Hidden(Settings typed)
    {
        if (typed.Text("hidden") is not { } text)
            return null;
        var units = Array.ConvertAll(
            text.Split(','), part => int.TryParse(part, CultureInfo.InvariantCulture, out var n) ? n : 0);
        return Layers.Allows(units)
            ? units
            : throw typed.Wrong("hidden", "the units in each of up to four layers, such as 10 or 15,15");
    }
}
