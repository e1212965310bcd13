using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Aligator.Core.Parts;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Seasons;

/// <summary>
/// Learns how much of each of several profiles to take out of a series. The readings and the profiles all pass through the filter
/// that follows what is left, and the readings' surprises are regressed on the profiles'. So seasons stack, and each counts as far as it helps.
/// </summary>
internal sealed class SeasonShares
{
    private const int Count = Terms.Profiles + 1;
    private const int Width = Terms.Width;

    // A surprise that the shares do not explain weighs as this many ordinary ones at most. One that the gate held weighs more:
    // a schedule that switches a few times a day gives all of its evidence in those few readings.
    private const double Trust = 64;
    private const double HeldTrust = 512;

    // A share must earn its size: this is the penalty on its square, in ordinary squared errors.
    private const double Ridge = 24;
    private const double RelativeRidge = 1e-4;
    private const double Largest = 2;
    private const double SizeRate = 1.0 / 128;

    // The share of its slope that the filter loses in a gap.
    private const double Damping = .2;

    private Terms _levels;
    private Terms _slopes;
    private Terms _shares;
    private Rows _rows;
    private double _variance;
    private double _offset;
    private long _count;

    /// <summary>The sum of the calendar's shares.</summary>
    public double OfCalendar => _shares.WithCycle(0).Sum;

    private Span<double> Moments => MemoryMarshal.Cast<Terms, double>((Span<Terms>)_rows);

    /// <summary>The seasonal part of a reading, given each profile's value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(Terms profiles) => _offset + (_shares * profiles).Sum;

    /// <summary>Puts the filter at a reading, as at the start and after a shift.</summary>
    public void Jump(double value, in Terms profiles) => _levels = profiles.WithReading(value);

    /// <summary>Forgets the cycle, whose place another has taken.</summary>
    public void ForgetCycle(double value)
    {
        _offset += _shares[Terms.Cycle] * _levels[Terms.Cycle];
        (Terms.Span(ref _shares)[Terms.Cycle], Terms.Span(ref _levels)[Terms.Cycle], Terms.Span(ref _slopes)[Terms.Cycle]) = (0, value, 0);
        _rows[Terms.Cycle] = default;
        for (int row = 0; row < Count; row++)
        {
            Moments[(row * Width) + Terms.Cycle] = 0;
        }
    }

    /// <summary>Learns a reading.</summary>
    /// <param name="value">The reading.</param>
    /// <param name="profiles">Each profile's value for it.</param>
    /// <param name="gaps">How many usual gaps it came after the one before.</param>
    /// <param name="gain">The share of an error that the filter's level takes on.</param>
    /// <param name="slopeGain">And its slope.</param>
    /// <param name="isHeld">Whether the gate found it far from its forecast.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Learn(double value, in Terms profiles, double gaps, double gain, double slopeGain, bool isHeld)
    {
        double keep = 1 / (1 + (Damping * gaps));
        double reach = gaps * keep;
        slopeGain = slopeGain * double.MaxNative(reach, 1) > gain ? gain / double.MaxNative(reach, 1) : double.MaxNative(slopeGain, 0);

        // The readings go through the filter as one more profile.
        Terms terms = profiles.WithReading(value);
        Terms surprises = terms - _levels - (reach * _slopes);
        (_levels, _slopes) = (terms - ((1 - gain) * surprises), (keep * _slopes) + (slopeGain * surprises));

        double size = (surprises * surprises).Sum;
        if (size < 1e-230)
        {
            _slopes = default;
            return;
        }

        double miss = surprises[Terms.Reading] - (_shares * surprises).Sum;
        double weight = 1 / (_variance + (((miss * miss) + (1e-3 * size)) * (isHeld ? 1 / HeldTrust : 1 / Trust)));
        double rate = ++_count < (long)(1 / SizeRate) ? 1.0 / _count : SizeRate;
        _variance += rate * ((_variance > 0 ? double.MinNative(miss * miss, Trust * _variance) : miss * miss) - _variance);

        Terms weighed = weight * surprises;
        _rows[0] += surprises[0] * weighed;
        _rows[1] += surprises[1] * weighed;
        _rows[2] += surprises[2] * weighed;
        _rows[3] += surprises[3] * weighed;

        // The equations are solved from their upper triangle.
        _rows[4] = new Terms(default, _rows[4].High + (surprises[4] * weighed.High));
        _rows[5] = new Terms(default, _rows[5].High + (surprises[5] * weighed.High));
    }

    /// <summary>Works the shares out afresh, and moves the offset so that the seasonal part does not jump.</summary>
    /// <param name="keep">The share of the evidence to keep.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Solve(double keep)
    {
        Span<double> system = stackalloc double[(Count + 1) * Count];
        Span<double> moments = Moments;
        for (int row = 0; row < Count; row++)
        {
            moments.Slice(row * Width, Count).CopyTo(system[(row * Count)..]);
            system[(Count * Count) + row] = moments[(row * Width) + Terms.Reading];
            system[row * (Count + 1)] += Ridge + (RelativeRidge * system[row * (Count + 1)]);

            // The small term rounds a dying moment to zero, before it can turn subnormal and slow.
            _rows[row] = (keep * _rows[row]) + 1e-14 - 1e-14;
        }

        Span<double> solution = LeastSquares.Solve(system, Count);
        Span<double> shares = Terms.Span(ref _shares);
        for (int i = 0; i < Count; i++)
        {
            double share = Math.Abs(solution[i]) > 1e-9 ? Numbers.Clamp(solution[i], Largest) : 0;
            _offset = Numbers.Clamp(_offset - ((share - shares[i]) * Terms.Span(ref _levels)[i]), 100 * Forecaster.Furthest);
            shares[i] = share;
        }
    }

    public void Exchange(Archive archive)
    {
        archive.Integer(ref _count, 0, long.MaxValue / 2);
        archive.Number(ref _variance, 0, 1e290);
        archive.Number(ref _offset, -1e120, 1e120);
        Terms.Exchange(archive, ref _levels, Count + 1, 1e140);
        Terms.Exchange(archive, ref _slopes, Count + 1, 1e140);
        Terms.Exchange(archive, ref _shares, Count, 16);
        archive.Numbers(Moments, -1e30, 1e30);
    }

    // A row for each profile times every term.
    [InlineArray(Count)]
    private struct Rows
    {
        private Terms _first;
    }
}
