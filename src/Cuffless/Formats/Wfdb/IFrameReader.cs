namespace Cuffless.Formats.Wfdb;

/// <summary>Gives the stored values of one signal file, frame after frame.</summary>
internal interface IFrameReader : IDisposable
{
    /// <summary>The next frames, fewer at the end of the file. They are valid until the next call.</summary>
    ReadOnlySpan<int> Read(int frames);
}
