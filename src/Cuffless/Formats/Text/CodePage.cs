using System.Buffers;
using System.Text;
using System.Text.Unicode;
using UtfUnknown;

namespace Cuffless.Formats.Text;

/// <summary>Turns a file's bytes into text: as UTF-8 where they are valid, and else in a legacy code page.</summary>
internal sealed class CodePage
{
    private const int Western = 1252;
    private const int FewestLetters = 20;
    private const float LeastConfidence = 0.5f;

    private readonly List<byte> _evidence = [];
    private Encoding? _legacy;

    /// <summary>The code page that had to be used; null while all was UTF-8.</summary>
    public string? Name => _legacy?.WebName is { } name and not "utf-8" ? name : null;

    /// <summary>Shows a line in advance, since a single name is too little to tell a code page by.</summary>
    public void Learn(ReadOnlySpan<byte> line)
    {
        if (_legacy is null && !Utf8.IsValid(line))
            _evidence.AddRange([.. line, (byte)'\n']);
    }

    /// <summary>Where the code page cannot be told, the letters in doubt become U+FFFD.</summary>
    public string Decode(ReadOnlySpan<byte> line)
    {
        if (Utf8.IsValid(line))
            return Encoding.UTF8.GetString(line);
        Learn(line);
        _legacy ??= Detect([.. _evidence]);
        if (_legacy.CodePage != Western)
            return _legacy.GetString(line);

        // A UTF-8 file that was edited on another system has both kinds of accent.
        var text = new StringBuilder();
        for (int length; !line.IsEmpty; line = line[length..])
        {
            var isUtf8 = Rune.DecodeFromUtf8(line, out var letter, out length) == OperationStatus.Done;
            text.Append(isUtf8 ? letter.ToString() : _legacy.GetString(line[..length]));
        }

        return text.ToString();
    }

    private static Encoding Detect(byte[] text)
    {
        // Western text has its accents among plain letters; other scripts have whole words beyond ASCII.
        var run = 0;
        return text.All(value => (run = value < 0x80 ? 0 : run + 1) <= 2)
            ? CodePagesEncodingProvider.Instance.GetEncoding(Western)!
            : text.Where(value => value >= 0x80).Distinct().Count() < FewestLetters ? Encoding.UTF8
            : DetectOtherScript(text);
    }

    private static Encoding DetectOtherScript(byte[] text) =>
        CharsetDetector.DetectFromBytes(text).Detected is { Confidence: >= LeastConfidence, Encoding: { } encoding }
            ? encoding : Encoding.UTF8;
}
