using Cuffless.Formats.Edf;
using Cuffless.Formats.Text;
using Cuffless.Formats.Wfdb;

namespace Cuffless.Formats;

/// <summary>Finds the format of a file.</summary>
internal static class FileFormats
{
    public static Source Open(string path, Opening opening) =>
        WfdbSource.HeaderOf(path) is { } header ? new WfdbSource(header, opening) : Open(Input.Of(path, opening), opening);

    public static Source Open(Input input, Opening opening)
    {
        if (EdfHeader.Matches(input.Head))
            return new EdfSource(input, opening);
        using var stream = input.Open();
        return PlainSignals.Read(stream, input.Path, opening.Options.Rate);
    }

    public static IReadOnlyList<string> Expand(string path) => [path];
}
