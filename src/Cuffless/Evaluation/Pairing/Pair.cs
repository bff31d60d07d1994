namespace Cuffless.Evaluation.Pairing;

/// <summary>What one method, and each baseline, said about one slot in one repeat.</summary>
internal sealed record Pair(Slot Slot, Estimate Estimate, IReadOnlyList<Guess> Baselines)
{
    /// <summary>Counted from 1.</summary>
    public int Repeat { get; init; } = 1;

    /// <summary>Counted from 1; null where the study has no folds.</summary>
    public int? Fold { get; init; }

    /// <summary>Whether another method refused this slot, so that no method is scored on it.</summary>
    public bool RefusedByAnother { get; init; }

    public bool Answered => Estimate.Quality != Quality.Unusable;

    public bool Scored => Answered && !RefusedByAnother;

    public double Estimated(int part) => Estimate.Pressure!.Value[part];

    public double Error(int part) => Estimated(part) - Slot.Reference[part];
}
