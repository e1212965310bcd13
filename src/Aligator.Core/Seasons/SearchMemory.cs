namespace Aligator.Core.Seasons;

/// <summary>
/// What the period search holds while it watches: the largest part of most estimators, which it gives up when it rests.
/// Each thread keeps the latest that was given up, so a stream of its own allocates nothing when its search wakes.
/// </summary>
internal sealed class SearchMemory
{
    [ThreadStatic]
    private static SearchMemory? t_spare;

    /// <summary>The changes since the search last woke.</summary>
    public ChangeHistory History { get; } = new(Autocovariance.Lags);

    public Autocovariance Sums { get; } = new();

    /// <summary>Memory with no sums in it. Start its history before use.</summary>
    public static SearchMemory Take()
    {
        (SearchMemory? spare, t_spare) = (t_spare, null);
        spare?.Sums.Clear();
        return spare ?? new();
    }

    public void Start(double reading)
    {
        History.Start(reading);
        Sums.Clear();
    }

    public void GiveUp() => t_spare = this;
}
