using System.CommandLine;
using Cuffless.Cli.Shell;

namespace Cuffless.Cli.Commands;

internal static class EstimateCommand
{
    public static Command Create(Terminal terminal) => new("estimate") { Hidden = true };
}
