namespace Cuffless;

/// <summary>Sex as the training data records it.</summary>
public enum Sex
{
    /// <summary>Female.</summary>
    Female,

    /// <summary>Male.</summary>
    Male,
}

/// <summary>What is known about the person who was recorded. Any part may be unknown.</summary>
public sealed record Person
{
    /// <summary>A person of whom nothing is known.</summary>
    public static Person Unknown { get; } = new();

    /// <summary>Age in years.</summary>
    public double? Age { get; init; }

    /// <summary>Sex.</summary>
    public Sex? Sex { get; init; }

    /// <summary>Height in centimetres.</summary>
    public double? HeightCm { get; init; }

    /// <summary>Weight in kilograms.</summary>
    public double? WeightKg { get; init; }
}
