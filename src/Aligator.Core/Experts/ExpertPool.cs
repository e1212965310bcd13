using System.Numerics;
using System.Runtime.CompilerServices;
using Aligator.Core.Snapshots;
using Aligator.Core.Vectors;

namespace Aligator.Core.Experts;

/// <summary>
/// 32 fading experts and 16 sleeping means, weighted by the Student-t likelihood of their errors.
/// Forecasts are measured from the latest reading and in the owner's unit, which is why single precision is enough.
/// </summary>
internal struct ExpertPool
{
    // With 7 degrees of freedom the likelihood is a fourth power, which takes two multiplications and no exp.
    private const float Freedom = 7;

    // The weight that is shared out on each reading, which is the chance that the best expert has just changed.
    // Early on it is the second number over the count of readings.
    private const float LeastShare = 1.5e-4f;
    private const float EarlyShare = .0625f;

    // A newborn sleeper's weight, which is the chance of a step. It falls once the stream is no longer young.
    private const float FirstBirthWeight = .008f;
    private const float LeastBirthWeight = .001f;
    private const float YoungReadings = 2048;

    // These keep the weights within single precision, and let any expert come back in a few readings.
    private const float LeastWeight = 1e-12f;
    private const float MostEvidence = 1e4f;

    private TwoRows _forecasts;
    private TwoRows _slopes;
    private TwoRows _weights;
    private Row _sleeperMeans;
    private Row _sleeperCounts;
    private Row _sleeperWeights;
    private float _birthWeight;
    private float _perWeight;
    private float _forecast;
    private float _slope;

    public ExpertPool()
    {
        _weights = FadingExperts.Prior;
        _perWeight = 1 / _weights.Sum();
    }

    /// <summary>The mixture's forecast.</summary>
    public readonly float Forecast => _forecast;

    /// <summary>The mixture's slope.</summary>
    public readonly float Slope => _slope;

    /// <summary>The same without the sleeper that has just been born, which knows no slope and would hold a far forecast back.</summary>
    public readonly float LastingSlope => _slope * (1 + _birthWeight);

    /// <summary>The mixture's level.</summary>
    public readonly float Level => _forecast - _slope;

    // Sixteen in a row from here, starting 15 - k along, are all 1 but for a 0 in lane k.
    private static ReadOnlySpan<float> AllButOne => [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1];

    /// <summary>Learns a reading.</summary>
    /// <param name="change">The reading less the one before.</param>
    /// <param name="variance">The expected squared error; positive.</param>
    /// <param name="seen">How many readings there have been, this one included.</param>
    /// <param name="gains">The fading experts' gains.</param>
    /// <param name="readings">How many it is the mean of.</param>
    [MethodImpl(Lanes.Kernel)]
    public void Learn<TLanes>(float change, float variance, long seen, in FadingGains gains, float readings = 1)
        where TLanes : struct, ILanes<TLanes>
    {
        // A staggered cover: the count's trailing zeros say which sleeper is reborn, so they never all forget together.
        int reborn = BitOperations.TrailingZeroCount(seen | (1 << (Row.Length - 1))) & (Row.Length - 1);

        // After a large error, likelihoods are taken relative to the mixture's own, so that the weights stay in range.
        float square = (change - _forecast) * (change - _forecast);
        (float width, float ownWidth) = (Freedom * variance, Freedom * variance);
        if (square > 4 * width)
        {
            width += square * (1 / MostEvidence);
            ownWidth = width + square;
        }

        (TLanes spread, TLanes ownSpread, TLanes moved, TLanes perWeight) = (width, ownWidth, change, _perWeight);

        Unsafe.SkipInit(out Row weightSums);
        Unsafe.SkipInit(out Row forecastSums);
        Unsafe.SkipInit(out Row slopeSums);
        for (int column = 0; column < Row.Length; column += TLanes.Count)
        {
            TLanes lives = Lanes.Of<TLanes>(AllButOne, Row.Length - 1 - reborn + column);
            TLanes count = (TLanes.Load(in _sleeperCounts[0], column) * lives) + readings;
            TLanes error = moved - TLanes.Load(in _sleeperMeans[0], column);
            TLanes weight = Reweigh(TLanes.Load(in _sleeperWeights[0], column) * perWeight * lives, error, spread, ownSpread);
            TLanes forecast = (error * readings / count) - error;
            count.Store(ref _sleeperCounts[0], column);
            forecast.Store(ref _sleeperMeans[0], column);
            weight.Store(ref _sleeperWeights[0], column);

            // Written out, so that the divisions overlap.
            TLanes firstError = moved - TLanes.Load(in _forecasts[0], column);
            TLanes secondError = moved - TLanes.Load(in _forecasts[0], column + Row.Length);
            TLanes first = Reweigh(TLanes.Load(in _weights[0], column) * perWeight, firstError, spread, ownSpread);
            TLanes second = Reweigh(TLanes.Load(in _weights[0], column + Row.Length) * perWeight, secondError, spread, ownSpread);
            TLanes firstForecast = Move(column, firstError, gains, out TLanes firstSlope);
            TLanes secondForecast = Move(column + Row.Length, secondError, gains, out TLanes secondSlope);
            first.Store(ref _weights[0], column);
            second.Store(ref _weights[0], column + Row.Length);

            (weight + first + second).Store(ref weightSums[0], column);
            ((weight * forecast) + (first * firstForecast) + (second * secondForecast)).Store(ref forecastSums[0], column);
            ((first * firstSlope) + (second * secondSlope)).Store(ref slopeSums[0], column);
        }

        float total = weightSums.Sum();
        _sleeperWeights[reborn] = total * _birthWeight;
        float perTotal = 1 / (1 + _birthWeight) / total;
        (_perWeight, _forecast, _slope) = (perTotal, forecastSums.Sum() * perTotal, slopeSums.Sum() * perTotal);
    }

    /// <summary>Learns a full <see cref="Batch"/> as one reading at its middle.</summary>
    /// <param name="mean">Its mean, less the reading before it.</param>
    /// <param name="last">Its last reading, less the mean.</param>
    /// <param name="variance">The mean's expected squared error; positive.</param>
    /// <param name="seen">How many readings there have been with it: a multiple of its size.</param>
    public void LearnBatch<TLanes>(float mean, float last, float variance, long seen)
        where TLanes : struct, ILanes<TLanes>
    {
        Slide<TLanes>(0);
        Learn<TLanes>(mean, variance, seen, FadingGains.ForBatchAt(seen), Batch.Size);
        Slide<TLanes>(last);

        // The sleepers that never outlive a batch had no turn to be reborn.
        for (int i = 0; 1 << i < Batch.Size; i++)
        {
            _sleeperCounts[i] = 1;
        }
    }

    /// <summary>The upkeep that need not be done for every reading. Call it before learning.</summary>
    /// <param name="seen">How many readings there will have been, the coming one included.</param>
    /// <param name="interval">How many readings pass between calls.</param>
    [MethodImpl(Lanes.Kernel)]
    public void Tend<TLanes>(long seen, int interval)
        where TLanes : struct, ILanes<TLanes>
    {
        float perSeen = 1f / seen;
        _birthWeight = float.MaxNative(LeastBirthWeight, FirstBirthWeight * float.MinNative(1, YoungReadings * perSeen));

        float shared = interval * float.MaxNative(LeastShare, EarlyShare * perSeen);
        TLanes share = shared / (TwoRows.Length * _perWeight);
        _perWeight /= 1 + shared;
        for (int i = 0; i < TwoRows.Length; i += TLanes.Count)
        {
            // Fixed share: each expert regains a little weight, and that part of it holds the mixture's state.
            TLanes weight = TLanes.Load(in _weights[0], i) + share;
            TLanes pull = share / weight;
            TLanes forecast = TLanes.Load(in _forecasts[0], i);
            TLanes slope = TLanes.Load(in _slopes[0], i);
            weight.Store(ref _weights[0], i);
            Lanes.Flush(forecast + (pull * (_forecast - forecast))).Store(ref _forecasts[0], i);
            Lanes.Flush(slope + (pull * (_slope - slope))).Store(ref _slopes[0], i);
        }
    }

    /// <summary>The gains of the one expert that would act most like the mixture.</summary>
    [MethodImpl(Lanes.Kernel)]
    public readonly (double Gain, double SlopeGain) MixedGains<TLanes>(in FadingGains gains)
        where TLanes : struct, ILanes<TLanes>
    {
        Unsafe.SkipInit(out Row levels);
        Unsafe.SkipInit(out Row slopes);
        for (int i = 0; i < Row.Length; i += TLanes.Count)
        {
            (TLanes first, TLanes second) = (TLanes.Load(in _weights[0], i), TLanes.Load(in _weights[0], i + Row.Length));
            TLanes sleeping = TLanes.Load(in _sleeperWeights[0], i) / (TLanes.Load(in _sleeperCounts[0], i) + 1);
            ((first * TLanes.Load(in gains.Level[0], i)) + (second * TLanes.Load(in gains.Level[0], i + Row.Length)) + sleeping).Store(ref levels[0], i);
            ((first * Lanes.Of<TLanes>(FadingExperts.SlopeGain, i)) + (second * Lanes.Of<TLanes>(FadingExperts.SlopeGain, i + Row.Length))).Store(ref slopes[0], i);
        }

        return (Math.Min(levels.Sum() * _perWeight, 1), Math.Min(slopes.Sum() * _perWeight, 1));
    }

    /// <summary>Moves each expert along its slope with no reading, and measures from the mixture's new level.</summary>
    /// <param name="travel">How many slopes each moves.</param>
    /// <param name="carry">The share of its slope that each keeps.</param>
    public void Coast(float travel, float carry)
    {
        float moved = Level + (travel * _slope);
        for (int i = 0; i < TwoRows.Length; i++)
        {
            _forecasts[i] = Lanes.Limit(_forecasts[i] + ((travel + carry - 1) * _slopes[i]) - moved);
            _slopes[i] = Lanes.Limit(_slopes[i] * carry);
        }

        foreach (ref float mean in _sleeperMeans)
        {
            mean = Lanes.Limit(mean - moved);
        }

        _forecast = _slope = Lanes.Limit(_slope * carry);
    }

    /// <summary>Puts every expert's level at the latest reading, after a shift. Slopes and weights stay.</summary>
    public void Gather()
    {
        (_forecasts, _sleeperMeans, _forecast) = (_slopes, default, _slope);
        ((Span<float>)_sleeperCounts).Fill(1);
    }

    /// <summary>Follows a change of unit.</summary>
    public void Rescale(double factor)
    {
        Lanes.Rescale(_forecasts, factor);
        Lanes.Rescale(_slopes, factor);
        Lanes.Rescale(_sleeperMeans, factor);
        (_forecast, _slope) = (Lanes.Limit(_forecast * factor), Lanes.Limit(_slope * factor));
    }

    public void Exchange(Archive archive)
    {
        if (!archive.Begin("POOL"u8, version: 2))
        {
            return;
        }

        archive.Numbers(_forecasts, -Lanes.Most, Lanes.Most);
        archive.Numbers(_slopes, -Lanes.Most, Lanes.Most);
        archive.Numbers(_weights, 0, 1e17f);
        if (archive.Version == 1)
        {
            // Two gains for each of 32 experts.
            archive.Numbers(stackalloc float[64]);
        }

        archive.Numbers(_sleeperMeans, -Lanes.Most, Lanes.Most);
        archive.Numbers(_sleeperCounts, 0, 1 << Row.Length);
        archive.Numbers(_sleeperWeights, 0, 1e17f);
        archive.Numbers(new Span<float>(ref _birthWeight), 0, 1);
        archive.Numbers(new Span<float>(ref _perWeight), 0, 1e20f);
        archive.Numbers(new Span<float>(ref _forecast), -Lanes.Most, Lanes.Most);
        archive.Numbers(new Span<float>(ref _slope), -Lanes.Most, Lanes.Most);
        archive.Require(Math.Abs(((_weights.Sum() + _sleeperWeights.Sum()) * _perWeight) - 1) < .1, "the experts' weights do not add up");
        archive.End();
    }

    // Moves each expert along its slope for half a batch, and measures from a new origin.
    [MethodImpl(Lanes.Kernel)]
    private void Slide<TLanes>(float origin)
        where TLanes : struct, ILanes<TLanes>
    {
        for (int i = 0; i < TwoRows.Length; i += TLanes.Count)
        {
            (TLanes.Load(in _forecasts[0], i) + (TLanes.Load(in _slopes[0], i) * Batch.Half) - origin).Store(ref _forecasts[0], i);
        }

        for (int i = 0; i < Row.Length; i += TLanes.Count)
        {
            (TLanes.Load(in _sleeperMeans[0], i) - origin).Store(ref _sleeperMeans[0], i);
        }

        _forecast += (_slope * Batch.Half) - origin;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Reweigh<TLanes>(TLanes weight, TLanes error, TLanes spread, TLanes ownSpread)
        where TLanes : struct, ILanes<TLanes>
    {
        TLanes evidence = TLanes.Max(ownSpread / (spread + (error * error)), 1 / MostEvidence);
        evidence *= evidence;
        return TLanes.Max(weight * evidence * evidence, LeastWeight);
    }

    // Moves some fading experts by their errors, and gives their new forecasts.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TLanes Move<TLanes>(int i, TLanes error, in FadingGains gains, out TLanes slope)
        where TLanes : struct, ILanes<TLanes>
    {
        slope = Lanes.Of<TLanes>(FadingExperts.Carry, i) * (TLanes.Load(in _slopes[0], i) + (TLanes.Load(in gains.Slope[0], i) * error));
        TLanes forecast = (TLanes.Load(in gains.Level[0], i) * error) - error + slope;
        forecast.Store(ref _forecasts[0], i);
        slope.Store(ref _slopes[0], i);
        return forecast;
    }
}
