namespace Cuffless.Benchmarks;

/// <summary>One measurement, printed as Markdown. Every class that implements this can be run by its name.</summary>
internal interface IBenchmark
{
    string Name { get; }

    string Summary { get; }

    void Run(Bench bench);
}
