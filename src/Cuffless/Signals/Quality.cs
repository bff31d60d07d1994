namespace Cuffless;

/// <summary>How far the signals of a beat or a window can be trusted.</summary>
public enum Quality
{
    /// <summary>Nothing is wrong with them.</summary>
    Good,

    /// <summary>They can be used, with the reservation that the reason names.</summary>
    Fair,

    /// <summary>They give no pressure.</summary>
    Unusable,
}
