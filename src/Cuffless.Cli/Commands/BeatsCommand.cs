using System.CommandLine;
using Cuffless.Cli.Shell;

namespace Cuffless.Cli.Commands;

internal static class BeatsCommand
{
    public static Command Create(Terminal terminal) => new("beats") { Hidden = true };
}
