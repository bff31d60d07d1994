using System.Diagnostics;
using static System.FormattableString;

namespace Cuffless.Tests.Batch;

/// <summary>
/// Twelve simulated records. Four subjects take turns, so that their cuff readings cross every cut between parts.
/// </summary>
internal sealed class Database : IDisposable
{
    public const int Records = 12;

    private readonly Scratch _scratch = new();
    private readonly string _folder;

    public Database(string folder = "data", string extension = ".hea")
    {
        _folder = Directory.CreateDirectory(_scratch[folder]).FullName;
        List<string> rows = ["record,subject,age,sex"];
        for (var i = 0; i < Records; i++)
        {
            ToolRun.Of(
                "simulate", "-o", this[$"r{i}{extension}"], "--seconds", "34", "--seed", $"{i}",
                "--heart-rate", $"{60 + (3 * i)}", "--rise", $"{5 * i}").Succeeded();
            rows.Add(Invariant($"r{i}{extension},\"={i % 4}, \"\"x\"\"\",{30 + (9 * (i % 4))},{"fm"[i % 2]}"));
        }

        File.WriteAllLines(Manifest, rows);
        File.WriteAllLines(
            Cuffs, ["record,start_s,sbp,dbp", "r0,0,150,95", "r1,5,100,60", "r4,10,141,90", "r6,30,170,99"]);
    }

    public string Manifest => this["manifest.csv"];

    public string Cuffs => this["cuffs.csv"];

    public string this[string name] => Path.Combine(_folder, name);

    /// <summary>Runs another program to its end, and gives what it printed.</summary>
    public static string Call(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        var answer = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return answer.Trim();
    }

    public static void WaitUntil(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(100))
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(3), "The other process seems to hang.");
    }

    public string[] Arguments(string command, string output, params string[] more) =>
    [
        command, "--manifest", Manifest, "--output", this[output],
        .. command == "estimate" ? new[] { "--cuffs", Cuffs } : [], .. more,
    ];

    public ToolRun Run(string command, string output, params string[] more) =>
        ToolRun.Of(Arguments(command, output, more));

    /// <summary>
    /// Makes a process hang at this record, which becomes a pipe that nobody writes. Gives the undoing.
    /// </summary>
    public Action Block(string record)
    {
        File.Move(this[record], this["aside"]);
        Call("mkfifo", this[record]);
        return () => File.Move(this["aside"], this[record], overwrite: true);
    }

    /// <summary>When each of an output's finished parts was written.</summary>
    public Dictionary<string, DateTime> Receipts(string output) => !Directory.Exists(this[output + ".parts"]) ? []
        : Directory.GetFiles(this[output + ".parts"], "*.receipt").ToDictionary(file => file, File.GetLastWriteTimeUtc);

    public void AssertSame(string expected, string actual) =>
        Assert.Equal(File.ReadAllBytes(this[expected]), File.ReadAllBytes(this[actual]));

    public void Dispose() => _scratch.Dispose();
}
