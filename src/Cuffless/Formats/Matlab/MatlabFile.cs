namespace Cuffless.Formats.Matlab;

/// <summary>
/// Fills <paramref name="samples"/> from one channel of a matrix, starting at sample <paramref name="start"/>.
/// </summary>
internal delegate void MatrixReader(int channel, long start, Span<double> samples);

/// <summary>A real matrix. Its samples run along the longer side, and its channels along the shorter.</summary>
internal sealed record Matrix(string Name, long Rows, long Columns, Func<Opening, MatrixReader> Open)
{
    public long Channels => Math.Min(Rows, Columns);

    public long Length => Math.Max(Rows, Columns);
}

/// <summary>What both versions of the format come down to: matrices, and cell arrays whose cells are records.</summary>
internal sealed class MatlabFile
{
    public const int MostDepth = 8;

    public const int MostArrays = 1 << 20;

    /// <summary>The variables, and the fields of structures as <c>name.field</c>.</summary>
    public List<Matrix> Matrices { get; } = [];

    /// <summary>For each cell, a way to its matrix; it gives null where the cell holds something else.</summary>
    public List<Func<Matrix?>> Cells { get; } = [];
}
