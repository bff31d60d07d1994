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
        foreach (var picked in GroupFolds.Spread(
            GroupFolds.Number(candidates.Select(one => one.Record.Subject)), windows, seed))
        {
            var (record, observation, reference) = candidates[picked];
            var donors = cohort.Slots[0].Cuff is null ? candidates : bySubject[record.Subject];
            var donor = donors[random.Next(donors.Count)].Observation;
            _probes[observation] = new Probe(record.Subject, reference!.Value, donor);
        }
    }

    /// <summary>For each tested window, each feature's growth in the error of SBP and DBP, or in misses.</summary>
    public List<(string Subject, double[][] Growth)> Measure(Model model, IReadOnlyList<Slot> test)
    {
        var probed = new HashSet<Observation>(ReferenceEqualityComparer.Instance);
        foreach (var slots in test.GroupBy(slot => slot.Record))
        {
            var inTest = MethodTest.Inside([.. slots]);
            probed.UnionWith(_method.Observed(slots.Key).Observations.Where(_probes.ContainsKey).Where(inTest));
        }

        // The windows of the cuff readings go along unchanged, since the others are measured from them.
        List<Observation> Sequence(StudyRecord record)
        {
            var cuffs = _cohort.Timeline.Cuffs(record);
            return [.. _method.Observed(record).Observations
                .Where(o => probed.Contains(o) || cuffs.Exists(cuff => o.Start < cuff.End && o.End > cuff.Start))];
        }

        var subjects = probed.Select(observation => _probes[observation].Subject).ToHashSet();
        var sequences = _cohort.Records.Where(r => subjects.Contains(r.Subject)).ToDictionary(r => r, Sequence);
        List<(Probe Probe, double[]? Loss)> Losses(Func<Observation, Observation> change) =>
        [
            .. _method.Follow(model, subjects, r => sequences[r].Select(o => probed.Contains(o) ? change(o) : o))
                .SelectMany(followed => sequences[followed.Record].Zip(followed.Estimates))
                .Where(one => probed.Contains(one.First))
                .Select(one => (_probes[one.First], Loss(one.Second, _probes[one.First].Reference))),
        ];

        var swapped = _features.Select((_, feature) => Losses(observation => Swapped(observation, feature))).ToList();
        var windows = new List<(string, double[][])>();
        foreach (var (row, (probe, before)) in Losses(observation => observation).Index())
        {
            if (before is not null)
                windows.Add((probe.Subject, [.. swapped.Select(after => Minus(after[row].Loss ?? before, before))]));
        }

        return windows;
    }

    /// <summary>Averages by subject, and puts the most important feature first.</summary>
    public List<FeatureImportance> Summarise(IEnumerable<(string Subject, double[][] Growth)> windows, int seed)
    {
        var subjects = windows.GroupBy(window => window.Subject, window => window.Growth).ToList();
        if (subjects is [])
            return [];
        var bootstrap = new GroupBootstrap(subjects.Count, seed);
        var losses = Enumerable.Range(0, subjects[0].First()[0].Length);
        Measured Growth(int feature, int loss) =>
            bootstrap.Mean([.. subjects.Select(own => own.Average(growth => growth[feature][loss]))]);

        return [.. _features
            .Select((feature, f) => new FeatureImportance(feature.Name, [.. losses.Select(loss => Growth(f, loss))]))
            .OrderByDescending(feature => feature.Growth.Sum(growth => growth.Value))];
    }

    private static double[] Minus(double[] after, double[] before) => [.. after.Zip(before, (a, b) => a - b)];

    private double[]? Loss(Estimate estimate, BloodPressure reference) =>
        estimate.Quality == Quality.Unusable ? null
        : estimate.Pressure is { } pressure
            ? [Math.Abs(pressure[0] - reference[0]), Math.Abs(pressure[1] - reference[1])]
        : [_method.Classes.ClassOf(estimate) == _method.Classes.ClassOf(reference) ? 0 : 1];

    private Observation Swapped(Observation observation, int feature)
    {
        var features = (double[])observation.Features.Clone();
        features[feature] = _probes[observation].Donor.Features[feature];
        return observation with { Features = features };
    }

    private sealed record Probe(string Subject, BloodPressure Reference, Observation Donor);
}
