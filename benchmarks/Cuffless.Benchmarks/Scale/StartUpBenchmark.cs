using static Cuffless.Benchmarks.Scale.InstalledTool;

namespace Cuffless.Benchmarks.Scale;

internal sealed class StartUpBenchmark : IBenchmark
{
    private const int Rounds = 31;

    public string Name => "start-up";

    public string Summary => "The installed tool on a one-minute record, start to exit, beside an empty .NET program";

    public void Run(Bench bench)
    {
        var (tool, empty) = (Find(bench), BuildEmptyProgram(bench));
        string[] records = [bench.Scratch("minute.hea"), bench.Scratch("minute.edf"), bench.Scratch("minute.csv")];
        Array.ForEach(records, record => Seconds(tool, "simulate", "--seconds", "60", "--output", record));
        (string Name, string[] Arguments)[] runs =
        [
            ("WFDB", ["estimate", records[0]]), ("EDF", ["estimate", records[1]]), ("CSV", ["estimate", records[2]]),
            ("CSV, with a cuff reading", ["estimate", records[2], "--cuff", "128/82@0"]),
            ("CSV, --threads 1", ["estimate", records[2], "--threads", "1"]),
        ];
        var seconds = Medians(
            Rounds, [() => Seconds(empty), .. runs.Select(run => (Func<double>)(() => Seconds(tool, run.Arguments)))]);

        Console.WriteLine($"| Median of {Rounds} | ms | Times the empty program (at most 5) |\n|---|---|---|");
        foreach (var (name, time) in runs.Select(run => run.Name).Prepend("Empty program").Zip(seconds))
            Console.WriteLine($"| {name} | {1000 * time:F0} | {time / seconds[0]:F1} |");
    }

    private static string BuildEmptyProgram(Bench bench)
    {
        var folder = Directory.CreateDirectory(bench.Scratch("empty")).FullName;
        File.WriteAllText(Path.Combine(folder, "Program.cs"), "return;");
        File.WriteAllText(Path.Combine(folder, "empty.csproj"), """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework></PropertyGroup>
            </Project>
            """);
        Seconds("dotnet", "build", folder, "-c", "Release", "-o", bench.Scratch("built"), "--disable-build-servers");
        return Path.Combine(bench.Scratch("built"), "empty");
    }
}
