namespace Cuffless;

/// <summary>
/// A file or value that cannot be used. The message is one line that names the file, the place, the cause and the cure.
/// </summary>
public sealed class InputException : Exception
{
    /// <summary>Reports a fault with a finished message.</summary>
    public InputException(string message, Exception? cause = null)
        : base(message.ReplaceLineEndings(" "), cause)
    {
    }

    /// <summary>A fault of a file as a whole.</summary>
    internal static InputException In(string file, string cause, string cure) => new($"{file}: {cause}. {cure}.");

    /// <summary>A fault at one line of a file, counted from 1.</summary>
    internal static InputException At(string file, long line, string cause, string cure) =>
        In(FormattableString.Invariant($"{file}, line {line}"), cause, cure);
}
