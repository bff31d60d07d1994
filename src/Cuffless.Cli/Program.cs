using Cuffless.Cli;
using Cuffless.Cli.Shell;

HeadStart.BeginFor(args);
return Tool.Run(args, Terminal.OfProcess());
