namespace Cuffless.Monitor.Sources;

/// <summary>A limit a second, of which ten seconds' worth may be saved up for a burst.</summary>
internal sealed class Allowance(double perSecond, TimeProvider clock)
{
    public const int BurstSeconds = 10;

    private double _left = perSecond * BurstSeconds;
    private long _counted = clock.GetTimestamp();

    public bool TrySpend(double amount)
    {
        var now = clock.GetTimestamp();
        _left =
            Math.Min(perSecond * BurstSeconds, _left + (perSecond * clock.GetElapsedTime(_counted, now).TotalSeconds));
        _counted = now;
        if (amount > _left)
            return false;
        _left -= amount;
        return true;
    }
}
