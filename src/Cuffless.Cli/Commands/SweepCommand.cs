using System.CommandLine;
using Cuffless.Cli.Shell;

namespace Cuffless.Cli.Commands;

internal static class SweepCommand
{
    public static Command Create(Terminal terminal) => new("sweep") { Hidden = true };
}
