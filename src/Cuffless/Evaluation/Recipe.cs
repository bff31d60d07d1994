using System.Security.Cryptography;
using System.Text;

namespace Cuffless.Evaluation;

/// <summary>
/// What it takes to repeat a study, besides the version: the command, the seed and each input's SHA-256.
/// </summary>
internal sealed record Recipe(string Command, int Seed, IReadOnlyList<(string Path, string Sha256)> Inputs)
{
    /// <summary>The inputs as <c>sha256sum --check</c> reads them.</summary>
    public string Checksums =>
        string.Concat(Inputs.Select(input => $"{input.Sha256}  {input.Path.ReplaceLineEndings(" ")}\n"));

    /// <summary>One hash of all the inputs' contents, wherever they are kept.</summary>
    public string DataHash => Convert.ToHexStringLower(
        SHA256.HashData(Encoding.ASCII.GetBytes(string.Concat(Inputs.Select(input => input.Sha256 + "\n")))));

    /// <summary>Pipes cannot be read again, and get no hash.</summary>
    public static Recipe Of(IEnumerable<string> arguments, int seed, IEnumerable<string> files) => new(
        string.Join(' ', arguments.Select(Quoted).Prepend("cuffless")),
        seed,
        [.. files.Distinct().Where(path => new FileInfo(path) is { Exists: true, Length: > 0 }).Select(path =>
        {
            using var stream = File.OpenRead(path);
            return (path, Convert.ToHexStringLower(SHA256.HashData(stream)));
        })]);

    /// <summary>The command is there to be pasted into a shell, where a file's name must stay a name.</summary>
    private static string Quoted(string argument) =>
        argument is not "" && argument.All(c => char.IsAsciiLetterOrDigit(c) || "-_./=:+,@".Contains(c))
            ? argument
            : $"'{argument.Replace("'", @"'\''")}'";
}
