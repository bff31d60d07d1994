using System.CommandLine;
using Cuffless.Cli.Shell;

namespace Cuffless.Cli.Commands;

internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal) => new("evaluate") { Hidden = true };
}
