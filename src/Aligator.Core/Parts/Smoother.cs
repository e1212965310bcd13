using System.Runtime.CompilerServices;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Parts;

/// <summary>
/// Decides how much of a reading is noise. The experts' level is weighted to make a good forecast, and is only a first answer.
/// Noise cannot be foreseen, so it is a part of the forecast's error and no more; and an error far beyond the noise is mostly news.
/// </summary>
internal struct Smoother()
{
    // In typical squared errors: where an error begins to be news, and how much further a third of it is.
    private const double Begins = 2;
    private const double Width = 4;
    private const double Large = 9;
    private const double MostWeight = 100;
    private const double TypicalRate = .01;

    // Large errors of which this much or less is left in the next reading are noise after all. From the second share on they are news.
    private const double Vanishing = .15;
    private const double Lasting = .4;
    private const double Keep = .98;

    // Where noise makes up less of the errors than this, smoothing has little to gain, and would mostly take out the signal's own turns.
    private const double Faint = .1;
    private const double Plain = .3;
    private const int ReviewInterval = 32;
    private const int Settled = (int)(1 / TypicalRate);
    private const double Least = 1e-240;

    private double _typical;
    private double _latest;
    private double _miss; // the latest error, if it was large
    private double _weight = 30;
    private double _lasted = .6;
    private double _left; // the mean size of what the level leaves of an ordinary error
    private double _size; // and of that error
    private float _share = .5f; // the one over the other
    private float _trust = 1;

    /// <summary>Learns a reading, and gives the noise in it.</summary>
    /// <param name="value">The reading.</param>
    /// <param name="miss">Its error.</param>
    /// <param name="left">How far it lies from the experts' level, now that they have learned it.</param>
    /// <param name="seen">How many readings came before.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Noise(double value, double miss, double left, long seen)
    {
        // What the level leaves follows the gap and any change of pace, and the usual share is steadier.
        left = double.MinNative(double.MaxNative(left, double.MinNative(miss, 0)), double.MaxNative(miss, 0));
        (double square, double noise) = (miss * miss, _trust * (left + (_share * miss)) / 2);
        if (square >= Large * _typical || _miss != 0 || seen < Settled || (seen & (ReviewInterval - 1)) == 0)
        {
            return noise * (1 - Review(value, miss, left, seen));
        }

        double ratio = square / _typical;
        LearnOrdinary(miss, left);
        _typical += TypicalRate * (square + Least - _typical);
        return noise * (1 - News(ratio));
    }

    public void Exchange(Archive archive)
    {
        if (archive.Begin("SMTH"u8, version: 1))
        {
            archive.Number(ref _typical, 0, 1e290);
            archive.Number(ref _latest, -Forecaster.Largest, Forecaster.Largest);
            archive.Number(ref _miss);
            archive.Number(ref _weight, 1e-3, 1e9);
            archive.Number(ref _lasted, 0, 1);
            archive.Number(ref _left, 0, 1e150);
            archive.Number(ref _size, 0, 1e150);
            archive.Numbers(new Span<float>(ref _share), 0, 1);
            archive.Numbers(new Span<float>(ref _trust), 0, 1);
            archive.End();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LearnOrdinary(double miss, double left)
    {
        _left += TypicalRate * (Math.Abs(left) + 1e-150 - _left);
        _size += TypicalRate * (Math.Abs(miss) + 1e-150 - _size);
    }

    // The share of what looks like noise that is not, in an error whose square is so many times the typical one.
    // It has no branch, which noise would make unpredictable.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double News(double ratio)
    {
        double excess = double.MaxNative(ratio - Begins, 0) * (1 / Width);
        double lasts = double.MinNative(double.MaxNative(_lasted - Vanishing, 0) * (1 / (Lasting - Vanishing)), 1);
        return lasts - (lasts / Math.Sqrt(1 + (excess * excess)));
    }

    // All that an early or large error, or the one after it, takes. It gives the share of news.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Review(double value, double miss, double left, long seen)
    {
        if (miss * miss <= Large * _typical)
        {
            LearnOrdinary(miss, left);
        }

        if (_size > 1e-140 && seen > 8)
        {
            _share = (float)Math.Min(_left / _size, 1) + 1e-6f - 1e-6f;
            _trust = (float)Math.Clamp((_share - Faint) / (Plain - Faint), 0, 1);
        }

        if (_miss != 0)
        {
            double weight = Math.Min(_miss * _miss / (_typical + Least), MostWeight);
            _weight = (Keep * _weight) + weight;
            _lasted += weight / _weight * (Math.Clamp(1 + ((value - _latest) / _miss), 0, 1) - _lasted);
        }

        (double square, bool known) = (miss * miss, _typical > 1e-230);
        double ratio = known ? square / _typical : 0;
        (_latest, _miss) = (value, ratio > Large ? miss : 0);
        _typical = known ? _typical + (Math.Max(TypicalRate, 1.0 / seen) * (Math.Min(square, Large * _typical) - _typical)) : square;
        return seen <= 8 ? 0 : News(Math.Min(ratio, 1e9));
    }
}
