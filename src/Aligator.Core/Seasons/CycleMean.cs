using System.Runtime.CompilerServices;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Seasons;

/// <summary>
/// The mean of the latest whole cycle of readings, in which any pattern cancels. It keeps the sums of a few blocks and not the readings.
/// So it is exact at the end of each block, and within one it goes on as it last moved, which is exact on a straight trend.
/// </summary>
/// <param name="room">The longest period that it will be used for.</param>
internal struct CycleMean(int room)
{
    private const int MostBlocks = 32;
    private const double Largest = 1e130;

    private readonly double[] _blocks = new double[Math.Min(room, MostBlocks)];
    private int _period;
    private int _block; // the one being filled
    private int _left; // how many readings it lacks
    private double _open; // the sum of those it has
    private double _sum;
    private double _drift;
    private double _mean;
    private double _perPeriod;

    private readonly int Blocks => Math.Min(_period, MostBlocks);

    /// <summary>Starts empty. Add a whole cycle, and then call <see cref="Settle"/>.</summary>
    public void Start(int period)
    {
        Array.Clear(_blocks);
        (_period, _perPeriod, _block, _open, _sum) = (period, 1.0 / period, 0, 0, 0);
        _left = LengthOf(0);
    }

    /// <summary>Says that the first cycle is whole, so that its arrival is not taken for a trend.</summary>
    /// <param name="drift">The change in a step.</param>
    public void Settle(double drift) => _drift = drift;

    /// <summary>Takes a reading, and gives the mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Add(double value)
    {
        double open = _open + value;
        if (--_left > 0)
        {
            _open = open;
            return _mean += _drift;
        }

        double change = open - _blocks[_block];
        double sum = _sum + change;
        (_blocks[_block], _open) = (open, 0);
        _drift = _period > MostBlocks ? change * _perPeriod / LengthOf(_block) : 0;
        if (++_block == Blocks)
        {
            (sum, _block) = (Recount(), 0);
        }

        (_left, _sum) = (LengthOf(_block), sum);
        return _mean = sum * _perPeriod;
    }

    /// <summary>Saves or restores its fields. When restoring, it has been started.</summary>
    public void Exchange(Archive archive)
    {
        archive.Integer(ref _block, 0, Blocks - 1);
        archive.Integer(ref _left, 1, LengthOf(_block));
        archive.Number(ref _open, -Largest, Largest);
        archive.Number(ref _sum, -Largest, Largest);
        archive.Number(ref _drift, -Largest, Largest);
        archive.Number(ref _mean, -Largest, Largest);
        archive.Numbers(_blocks.AsSpan(0, Blocks), -Largest, Largest);
    }

    private readonly int LengthOf(int block) => _period <= MostBlocks ? 1 : (_period + block) / MostBlocks;

    // A running sum would keep the rounding of every reading that ever passed through it.
    private readonly double Recount()
    {
        double sum = 0;
        foreach (double block in _blocks.AsSpan(0, Blocks))
        {
            sum += block;
        }

        return sum;
    }
}
