namespace Cuffless.Features;

/// <summary>A named number that describes a window or a beat. The unit is empty for a ratio.</summary>
internal readonly record struct Feature(string Name, string Unit = "");
