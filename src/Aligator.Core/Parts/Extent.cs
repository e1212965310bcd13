using System.Runtime.CompilerServices;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Parts;

/// <summary>The range that forecasts have covered. A jump to somewhere inside it, such as a tank's refill, is likely to be real.</summary>
internal struct Extent(double first)
{
    // Each end creeps towards the latest value, so that one wild value does not widen the range for ever.
    private const int CreepInterval = 64;
    private const double Creep = 1e-5 * CreepInterval;

    // As a share of its width. A tank is never filled to quite the same level.
    private const double Margin = .1;

    // And arrives, where readings rest at 0, without passing through the slow subnormal numbers.
    private const double Least = 1e-200;
    private const double Largest = 1e130;

    private double _low = first;
    private double _high = first;

    public readonly double Width => _high - _low;

    /// <summary>Whether a value lies inside it, give or take some noise.</summary>
    public readonly bool Holds(double value, double noise) => Math.Max(_low - value, value - _high) <= noise + (Margin * Width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn(double value, long seen)
    {
        if ((seen & (CreepInterval - 1)) == 0)
        {
            (_low, _high) = (_low + (Creep * (value - _low)) + Least, _high + (Creep * (value - _high)) - Least);
        }

        Cover(value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Cover(double value) => (_low, _high) = (double.MinNative(value, _low), double.MaxNative(value, _high));

    public void Exchange(Archive archive)
    {
        archive.Number(ref _low, -Largest, Largest);
        archive.Number(ref _high, _low, Largest);
    }
}
