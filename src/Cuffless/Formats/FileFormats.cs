using Cuffless.Formats.Text;
using Cuffless.Formats.Wfdb;

namespace Cuffless.Formats;

/// <summary>Finds the format of a file.</summary>
internal static class FileFormats
{
    public static Source Open(string path, RecordingOptions options)
    {
        if (WfdbSource.HeaderOf(path) is { } header)
            return new WfdbSource(header);
        using var stream = InputFile.Open(path);
        var source = Open(stream, path, options);
        source.Files.Add(path);
        return source;
    }

    public static Source Open(Stream stream, string name, RecordingOptions options) =>
        PlainSignals.Read(stream, name, options.Rate);

    public static IReadOnlyList<string> Expand(string path) => [path];
}
