using System.CommandLine;
using Cuffless.Cli.Shell;

namespace Cuffless.Cli.Commands;

internal static class TrainCommand
{
    public static Command Create(Terminal terminal) => new("train") { Hidden = true };
}
