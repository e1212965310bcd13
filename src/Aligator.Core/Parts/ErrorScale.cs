using System.Runtime.CompilerServices;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Parts;

/// <summary>The mean squared error over a long and a short memory. Both are 0 while the signal is flat.</summary>
internal struct ErrorScale
{
    // The memories are 250 errors and 4. Until the longer one is full, it is a plain mean.
    private const double SlowRate = .004;
    private const double FastRate = .25;
    private const int Settled = 256;

    // Less counts as none, and keeps every product of it from turning subnormal.
    private const double Least = 1e-234;

    // When errors have been this much smaller for a while, the large ones were an episode, and the long memory lets them go.
    private const double Episode = 1e6;

    private double _slow;
    private double _fast;

    public readonly double Slow => _slow;

    public readonly double Fast => _fast;

    /// <summary>Learns a squared error, the latest of <paramref name="count"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn(double square, long count)
    {
        if (count >= Settled && _slow > Least && _slow < Episode * _fast)
        {
            _fast += FastRate * (square - _fast);
            _slow += SlowRate * (square - _slow);
        }
        else
        {
            LearnUnsettled(square, count >= Settled ? 0 : 1.0 / count);
        }
    }

    /// <summary>Learns the mean of a few squared errors, once it is settled.</summary>
    public void LearnMean(double meanSquare, int count) => (_fast, _slow) = (meanSquare, _slow + (count * SlowRate * (meanSquare - _slow)));

    public void Exchange(Archive archive)
    {
        archive.Number(ref _slow, min: 0);
        archive.Number(ref _fast, min: 0);
    }

    private void LearnUnsettled(double square, double early)
    {
        if (_slow <= Least)
        {
            _slow = _fast = square <= Least ? 0 : square;
            return;
        }

        _fast += double.MaxNative(FastRate, early) * (square + (Least / Episode) - _fast);
        _slow += (_slow > Episode * _fast ? FastRate : double.MaxNative(SlowRate, early)) * (square - _slow);
    }
}
