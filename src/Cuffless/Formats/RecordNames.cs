namespace Cuffless.Formats;

/// <summary>What a record is called in tables.</summary>
internal static class RecordNames
{
    /// <summary>The file's name without its extension.</summary>
    public static string Of(string path) => WithoutExtension(Path.GetFileName(path));

    /// <summary>Drops <c>.csv</c>, <c>.csv.gz</c> and the like, but keeps the end of a name such as <c>run.2</c>.</summary>
    public static string WithoutExtension(string path)
    {
        if (path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase))
            path = path[..^3];
        var extension = Path.GetExtension(path.AsSpan());
        return extension.Length is > 1 and <= 8 && char.IsAsciiLetter(extension[1])
            && extension.Length < Path.GetFileName(path.AsSpan()).Length ? path[..^extension.Length] : path;
    }
}
