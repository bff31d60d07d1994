using System.Diagnostics;

namespace Cuffless.Benchmarks;

/// <summary>Runs the tool in a process of its own, so that its memory can be told apart.</summary>
internal static class ToolProcess
{
    public static (double Seconds, double Megabytes) Run(params string[] arguments)
    {
        var tool = Path.Combine(AppContext.BaseDirectory, "cuffless.dll");
        var start = new ProcessStartInfo("dotnet", [tool, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var (started, peak) = (Stopwatch.GetTimestamp(), 0L);
        using var process = Process.Start(start)!;
        process.BeginOutputReadLine();
        var messages = process.StandardError.ReadToEndAsync();

        // The peak can be read only while the process lives.
        while (!process.WaitForExit(50))
        {
            process.Refresh();
            try
            {
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                break;
            }
        }

        return process.ExitCode == 0
            ? (Stopwatch.GetElapsedTime(started).TotalSeconds, peak / 1e6)
            : throw new InvalidOperationException(messages.Result);
    }
}
