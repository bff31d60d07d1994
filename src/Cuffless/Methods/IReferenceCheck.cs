using Cuffless.Beats;
using Cuffless.Features;

namespace Cuffless.Methods;

/// <summary>
/// A method that has its own test of the arterial line. It can take a label away, and never touches an estimate.
/// </summary>
internal interface IReferenceCheck
{
    /// <summary>Whether a beat's pressure is believable beside the mean of its window.</summary>
    bool Trusts(BloodPressure own, BloodPressure window, MethodSettings settings);

    Func<Observation, BloodPressure, bool> On(ArterialPressure arterial, MethodSettings settings) =>
        (observation, own) =>
        {
            var start = Math.Floor((observation.Start / settings.WindowSeconds) + 1e-9) * settings.WindowSeconds;
            var window = arterial.Between(start, Math.Min(start + settings.WindowSeconds, arterial.Duration));
            return Trusts(own, window ?? own, settings);
        };
}
