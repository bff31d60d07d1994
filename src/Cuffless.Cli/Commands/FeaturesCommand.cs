using System.CommandLine;
using Cuffless.Cli.Shell;

namespace Cuffless.Cli.Commands;

internal static class FeaturesCommand
{
    public static Command Create(Terminal terminal) => new("features") { Hidden = true };
}
