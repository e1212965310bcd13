using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Far;

/// <summary>For each repeating shape, what the readings have lately added to it: the latest amount, and means over three memories.</summary>
/// <param name="memory">The middle one of those memories, in usual gaps.</param>
internal sealed class Remainders(double memory)
{
    public const int PerShape = 4;

    // The longest memory is this many times the middle one.
    private const double Longest = 32;

    private readonly double _short = 2 * Math.Sqrt(memory);
    private Vector256<double>[] _means = [];
    private double _count;

    // Even readings reuse their rates.
    private double _ratesFor;
    private Vector256<double> _rates;

    /// <summary>The short memory, in usual gaps.</summary>
    public double Lately => _short;

    public int Shapes => _means.Length;

    /// <summary>Readies the means for a reading that came some usual gaps after the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveOn(double gaps)
    {
        _count++;
        if (gaps != _ratesFor)
        {
            // One division gives the rate of a plain mean, and those of the three memories.
            Vector256<double> rates = Vector256.Create(1, gaps, gaps, gaps / Longest) / Vector256.Create(_count, gaps + _short, gaps + memory, gaps + memory);
            _rates = Vector256.MaxNative(rates, Vector256.Create(1, rates[0], rates[0], rates[0]));
            _ratesFor = rates[0] < rates[3] ? gaps : 0;
        }
    }

    /// <summary>Learns what some shapes leave of that reading. A new shape starts from it.</summary>
    /// <param name="first">Which shape is the first of them.</param>
    /// <param name="value">The reading.</param>
    /// <param name="shapes">Their values for it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn(int first, double value, ReadOnlySpan<double> shapes)
    {
        if (_means.Length < first + shapes.Length)
        {
            Add(value, shapes[(_means.Length - first)..]);
        }

        // The small term keeps a mean that is dying away from turning subnormal and slow.
        (Vector256<double> rates, Vector256<double> grain) = (_rates, Vector256.Create(1e-200));
        Span<Vector256<double>> means = _means.AsSpan(first, shapes.Length);
        for (int i = 0; i < means.Length; i++)
        {
            var left = Vector256.Create(value - shapes[i]);
            Vector256<double> off = means[i] - left;
            means[i] = off - (rates * off) + grain - grain + left;
        }
    }

    /// <summary>Writes a shape's forecasts, one for each memory, in their places among those of all shapes.</summary>
    /// <param name="shape">Which shape.</param>
    /// <param name="value">Its value at the time of the forecast.</param>
    /// <param name="holdsLevel">Whether that is a forecast in itself. It is then offered as it is, in the place of the longest memory.</param>
    /// <param name="forecasts">The forecasts of all shapes.</param>
    public void Predict(int shape, double value, bool holdsLevel, Span<double> forecasts)
    {
        Vector256<double> means = holdsLevel ? _means[shape].WithElement(PerShape - 1, 0) : _means[shape];
        (Vector256.Create(value) + means).CopyTo(forecasts[(PerShape * shape)..]);
    }

    /// <summary>How far the last few readings lie from their long-run place, by the shape that explains them best.</summary>
    public double Departure()
    {
        double least = _means.Length == 0 ? 0 : double.MaxValue;
        foreach (Vector256<double> means in _means)
        {
            // A burst that is over has left only the short mean behind, and one that has just begun has moved only the latest amount.
            (double latest, double lately) = (means[0] - means[PerShape - 1], means[1] - means[PerShape - 1]);
            double departure = latest * lately <= 0 ? 0 : Math.Abs(latest) < Math.Abs(lately) ? latest : lately;
            least = Math.Abs(departure) < Math.Abs(least) ? departure : least;
        }

        return least;
    }

    public void Exchange(Archive archive, int shapes)
    {
        Array.Resize(ref _means, shapes);
        archive.Number(ref _count, 0, 1e18);
        archive.Numbers(MemoryMarshal.Cast<Vector256<double>, double>(_means.AsSpan()), -1e140, 1e140);
    }

    private void Add(double value, ReadOnlySpan<double> shapes)
    {
        foreach (double shape in shapes)
        {
            _means = [.. _means, Vector256.Create(value - shape)];
        }
    }
}
