using Cuffless.Benchmarks;

var benchmarks = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
    .ToDictionary(benchmark => benchmark.Name);

if (args.Length == 0 || !args.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine("Name one or more benchmarks:");
    foreach (var benchmark in benchmarks.Values.OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal))
        Console.Error.WriteLine($"  {benchmark.Name,-14} {benchmark.Summary}");
    return 2;
}

using var bench = new Bench();
foreach (var name in args)
{
    Console.WriteLine($"\n## {name}\n");
    benchmarks[name].Run(bench);
}

return 0;
