using System.CommandLine;
using System.CommandLine.Parsing;
using Cuffless.Cli.Shell;
using Cuffless.Estimation;
using Cuffless.Evaluation;
using Cuffless.Formats.Tables;
using Cuffless.Reports.Plots;
using Cuffless.Reports.Studies;
using static System.FormattableString;

namespace Cuffless.Cli.Commands;

internal sealed class EvaluateCommand(Terminal terminal)
{
    private const int MostListedFailures = 10;

    private readonly DataArguments _data = new(withReference: true);
    private readonly MethodArguments _methods = new(allowsSeveral: true);
    private readonly StudyArguments _study = new();

    private readonly Option<string> _output =
        new("--output", "-o") { Description = "The folder for the report", HelpName = "FOLDER", Required = true };

    private readonly Option<string?> _model =
        OptionValues.Option("--model", "FILE|bundled", "Score a trained model instead of training in folds");

    private readonly Option<string?> _estimates =
        OptionValues.Option("--estimates", "FILE", "Score any device's or program's estimates against --reference");

    public static Command Create(Terminal terminal)
    {
        var self = new EvaluateCommand(terminal);
        var command = new Command("evaluate", "Measure a method on people it has not seen, and write a report")
        {
            self._output, self._model, self._estimates,
        };
        self._methods.AddTo(command);
        self._study.AddTo(command);
        self._data.AddTo(command);
        command.SetAction(self.Run);
        return command;
    }

    private static IEnumerable<string> Given(ParseResult parsed) => parsed.CommandResult.Children.OfType<OptionResult>()
        .Where(result => !result.Implicit).Select(result => result.Option.Name);

    private static void Refuse(IEnumerable<string> options, string mode)
    {
        if (options.FirstOrDefault() is { } option)
            throw new UsageException($"{option} does not go with {mode}.");
    }

    /// <summary>The files that were read. Failures and doubts about them go into the study's log.</summary>
    private static IEnumerable<string> Account(StudyLog log, Data data, IReadOnlyList<ObservedRecord> records)
    {
        log.LeaveOut("records that could not be read", data.Failures.DistinctBy(failure => failure.Record).Count());
        log.Notes.AddRange(data.Failures.Select(failure => failure.Message)
            .Concat(records.Where(record => record.Warning is not null)
                .Select(record => $"{record.Record}: {record.Warning}."))
            .Take(MostListedFailures));
        if (data.Names.Except(data.Tables).Count() > 1 && records.All(r => r.Subject == r.Record))
            log.Warnings.Add(
                "Each recording counts as a subject of its own. If a person has several, list them in a --manifest.");
        return data.Tables.Concat(records.SelectMany(record => record.Files));
    }

    private int Run(ParseResult parsed)
    {
        var options = _study.Read(parsed, _data.Seed(parsed), _data.Threads(parsed));
        if (parsed.GetRequiredValue(_output) is var path && string.IsNullOrWhiteSpace(path))
            throw new UsageException("--output needs the name of a folder.");
        var folder = new ReportFolder(path);
        var (study, inputs, status) =
            parsed.GetValue(_estimates) is { } estimates ? Grade(parsed, estimates, options, folder)
            : parsed.GetValue(_model) is { } model ? Test(parsed, model, options, folder)
            : CrossValidate(parsed, options, folder);

        folder.Write(study, Recipe.Of(terminal.Arguments, options.Scoring.Seed, inputs));
        foreach (var warning in study.Log.Leaks.Concat(study.Log.Warnings).Append(Theme.FontWarning).OfType<string>())
            terminal.Warn(warning);
        foreach (var (what, count) in study.Log.LeftOut)
            terminal.Note(Invariant($"Left out: {what} ({count})."));
        for (var method = 0; method < study.Methods.Count; method++)
            terminal.Out.WriteLine(Terminal.Printable(study.VerdictOn(method)));
        terminal.Out.Flush();
        terminal.Note($"The report is {folder.Page}");
        return status;
    }

    private Finished Grade(ParseResult parsed, string estimates, StudyOptions options, ReportFolder folder)
    {
        string[] allowed = [_estimates.Name, _output.Name, "--reference", "--seed", "--threads"];
        Refuse(Given(parsed).Except(allowed).Except(_study.ForScoring.Select(option => option.Name)), _estimates.Name);
        if (_data.IsGiven(parsed))
            throw new UsageException("--estimates is scored without recordings.");
        var reference = _data.Reference(parsed) ?? throw new UsageException("--estimates needs --reference READINGS.");
        folder.Check([estimates, reference]);
        var study = Grading.Run(
            GradedTable.Read(estimates, options.Scoring.Scheme), Readings.Read(reference), options.Scoring);
        return new(study, [estimates, reference], ExitStatus.Done);
    }

    private Finished Test(ParseResult parsed, string path, StudyOptions options, ReportFolder folder)
    {
        string[] forTraining =
            ["--method", "--learner", "--trial", "--set", "--folds", "--test-share", "--repeats", "--interval-folds"];
        var refused = options.Split.Unit == SplitUnit.Subject ? forTraining : forTraining.Append("--split");
        Refuse(Given(parsed).Intersect(refused), "--model, which is trained already");
        folder.Check([path]);
        var data = _data.Read(parsed, terminal, folder.Files);
        var model = EstimatorArguments.LoadModel(path);
        var asked = _methods.Read(parsed, null);
        var records = data.Observe(model.Settings with
        {
            Signals = data.Use is not { } use ? model.Settings.Signals
                : model.Covers(use) ? use & model.Settings.Signals
                : throw new UsageException("The model was not trained on the signals that --use names."),
            WindowSeconds = Given(parsed).Contains("--window") ? asked.WindowSeconds : model.Settings.WindowSeconds,
            PerBeat = Given(parsed).Contains("--per") ? asked.PerBeat : model.Settings.PerBeat,
        });
        var study = Study.Test(model, records, options);
        return new(study, [path, .. Account(study.Log, data, records)], data.Status);
    }

    private Finished CrossValidate(ParseResult parsed, StudyOptions options, ReportFolder folder)
    {
        var (plan, methods) = (options.Split, _methods.ReadAll(parsed, _data.Use(parsed)));
        if (plan.Unit == SplitUnit.Beat && !methods.TrueForAll(settings => settings.PerBeat))
        {
            if (Given(parsed).Contains("--per"))
                throw new UsageException("--split beat does not go with --per window.");
            methods = methods.ConvertAll(settings => settings with { PerBeat = true });
        }

        folder.Check([]);
        var data = _data.Read(parsed, terminal, folder.Files);
        var observed = methods.ConvertAll(settings => new ObservedMethod(settings, data.Observe(settings)));
        var folds = plan.TestShare is not null ? 1 : plan.Folds ?? data.Records.DistinctBy(r => r.Subject).Count();
        using var progress = new ProgressBar(
            terminal, "Training", methods.Count * plan.Repeats * folds * (plan.Unit == SplitUnit.Subject ? 1 : 2));
        var study = Study.CrossValidate(observed, options with { Progress = progress.Advance });
        study.Log.Notes.ForEach(terminal.Note);
        return new(study, [.. Account(study.Log, data, observed[0].Records)], data.Status);
    }

    private sealed record Finished(StudyResult Study, string[] Inputs, int Status);
}
