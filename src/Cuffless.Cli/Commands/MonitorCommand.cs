using System.CommandLine;
using Cuffless.Cli.Shell;

namespace Cuffless.Cli.Commands;

internal static class MonitorCommand
{
    public static Command Create(Terminal terminal) => new("monitor") { Hidden = true };
}
