using System.Runtime.CompilerServices;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Time;

/// <summary>Learns the usual gap between readings, and whether they keep to it. Gaps are in ticks.</summary>
internal sealed class Pace
{
    private const int Kept = 15;

    // Until this many gaps have been seen, each one may change the median.
    private const int Early = 32;

    // A gap within this share of the usual one is even. Months differ by less.
    private const double Tolerance = .1;

    // Two odd gaps close together make a stream uneven, and about a hundred even ones in a row make it even again.
    private const double OddRate = 1.0 / 32;
    private const double Uneven = .05;
    private const double Even = .002;

    // The usual gap moves only when most of the last hundred or so lie on one side of it, since a period is counted in it.
    private const double LeanRate = 1.0 / 128;
    private const double Leaning = .6;

    // Otherwise it follows the mean of the last thousand or so that lie within this share of it.
    private const int LongestMean = 1024;
    private const double Jitter = .75;

    private Gaps _recent;
    private long _count;
    private long _usual;
    private double _odd;
    private double _lean;
    private bool _isExact;
    private bool _isUneven;

    public long Count => _count;

    /// <summary>The usual gap; 0 before the first.</summary>
    public long Usual => _usual;

    public bool IsUneven => _isUneven;

    /// <summary>The gap that a quarter of the recent ones stay under. With losses, it is the rate at which the sensor reads.</summary>
    public long Short => Ranked(quarters: 1, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn(long gap)
    {
        if (gap != _usual || _odd != 0 || _count < Early)
        {
            Review(gap);
        }
    }

    public void Exchange(Archive archive)
    {
        archive.Integer(ref _count, 0, long.MaxValue / 2);
        archive.Integer(ref _usual, Math.Min(_count, 1), Clock.LastTick);
        archive.Number(ref _odd, 0, 1);
        archive.Number(ref _lean, -1, 1);
        archive.Flag(ref _isExact);
        archive.Flag(ref _isUneven);
        foreach (ref long gap in _recent[..(int)Math.Min(_count, Kept)])
        {
            archive.Integer(ref gap, 1, Clock.LastTick);
        }
    }

    private void Review(long gap)
    {
        _recent[(int)(_count++ % Kept)] = gap;

        // Without branches, which uneven gaps would make unpredictable.
        double ratio = _usual == 0 ? 1 : (double)gap / _usual;
        int side = (ratio > 1 + Tolerance ? 1 : 0) - (ratio < 1 - Tolerance ? 1 : 0);
        _odd += OddRate * ((side & 1) - _odd);
        _lean += LeanRate * (side - _lean);
        _isUneven = _odd > (_isUneven ? Even : Uneven);
        if (_odd < Even)
        {
            (_odd, _lean) = (0, 0);
        }

        if (_count <= Early || Math.Abs(_lean) > Leaning)
        {
            (_usual, _lean) = (Ranked(quarters: 2, out _isExact), 0);
        }
        else if (!_isExact)
        {
            // Jitter cancels from one gap to the next, so a mean finds the true rate much sooner than a median.
            (long off, long count) = ((gap - _usual) * (Math.Abs(ratio - 1) < Jitter ? 1 : 0), _count - Early + Kept);
            _usual += count < LongestMean ? off / count : off / LongestMean;
        }
    }

    private long Ranked(int quarters, out bool repeats)
    {
        Gaps copy = _recent;
        Span<long> sorted = copy[..(int)Math.Min(_count, Kept)];
        sorted.Sort();
        long gap = sorted[(sorted.Length - 1) * quarters / 4];
        repeats = sorted.Count(gap) >= 3;
        return gap;
    }

    [InlineArray(Kept)]
    private struct Gaps
    {
        private long _first;
    }
}
