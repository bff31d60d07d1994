using Cuffless.Cli;
using Cuffless.Cli.Shell;

return Tool.Run(args, Terminal.OfProcess());
