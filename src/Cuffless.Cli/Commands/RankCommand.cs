using System.CommandLine;
using Cuffless.Cli.Shell;

namespace Cuffless.Cli.Commands;

internal static class RankCommand
{
    public static Command Create(Terminal terminal) => new("rank") { Hidden = true };
}
