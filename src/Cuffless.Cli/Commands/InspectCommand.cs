using System.CommandLine;
using Cuffless.Cli.Shell;

namespace Cuffless.Cli.Commands;

internal static class InspectCommand
{
    public static Command Create(Terminal terminal) => new("inspect") { Hidden = true };
}
