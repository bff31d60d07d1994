using System.Diagnostics;

namespace Cuffless.Benchmarks.Monitor;

/// <summary>The tool's monitor in a process of its own, on a free port of loopback.</summary>
internal sealed class MonitorProcess : IDisposable
{
    private int _rows = -1;

    public MonitorProcess(params string[] arguments)
    {
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var tool = Path.Combine(AppContext.BaseDirectory, "cuffless.dll");
        Process = Process.Start(new ProcessStartInfo(host, [tool, "monitor", "--port", "0", .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        Process.OutputDataReceived += (_, _) => Interlocked.Increment(ref _rows);
        Process.BeginOutputReadLine();
        var note = Process.StandardError.ReadLine() ?? "";
        Address = new Uri(Array.Find(note.Split(' '), word => word.StartsWith("http://", StringComparison.Ordinal))
            ?? throw new InvalidOperationException(note));
        _ = Process.StandardError.ReadToEndAsync();
    }

    public Process Process { get; }

    public Uri Address { get; }

    /// <summary>How many rows it has printed.</summary>
    public int Rows => Volatile.Read(ref _rows);

    public double Megabytes
    {
        get
        {
            Process.Refresh();
            return Process.WorkingSet64 / 1e6;
        }
    }

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
    }
}
