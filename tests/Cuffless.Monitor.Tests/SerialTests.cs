using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Cuffless.Monitor.Tests;

public class SerialTests
{
    public SerialTests() => Assert.SkipUnless(
        OperatingSystem.IsLinux() && File.Exists("/dev/ptmx"), "Needs Linux's pseudo-terminals.");

    [Fact]
    public void A_port_gives_the_rows_of_estimate_though_it_is_opened_in_the_middle_of_a_line()
    {
        using var board = new PseudoTerminal();
        using var tool = new ToolProcess("monitor", board.Port, "--no-web", "--ecg", "1", "--ppg", "2");
        var text = Exercise.Text(Exercise.Lines(20, 65), "\r\n");
        board.AwaitListener();
        board.Send("00,0.31\r\n" + text);
        Wait.Until(() => tool.Out.Count == 5);

        var expected = ToolRun.WithInput(text, "estimate", "-", "--ecg", "1", "--ppg", "2").Succeeded().Out;
        Assert.Equal(0, tool.Terminate());
        Assert.Equal(Exercise.Rows(expected)[..5], Exercise.Rows(Exercise.Text(tool.Out))[..5]);
        Assert.Equal(6, tool.Out.Count);
    }

    [Fact]
    public void A_board_that_is_unplugged_and_comes_back_leaves_a_gap()
    {
        using var scratch = new Scratch();
        var lines = Exercise.Cells.Select(cells => $"{cells[1]},{cells[2]}").ToArray();
        using var first = new PseudoTerminal();
        File.CreateSymbolicLink(scratch["board"], first.Port);
        using var tool = new ToolProcess("monitor", scratch["board"], "--no-web", "--rate", "125");
        first.AwaitListener();
        first.Send(Exercise.Text(["ecg,ppg", .. lines[..(24 * 125)]]));
        Wait.Until(() => tool.Out.Count == 3);

        // The link goes first, since the system may give the old port's name to another program.
        File.Delete(scratch["board"]);
        first.Dispose();
        Wait.Until(() => tool.Error.Any(line => line.Contains("has gone")));
        Thread.Sleep(Streams.LiveStream.Stall);
        using var second = new PseudoTerminal();
        File.CreateSymbolicLink(scratch["board"], second.Port);
        second.AwaitListener();
        second.Send(Exercise.Text(["ecg,ppg", .. lines[..(45 * 125)]]));
        Wait.Until(() => tool.Out.Count >= 7);

        var rows = ToolRun.ParseCsv(Exercise.Text(tool.Out));
        Assert.Contains("missing samples", rows[2]["reason"]);
        Assert.Equal("good", rows[5]["quality"]);
    }

    /// <summary>The board's end of a serial line.</summary>
    private sealed class PseudoTerminal : IDisposable
    {
        private const int ReadWriteNoControlCloseOnExec = 0x2 | 0x100 | 0x80000;
        private const int LocalFlagsAt = 12;
        private const int EchoFlag = 8;

        private readonly int _descriptor = posix_openpt(ReadWriteNoControlCloseOnExec);
        private readonly FileStream _master;

        public PseudoTerminal()
        {
            var name = new byte[64];
            Assert.True(
                _descriptor >= 0 && unlockpt(_descriptor) == 0 && ptsname_r(_descriptor, name, name.Length) == 0);
            _master =
                new FileStream(new SafeFileHandle(_descriptor, ownsHandle: true), FileAccess.Write, bufferSize: 0);
            Port = Encoding.ASCII.GetString(name).TrimEnd('\0');
        }

        public string Port { get; }

        /// <summary>Whoever opens the line as a serial port turns its echo off.</summary>
        public void AwaitListener()
        {
            var settings = new byte[256];
            Wait.Until(() => tcgetattr(_descriptor, settings) == 0
                && (BitConverter.ToInt32(settings, LocalFlagsAt) & EchoFlag) == 0);
        }

        public void Send(string text) =>
            Assert.True(Task.Run(() => _master.Write(Encoding.ASCII.GetBytes(text))).Wait(Wait.Patience),
                "Nothing reads the port.");

        public void Dispose() => _master.Dispose();

        [DllImport("libc")]
        private static extern int posix_openpt(int flags);

        [DllImport("libc")]
        private static extern int unlockpt(int descriptor);

        [DllImport("libc")]
        private static extern int ptsname_r(int descriptor, [Out] byte[] name, nint length);

        [DllImport("libc")]
        private static extern int tcgetattr(int descriptor, [Out] byte[] settings);
    }
}
