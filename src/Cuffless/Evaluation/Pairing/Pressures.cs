namespace Cuffless.Evaluation.Pairing;

/// <summary>The three parts of a pressure, numbered as its indexer numbers them.</summary>
internal static class Pressures
{
    public static IReadOnlyList<string> Names { get; } = ["SBP", "DBP", "MAP"];
}
