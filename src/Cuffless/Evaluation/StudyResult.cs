using Cuffless.Evaluation.Scoring;

namespace Cuffless.Evaluation;

/// <summary>The scores of a study's methods, with how they were got and what casts doubt on them.</summary>
/// <param name="Split">What the folds were made of; <c>model</c> for a trained model; null for a table.</param>
/// <param name="Design">The protocol in plain sentences.</param>
/// <param name="Methods">In the order in which they were given.</param>
/// <param name="Log">Leaks, warnings and what was left out.</param>
internal sealed record StudyResult(string? Split, string Design, IReadOnlyList<MethodScore> Methods, StudyLog Log)
{
    /// <summary>The same study with folds of whole subjects, where this one's split leaks.</summary>
    public StudyResult? BySubject { get; init; }

    /// <summary>One sentence on whether a method beats the baseline. A leaky result has no say in it.</summary>
    public string VerdictOn(int method) =>
        BySubject is { } honest ? "On unseen subjects: " + Verdict.Sentence(honest.Methods[method])
        : Log.Leaks is [] ? Verdict.Sentence(Methods[method])
        : $"This study leaks, so it cannot tell whether {Methods[method].Method} beats the baseline.";
}
