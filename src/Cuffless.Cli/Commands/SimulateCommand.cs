using System.CommandLine;
using Cuffless.Cli.Shell;

namespace Cuffless.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal) => new("simulate") { Hidden = true };
}
