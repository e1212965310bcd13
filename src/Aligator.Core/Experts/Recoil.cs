using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Aligator.Core.Parts;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Experts;

/// <summary>
/// Corrects a forecast for what linear experts cannot see: that a large error lasts more or less than a small one,
/// and that a burst falls back faster than the series otherwise returns to its mean. It is a fading ridge regression on four terms.
/// </summary>
internal sealed class Recoil
{
    private const int Terms = 4;

    // In mean errors: where an error begins to be large, and a forecast to be a burst. Errors and readings are averaged at these rates.
    private const double Large = 3;
    private const double Burst = 6;
    private const double SizeRate = .01;
    private const double MeanRate = 1.0 / 512;

    // No correction is more than twice the size of the last few errors, so a mean that an incident has spoiled does no lasting harm.
    private const double Leash = 2;
    private const double RecentRate = .25;

    // No case weighs more than this many ordinary ones, and a coefficient must earn its square times this many ordinary squared errors.
    private const double Trust = 128;
    private const double Ridge = 30;
    private const double Memory = 4096;

    // Corrections count as far as earlier ones have been borne out, against this many squared errors' worth that were not.
    private const double Doubt = 4;

    // If over its whole memory it has saved less than this share of the squared error, it rests between trials. A spike wakes it.
    private const double Trifle = .004;
    private const int Trial = 1024;
    private const int Rest = 15 * Trial;
    private const int Sparse = 17;

    private Vector256<double> _coefficients;
    private Moments _moments; // a row for each term times every term, then a row for the error times every term
    private double _borneOut; // each correction times the error that followed
    private double _proposed; // and times itself
    private double _share;
    private double _mean;
    private double _shifted; // the mean since the latest shift
    private double _recent; // the size of the last few errors
    private double _size;
    private double _small; // the latest error, as far as it was small
    private double _large; // and the rest of it
    private long _count;
    private int _restLeft;

    /// <summary>What to add to a forecast.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Correction(double forecast) => _share == 0 ? 0 : _share * Proposal(TermsFor(forecast));

    /// <summary>Learns a reading.</summary>
    /// <param name="value">The reading.</param>
    /// <param name="forecast">Its forecast, uncorrected.</param>
    /// <param name="variance">The usual squared error.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn(double value, double forecast, double variance)
    {
        if (_restLeft > 0)
        {
            // The means are slow, so one reading in a prime number of them will do.
            if ((uint)--_restLeft % Sparse == 0)
            {
                Average(value, Sparse * MeanRate);
            }
        }
        else
        {
            Fit(value, forecast, variance);
        }
    }

    /// <summary>Forgets the latest error, which says nothing after a reading that was not learned.</summary>
    public void Miss() => (_small, _large) = (0, 0);

    /// <summary>The same for a spike.</summary>
    public void Hold() => (_small, _large, _restLeft) = (0, 0, 0);

    /// <summary>Follows a shift. It may yet be a burst, so the mean that bursts fall back to stays.</summary>
    public void Jump(double level) => (_shifted, _small, _large) = (level, 0, 0);

    public void Exchange(Archive archive)
    {
        if (archive.Begin("RCOL"u8, version: 1))
        {
            archive.Integer(ref _count, 0, long.MaxValue / 2);
            archive.Integer(ref _restLeft, 0, 1 << 20);
            archive.Number(ref _mean, -1e140, 1e140);
            archive.Number(ref _shifted, -1e140, 1e140);
            archive.Number(ref _recent, 0, 1e140);
            archive.Number(ref _borneOut, -1e12, 1e12);
            archive.Number(ref _proposed, 0, 1e12);
            archive.Number(ref _share, 0, 1);
            archive.Number(ref _size, 0, 1e140);
            archive.Number(ref _small, -1e140, 1e140);
            archive.Number(ref _large, -1e140, 1e140);
            archive.Numbers(MemoryMarshal.Cast<Vector256<double>, double>(new Span<Vector256<double>>(ref _coefficients)), -1, 1);
            archive.Numbers(MemoryMarshal.Cast<Vector256<double>, double>((Span<Vector256<double>>)_moments), -1e12, 1e12);
            archive.End();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Proposal(Vector256<double> terms) => Numbers.Clamp(Numbers.Sum(_coefficients * terms), Leash * _recent);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> TermsFor(double forecast) =>
        Vector256.Create(_small, _large, _shifted - forecast, double.MaxNative(forecast - _mean - (Burst * _size), 0));

    // The small terms keep a mean that is dying away from turning subnormal and slow.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Average(double value, double rate) =>
        (_mean, _shifted) = (_mean + ((rate * (value - _mean)) + 1e-150 - 1e-150), _shifted + ((rate * (value - _shifted)) + 1e-150 - 1e-150));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Fit(double value, double forecast, double variance)
    {
        double miss = value - forecast;
        if (_count > 0 && variance > 0)
        {
            Vector256<double> terms = TermsFor(forecast);
            (double weight, double proposal) = (1 / (variance + ((Numbers.Sum(terms * terms) + (miss * miss)) * (1 / Trust))), Proposal(terms));
            (_borneOut, _proposed) = (_borneOut + (weight * proposal * miss), _proposed + (weight * proposal * proposal));
            Vector256<double> weighed = terms * weight;
            _moments[0] += weighed * terms[0];
            _moments[1] += weighed * terms[1];
            _moments[2] += weighed * terms[2];
            _moments[3] += weighed * terms[3];
            _moments[Terms] += weighed * miss;
        }

        double early = ++_count < 1 / MeanRate ? 1.0 / _count : 0;
        Average(value, double.MaxNative(MeanRate, early));
        _size += double.MaxNative(SizeRate, early) * (Math.Abs(miss) + 1e-150 - _size);
        _recent += RecentRate * (Math.Abs(miss) + 1e-150 - _recent);
        _small = double.MaxNative(double.MinNative(miss, Large * _size), -Large * _size);
        _large = miss - _small;

        // The coefficients move less as history grows, so they are worked out less often.
        int interval = _count < Memory ? 16 : 256;
        if ((_count & (interval - 1)) == 0)
        {
            Solve(interval);
        }
    }

    private void Solve(int elapsed)
    {
        // Early evidence is of forecasts that have since improved, so it fades faster, and the record of the corrections faster still.
        double keep = 1 - (elapsed * Math.Max(1 / Memory, 1.0 / (_count + 64)));
        double keepRecord = 1 - (elapsed * Math.Max(1 / Memory, 3.0 / (_count + 64)));
        Span<double> moments = MemoryMarshal.Cast<Vector256<double>, double>((Span<Vector256<double>>)_moments);
        Span<double> system = stackalloc double[moments.Length];
        for (int i = 0; i < moments.Length; i++)
        {
            system[i] = moments[i] + (i % (Terms + 1) == 0 && i < Terms * Terms ? Ridge : 0);
            moments[i] = Math.Abs(moments[i]) > 1e-30 ? moments[i] * keep : 0;
        }

        Span<double> solution = LeastSquares.Solve(system, Terms);
        foreach (ref double coefficient in solution)
        {
            coefficient = Math.Abs(coefficient) > 1e-9 ? Numbers.Clamp(coefficient, 1) : 0;
        }

        _coefficients = Vector256.Create(solution[0], solution[1], solution[2], solution[3]);
        _share = Math.Clamp(_borneOut / (_proposed + Doubt), 0, 1);
        if (_count >= 4 * Memory && _count % Trial == 0 && _share * _borneOut < Trifle * Memory)
        {
            (_restLeft, _share, _small, _large) = (Rest, 0, 0, 0);
        }

        (_borneOut, _proposed) = ((_borneOut * keepRecord) + 1 - 1, (_proposed * keepRecord) + 1 - 1);
    }

    [InlineArray(Terms + 1)]
    private struct Moments
    {
        private Vector256<double> _first;
    }
}
