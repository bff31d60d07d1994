namespace Cuffless.Learning;

/// <summary>How a support vector machine measures the likeness of two rows, x and y.</summary>
public enum Kernel
{
    /// <summary>exp(-gamma |x - y|²), also called the radial basis function.</summary>
    Gaussian,

    /// <summary>x·y.</summary>
    Linear,

    /// <summary>(gamma x·y + 1) to the power of the degree.</summary>
    Polynomial,

    /// <summary>tanh(gamma x·y).</summary>
    Sigmoid,
}
