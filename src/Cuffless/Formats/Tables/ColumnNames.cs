namespace Cuffless.Formats.Tables;

/// <summary>Column names as people type them.</summary>
internal static class ColumnNames
{
    /// <summary>Only the letters and digits, in lower case: <c>Height (cm)</c> and <c>height_cm</c> are the same.</summary>
    public static string Normalise(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
