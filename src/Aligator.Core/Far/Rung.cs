using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Far;

/// <summary>
/// The record of the far experts at one distance. Now and then it keeps their forecasts, and scores them when the time comes.
/// It scores absolute errors, since so far ahead there are few cases, and a few large ones would decide a squared error.
/// </summary>
/// <param name="distance">How far ahead, in usual gaps.</param>
/// <param name="experts">How many forecasts there are.</param>
internal sealed class Rung(double distance, int experts)
{
    /// <summary>How many forecasts wait at once. Neighbouring ones have nearly the same error, so more would tell little.</summary>
    public const int Slots = 4;

    private const double Fade = .002;

    // The errors of the first cases say little about what the experts have learned since, so they fade faster.
    private const double EarlyFade = 2;

    // An error that no expert came near counts as this many usual ones at most.
    private const double MostErrors = 12;

    // The size of the errors follows the last few dozen, and the factor moves this far on a miss.
    private const double SizeRate = 1.0 / 48;
    private const double FactorStep = .05;

    // The first errors were made with little learned, so a case counts by its place to about this power.
    private const double Recency = 2;
    private const double DeviationPerSize = 1.2533;

    // A record this many times the best gets no weight anyway, and a worse one would only delay a comeback.
    private const double Hopeless = 4;

    private Waiting _slots;
    private long[] _offsets = new long[Slots * experts / Fours.Size]; // from the mixture's forecast: four of 16 bits, in the slot's unit
    private Vector128<float>[] _losses = new Vector128<float>[experts / Fours.Size]; // as shares of the worst
    private double _worst;
    private double _count;
    private double _cases; // the count, faded as the losses are
    private double _size;
    private double _factor = 1;
    private int _first;
    private int _waiting;

    public double Distance => distance;

    /// <summary>How many forecasts have been scored.</summary>
    public double Count => _count;

    /// <summary>How many forecasts the losses stand for.</summary>
    public double Cases => _cases;

    /// <summary>When the next forecast should be kept.</summary>
    public double NextRecord { get; set; }

    /// <summary>When the oldest waiting forecast falls due; infinite if there is none.</summary>
    public double NextDue => _waiting > 0 ? _slots[_first].Due : double.PositiveInfinity;

    public bool HasRoom => _waiting < Slots;

    /// <summary>The size of the mixture's errors: the deviation that their mean size suggests, stretched until the interval holds as often as it should.</summary>
    public double Error => _factor * DeviationPerSize * _size * (1 + (1 / _count));

    /// <summary>Adds a share of each expert's loss to its total.</summary>
    public void AddLosses(Span<Vector256<double>> totals, double share)
    {
        for (int i = 0; i < totals.Length; i++)
        {
            totals[i] += share * _worst * Fours.FromSingles(_losses[i]);
        }
    }

    public void Record(double now, ReadOnlySpan<Vector256<double>> forecasts, double mixed)
    {
        (var origin, Vector256<double> furthest) = (Vector256.Create(mixed), default);
        foreach (Vector256<double> four in forecasts)
        {
            furthest = Vector256.MaxNative(furthest, Vector256.Abs(four - origin));
        }

        (int slot, double largest) = ((_first + _waiting++) % Slots, Fours.Most(furthest));
        _slots[slot] = new Slot { Due = now + distance, Mixed = mixed, Unit = largest / short.MaxValue };
        double perUnit = largest > 1e-200 ? short.MaxValue / largest : 0;
        for (int i = 0; i < forecasts.Length; i++)
        {
            _offsets[(slot * forecasts.Length) + i] = Fours.ToShorts((forecasts[i] - origin) * perUnit);
        }
    }

    /// <summary>Scores the oldest waiting forecasts against a reading, and drops them.</summary>
    /// <param name="value">The reading.</param>
    /// <param name="reach">How many <see cref="Error"/>s the interval reaches.</param>
    /// <param name="tail">How often it should miss.</param>
    public void Score(double value, double reach, double tail)
    {
        double miss = value - _slots[_first].Mixed;
        Span<Vector256<double>> losses = stackalloc Vector256<double>[_losses.Length];
        var nearest = Vector256.Create(double.MaxValue);
        for (int i = 0; i < losses.Length; i++)
        {
            losses[i] = Vector256.Abs(Vector256.Create(miss) - (_slots[_first].Unit * Fours.FromShorts(_offsets[(_first * losses.Length) + i])));
            nearest = Vector256.MinNative(nearest, losses[i]);
        }

        double least = Fours.Least(nearest);
        double most = _count >= 8 && _size > 0 ? MostErrors * _size : double.MaxValue;
        if (_count >= 4 && _size > 0)
        {
            double step = FactorStep * (Math.Abs(miss) > reach * Error ? 1 - tail : -tail);
            _factor = Math.Clamp(_factor * (1 + step + (step * step / 2)), .25, 4);
        }

        (double trust, double keep) = (least > most ? most / least : 1, 1 - Math.Max(Fade, EarlyFade / (++_count + 8)));
        _cases = (keep * _cases) + 1;
        for (int i = 0; i < losses.Length; i++)
        {
            losses[i] = (keep * _worst * Fours.FromSingles(_losses[i])) + (trust * losses[i]);
        }

        Keep(losses);
        _size += Math.Max(SizeRate, (Recency + 1) / (_count + Recency)) * (Math.Min(Math.Abs(miss), Math.Min(most, 1e140)) - _size);
        _size = _size < 1e-120 ? 0 : _size;
        Drop();
    }

    /// <summary>Drops the oldest waiting forecasts, whose time has gone by with no reading.</summary>
    public void Drop() => (_first, _waiting) = ((_first + 1) % Slots, _waiting - 1);

    /// <summary>Makes room for more experts.</summary>
    /// <param name="count">How many there are now.</param>
    /// <param name="like">The first of the four whose record each new four start with.</param>
    public void Widen(int count, int like)
    {
        _losses = [.. _losses, .. Enumerable.Repeat(_losses[Math.Min(like / Fours.Size, _losses.Length - 1)], (count / Fours.Size) - _losses.Length)];
        (_offsets, _waiting) = (new long[Slots * _losses.Length], 0);
    }

    public void Exchange(Archive archive)
    {
        archive.Number(ref _count, 0, 1e18);
        archive.Number(ref _cases, Math.Min(_count, 1), 1e18);
        archive.Number(ref _size, 0, 1e150);
        archive.Number(ref _factor, 1e-3, 1e3);
        NextRecord = new Fields(archive).Number(NextRecord, 0, 1e30);
        archive.Number(ref _worst, 0, 1e200);
        archive.Numbers(MemoryMarshal.Cast<Vector128<float>, float>(_losses.AsSpan()), 0, 2);
        archive.Integer(ref _waiting, 0, Slots);
        for (int i = 0; i < _waiting; i++)
        {
            int slot = (_first + i) % Slots;
            archive.Number(ref _slots[slot].Due, 0, 1e30);
            archive.Number(ref _slots[slot].Mixed, -1e150, 1e150);
            archive.Number(ref _slots[slot].Unit, 0, 1e150);
            archive.Numbers(MemoryMarshal.Cast<long, short>(_offsets.AsSpan(slot * _losses.Length, _losses.Length)));
        }
    }

    private void Keep(ReadOnlySpan<Vector256<double>> losses)
    {
        (Vector256<double> lowest, Vector256<double> highest) = (losses[0], losses[0]);
        foreach (Vector256<double> four in losses)
        {
            (lowest, highest) = (Vector256.MinNative(lowest, four), Vector256.MaxNative(highest, four));
        }

        (double best, double worst) = (Fours.Least(lowest), Fours.Most(highest));
        _worst = worst < 1e-200 ? 0 : best >= 1e-200 ? Math.Min(worst, Hopeless * best) : worst;
        (double perWorst, var grain) = (_worst > 0 ? 1 / _worst : 0, Vector128.Create(1e-20f));
        for (int i = 0; i < losses.Length; i++)
        {
            _losses[i] = Fours.ToSingles(Vector256.MinNative(losses[i] * perWorst, Vector256<double>.One)) + grain - grain;
        }
    }

    [InlineArray(Slots)]
    private struct Waiting
    {
        private Slot _first;
    }

    private struct Slot
    {
        public double Due;
        public double Mixed;
        public double Unit;
    }
}
