using System.Runtime.CompilerServices;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Parts;

/// <summary>
/// How the size of an error depends on the gap before it, for uneven readings. It is measured and not derived,
/// since errors grow with the gap when readings are lost, and shrink with it when a sensor reports changes.
/// </summary>
internal sealed class GapErrors
{
    // Each class of gaps is twice as long as the one before, and the usual gap is in the middle of the fourth.
    private const int Classes = 12;
    private const double PerGap = 11.3;
    private const float Memory = 64;

    // A class is judged by its own errors once it has had a few, and until then mostly by the guess.
    private const double GuessWeight = 2;
    private const float Enough = 8;
    private const double Clip = 8;

    private PerClass _means;
    private PerClass _counts;
    private double _size;
    private double _seen;

    /// <summary>How many times the usual error to expect after some usual gaps; NaN unless gaps of about that length are common.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Known(double gaps) => ClassOf(gaps) is < Classes and var at && _counts[at] >= Enough ? double.MaxNative(_means[at], 1 / Clip) : double.NaN;

    /// <summary>The same for an uncommon gap.</summary>
    /// <param name="gaps">Its length, in usual gaps.</param>
    /// <param name="guess">What a model of the series says.</param>
    public double Guess(double gaps, double guess)
    {
        (float mean, float count) = ClassOf(gaps) is < Classes and var at ? (_means[at], _counts[at]) : (0, 0);
        return double.MaxNative(((count * mean) + (GuessWeight * guess)) / (count + GuessWeight), 1 / Clip);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn(double gaps, double error, double spread)
    {
        double size = Math.Abs(error);
        if (_size > 0)
        {
            int at = Math.Min(ClassOf(gaps), Classes - 1);
            size = double.MinNative(size, Clip * double.MaxNative(spread, 1) * _size);
            float count = _counts[at] = float.MinNative(_counts[at] + 1, Memory);
            _means[at] += ((float)double.MinNative(size / _size, 1e9) + 1e-6f - _means[at]) / count;
        }

        _seen = double.MinNative(_seen + 1, Memory);
        _size += (size - _size) / _seen;
        _size = _size < 1e-120 ? 0 : _size;
    }

    public void Exchange(Archive archive)
    {
        archive.Number(ref _size, 0, 1e150);
        archive.Number(ref _seen, 0, 1e6);
        archive.Numbers(_means, 0, 1e10f);
        archive.Numbers(_counts, 0, 1e6f);
    }

    // The exponent of a double is its logarithm, rounded down.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ClassOf(double gaps) => (int)(BitConverter.DoubleToInt64Bits(double.MaxNative(gaps * PerGap, 1)) >> 52) - 1023;

    [InlineArray(Classes)]
    private struct PerClass
    {
        private float _first;
    }
}
