using Cuffless.Evaluation.Pairing;
using Cuffless.Evaluation.Scoring;
using Cuffless.Features;
using Cuffless.Learning;
using Cuffless.Learning.Measures;
using Cuffless.Methods;

namespace Cuffless.Evaluation;

/// <summary>
/// Measures how much a model's error on its test windows grows when one feature is taken from another window. With a
/// cuff, that window is the same subject's, because only changes within a person then matter.
/// </summary>
internal sealed class PermutationImportance
{
    private readonly Cohort _cohort;
    private readonly MethodTest _method;
    private readonly IReadOnlyList<Feature> _features;
    private readonly Dictionary<Observation, Probe> _probes = new(ReferenceEqualityComparer.Instance);

    /// <summary>Picks about so many windows, equally many from each subject.</summary>
    public PermutationImportance(Cohort cohort, MethodTest method, int windows, int seed)
    {
        (_cohort, _method) = (cohort, method);
        _features = MethodCatalog.Find(method.Settings.Method).CreateExtractor(method.Settings).Features;
        var candidates = cohort.Records.SelectMany(record =>
        {
            var scored = MethodTest.Inside(cohort.SlotsOf[record]);
            return method.Observed(record).Observations.Where(o => o.IsUsable && scored(o))
                .Select(o => (Record: record, Observation: o, Reference: method.Observed(record).ReferenceOf(o)))
                .Where(one => one.Reference is { } reference && method.Classes.ClassOf(reference) >= 0);
        }).ToList();

        var random = new SeededRandom(seed);
        var bySubject = candidates.GroupBy(one => one.Record.Subject).ToDictionary(own => own.Key, own => own.ToList());
        foreach (var picked in GroupFolds.Spread(GroupFolds.Number(candidates.Select(one => one.Record.Subject)), windows, seed))
        {
            var (record, observation, reference) = candidates[picked];
            var donors = cohort.Slots[0].Cuff is null ? candidates : bySubject[record.Subject];
            _probes[observation] = new Probe(reference!.Value, donors[random.Next(donors.Count)].Observation);
        }
    }

    /// <summary>For each tested window, each feature's growth in the error of SBP and DBP, or in misses.</summary>
    public List<(string Subject, double[][] Growth)> Measure(Model model, IReadOnlyList<Slot> test)
    {
        var kept = test.GroupBy(slot => slot.Record).ToDictionary(slots => slots.Key, slots =>
            _method.Observed(slots.Key).Observations.Where(_probes.ContainsKey).Where(MethodTest.Inside([.. slots])).ToList());
        var probed = kept.Values.SelectMany(observations => observations).ToHashSet(ReferenceEqualityComparer.Instance);
        var subjects = kept.Where(record => record.Value.Count > 0).Select(record => record.Key.Subject).ToHashSet();

        // The windows of the cuff readings go along unchanged, since the others are measured from them.
        var sequences = _cohort.Records.Where(record => subjects.Contains(record.Subject)).ToDictionary(record => record, record =>
        {
            var cuffs = _cohort.Timeline.Cuffs(record);
            return _method.Observed(record).Observations
                .Where(o => probed.Contains(o) || cuffs.Exists(cuff => o.Start < cuff.End && o.End > cuff.Start)).ToList();
        });

        List<(string Subject, double[]? Losses)> Losses(int? feature) => [.. _method
            .Follow(model, subjects, record => sequences[record].Select(o => feature is { } f && probed.Contains(o) ? Swapped(o, f) : o))
            .SelectMany(followed => sequences[followed.Record].Zip(followed.Estimates)
                .Where(one => probed.Contains(one.First))
                .Select(one => (followed.Record.Subject, Loss(one.Second, _probes[one.First].Reference))))];

        var swapped = _features.Select((_, feature) => Losses(feature)).ToList();
        return [.. Losses(null).Index().Where(row => row.Item.Losses is not null).Select(row => (row.Item.Subject, swapped
            .Select(losses => row.Item.Losses!.Select((loss, i) => (losses[row.Index].Losses?[i] ?? loss) - loss).ToArray())
            .ToArray()))];
    }

    /// <summary>Averages by subject, and puts the most important feature first.</summary>
    public List<FeatureImportance> Summarise(IEnumerable<(string Subject, double[][] Growth)> windows, int seed)
    {
        var subjects = windows.GroupBy(window => window.Subject, window => window.Growth).ToList();
        if (subjects is [])
            return [];
        var bootstrap = new GroupBootstrap(subjects.Count, seed);
        return [.. _features.Select((feature, f) => new FeatureImportance(feature.Name,
                [.. subjects[0].First()[f].Select((_, i) => bootstrap.Mean([.. subjects.Select(own => own.Average(g => g[f][i]))]))]))
            .OrderByDescending(feature => feature.Growth.Sum(growth => growth.Value))];
    }

    private double[]? Loss(Estimate estimate, BloodPressure reference) =>
        estimate.Quality == Quality.Unusable ? null
        : estimate.Pressure is { } pressure ? [Math.Abs(pressure[0] - reference[0]), Math.Abs(pressure[1] - reference[1])]
        : [_method.Classes.ClassOf(estimate) == _method.Classes.ClassOf(reference) ? 0 : 1];

    private Observation Swapped(Observation observation, int feature)
    {
        var features = (double[])observation.Features.Clone();
        features[feature] = _probes[observation].Donor.Features[feature];
        return observation with { Features = features };
    }

    private sealed record Probe(BloodPressure Reference, Observation Donor);
}
