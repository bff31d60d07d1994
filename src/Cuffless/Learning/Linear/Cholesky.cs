using System.Numerics.Tensors;

namespace Cuffless.Learning.Linear;

/// <summary>The factor L of a symmetric positive definite matrix L L'.</summary>
internal sealed class Cholesky(int size)
{
    private readonly double[] _lower = new double[size * size];

    /// <summary>Factors the lower triangle of a matrix plus a ridge on its diagonal. False where that fails.</summary>
    public bool TryFactor(ReadOnlySpan<double> matrix, double ridge)
    {
        for (var i = 0; i < size; i++)
        {
            var row = Row(i);
            for (var j = 0; j < i; j++)
                row[j] = (matrix[(i * size) + j] - TensorPrimitives.Dot<double>(row[..j], Row(j)[..j])) / Row(j)[j];
            var pivot = matrix[(i * size) + i] + ridge - TensorPrimitives.SumOfSquares<double>(row[..i]);
            if (!(pivot > 0))
                return false;
            row[i] = Math.Sqrt(pivot);
        }

        return true;
    }

    /// <summary>Factors with the given ridge, or with the least larger one that rounding allows.</summary>
    public Cholesky Factor(ReadOnlySpan<double> matrix, double ridge)
    {
        while (!TryFactor(matrix, ridge))
            ridge = double.IsFinite(ridge) ? Math.Max(ridge * 10, 1e-10) : throw new ArithmeticException("Overflow.");
        return this;
    }

    public double[] Solve(ReadOnlySpan<double> right)
    {
        var x = right.ToArray();
        for (var i = 0; i < size; i++)
            x[i] = (x[i] - TensorPrimitives.Dot<double>(Row(i)[..i], x.AsSpan(0, i))) / Row(i)[i];
        for (var i = size - 1; i >= 0; i--)
        {
            x[i] /= Row(i)[i];
            TensorPrimitives.MultiplyAdd(Row(i)[..i], -x[i], x.AsSpan(0, i), x.AsSpan(0, i));
        }

        return x;
    }

    private Span<double> Row(int row) => _lower.AsSpan(row * size, size);
}
