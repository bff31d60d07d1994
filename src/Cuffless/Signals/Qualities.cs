namespace Cuffless.Signals;

internal static class Qualities
{
    /// <summary>The name in tables.</summary>
    public static string Label(this Quality quality) =>
        quality switch { Quality.Good => "good", Quality.Fair => "fair", _ => "unusable" };
}
