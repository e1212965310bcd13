using System.Runtime.CompilerServices;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Experts;

/// <summary>
/// Readings that wait to be learned as one. Experts with a long memory hardly move from one reading to the next, so all that they
/// need of a few is the mean. Meanwhile one line with their mixed gain stands in for them.
/// </summary>
internal sealed class Batch
{
    public const int Size = 8;

    /// <summary>From the middle of a batch to its last reading.</summary>
    public const float Half = (Size - 1) / 2f;

    // An error, or a batch's sum of them, may be news from this many of its deviations on. Noise gets there in one batch in forty.
    private const double Surprise = 3;

    private const double Largest = 1e150;

    private Readings _values;
    private double _level;
    private double _slope;
    private double _next;
    private double _errors;
    private double _squares;
    private double _limit; // for a squared error
    private float _gain;
    private byte _count;

    public bool IsOpen { get; private set; }

    public int Count => _count;

    public ReadOnlySpan<double> Values => _values[.._count];

    /// <summary>The smoothed value at the latest reading.</summary>
    public double Level => _level;

    /// <summary>The forecast of the coming reading.</summary>
    public double Next => _next;

    /// <summary>How far its readings have moved the level.</summary>
    public double Pull => _gain * _errors;

    /// <summary>The mean squared error of a full batch.</summary>
    public double MeanSquare => _squares * (1.0 / Size);

    /// <param name="level">The experts' level.</param>
    /// <param name="slope">Their change in a usual gap.</param>
    /// <param name="gain">The share of an error that their level takes on.</param>
    /// <param name="variance">The usual squared error. With none it stays closed.</param>
    public void Open(double level, double slope, double gain, double variance)
    {
        (_level, _slope, _next, _gain) = (level, slope, level + slope, (float)gain);
        (_limit, _errors, _squares, IsOpen) = (Surprise * Surprise * variance, 0, 0, variance > 0);
    }

    public void Close() => (IsOpen, _count) = (false, 0);

    /// <summary>The line, some usual gaps after the latest reading.</summary>
    public double At(double gaps) => _level + (gaps * _slope);

    /// <summary>Says how many usual gaps on the coming reading lies.</summary>
    public void MoveTo(double gaps) => _next = At(gaps);

    /// <summary>Takes a reading, and says whether noise still explains them all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(double value)
    {
        double error = value - _next;
        (double errors, double square, double level) = (_errors + error, error * error, _next + (_gain * error));
        _values[_count++] = value;
        (_errors, _squares, _level, _next) = (errors, _squares + square, level, level + _slope);
        return double.MaxNative(square, errors * errors * (1.0 / Size)) <= _limit;
    }

    /// <summary>Saves or restores an open batch.</summary>
    public void Exchange(Archive archive)
    {
        IsOpen = true;
        archive.Integer<byte>(ref _count, 0, Size - 1);
        archive.Numbers(_values[.._count], -Largest, Largest);
        archive.Number(ref _level, -Largest, Largest);
        archive.Number(ref _slope, -Largest, Largest);
        archive.Number(ref _next, -Largest, Largest);
        archive.Number(ref _errors, -Largest, Largest);
        archive.Number(ref _squares, 0, Largest * Largest);
        archive.Number(ref _limit, double.Epsilon, Largest * Largest);
        archive.Numbers(new Span<float>(ref _gain), 0, 1);
    }

    [InlineArray(Size)]
    private struct Readings
    {
        private double _first;
    }
}
