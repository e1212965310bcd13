using System.Runtime.CompilerServices;
using Aligator.Core.Snapshots;
using Aligator.Core.Vectors;

namespace Aligator.Core.Experts;

/// <summary>
/// 32 Kalman filters in continuous time, a lane each, weighted as the pool's experts are. Levels are measured from the latest reading
/// and in the owner's unit, variances in a reading's noise, and time in usual gaps.
/// </summary>
internal struct KalmanFilters
{
    /// <summary>No filter's evidence is weaker than this many times the mixture's.</summary>
    public const float MostEvidence = 1e4f;

    private TwoRows _levels;
    private TwoRows _slopes;
    private TwoRows _levelVariances;
    private TwoRows _covariances;
    private TwoRows _slopeVariances;
    private TwoRows _weights;
    private float _perWeight;
    private float _level;
    private float _slope;
    private float _gain;
    private float _slopeGain;

    public KalmanFilters(float slope)
    {
        (_perWeight, _slope, _gain) = (1f / TwoRows.Length, slope, .5f);
        for (int i = 0; i < TwoRows.Length; i++)
        {
            (_weights[i], _levelVariances[i]) = (1, 1);
            (_slopes[i], _slopeVariances[i]) = (TimedExperts.HasSlope[i] * slope, TimedExperts.HasSlope[i]);
        }
    }

    /// <summary>The mixture's level.</summary>
    public readonly float Level => _level;

    /// <summary>The mixture's slope.</summary>
    public readonly float Slope => _slope;

    /// <summary>The shares of the latest error that went to the level, and to the slope over a gap.</summary>
    public readonly (double Gain, double SlopeGain) Gains => (_gain, _slopeGain);

    /// <summary>The mixture's forecast after a gap, and how many slopes its level moves in that.</summary>
    [MethodImpl(Lanes.Kernel)]
    public readonly float Predict<TLanes>(float gap, out float travel)
        where TLanes : struct, ILanes<TLanes>
    {
        Unsafe.SkipInit(out Row forecasts);
        Unsafe.SkipInit(out Row reaches);
        for (int column = 0; column < Row.Length; column += TLanes.Count)
        {
            (TLanes forecastSum, TLanes reachSum) = (0, 0);
            for (int i = column; i < TwoRows.Length; i += Row.Length)
            {
                (TLanes weight, TLanes reach) = (TLanes.Load(in _weights[0], i) * _perWeight, Reach<TLanes>(gap, i, out _));
                forecastSum += weight * (TLanes.Load(in _levels[0], i) + (reach * TLanes.Load(in _slopes[0], i)));
                reachSum += weight * reach * Lanes.Of<TLanes>(TimedExperts.HasSlope, i);
            }

            forecastSum.Store(ref forecasts[0], column);
            reachSum.Store(ref reaches[0], column);
        }

        travel = reaches.Sum();
        return forecasts.Sum();
    }

    /// <summary>Lets a gap pass, and loosens each filter by as much. The next call must be <see cref="Learn"/>.</summary>
    /// <param name="gap">Its length.</param>
    /// <param name="share">The weight that each filter regains. That part of it holds the mixture's state.</param>
    [MethodImpl(Lanes.Kernel)]
    public void Wait<TLanes>(float gap, float share)
        where TLanes : struct, ILanes<TLanes>
    {
        (TLanes gaps, TLanes shares, TLanes perWeight, TLanes mixedLevel, TLanes mixedSlope) = (gap, share, _perWeight, _level, _slope);
        for (int i = 0; i < TwoRows.Length; i += TLanes.Count)
        {
            TLanes weight = (TLanes.Load(in _weights[0], i) * perWeight) + shares;
            TLanes pull = shares / weight;
            TLanes reach = Reach(gaps, i, out TLanes keep);
            (TLanes level, TLanes slope) = (TLanes.Load(in _levels[0], i), TLanes.Load(in _slopes[0], i));
            slope += pull * ((mixedSlope * Lanes.Of<TLanes>(TimedExperts.HasSlope, i)) - slope);
            weight.Store(ref _weights[0], i);
            (level + (pull * (mixedLevel - level)) + (reach * slope)).Store(ref _levels[0], i);
            (keep * slope).Store(ref _slopes[0], i);

            TLanes push = Lanes.Of<TLanes>(TimedExperts.SlopeNoise, i) * reach;
            (TLanes covariance, TLanes slopeVariance) = (TLanes.Load(in _covariances[0], i), TLanes.Load(in _slopeVariances[0], i));
            TLanes moved = covariance + (reach * slopeVariance);
            TLanes noise = gaps * (Lanes.Of<TLanes>(TimedExperts.LevelNoise, i) + (push * reach * (1f / 3)));
            TLanes.Max(TLanes.Load(in _levelVariances[0], i) + (reach * (covariance + moved)) + noise, 0).Store(ref _levelVariances[0], i);
            ((keep * moved) + (push * reach * .5f)).Store(ref _covariances[0], i);
            ((keep * keep * slopeVariance) + (push * (1 + keep) * .5f)).Store(ref _slopeVariances[0], i);
        }
    }

    /// <summary>Learns a reading, or the mean of a few.</summary>
    /// <param name="change">The reading less the one before.</param>
    /// <param name="count">How many it is the mean of.</param>
    /// <param name="spread">The width of the likelihood.</param>
    /// <param name="ownSpread">The same plus the mixture's own squared error, which keeps the weights in range.</param>
    /// <param name="perLeap">The inverse of the squared error that begins to count as a leap.</param>
    [MethodImpl(Lanes.Kernel)]
    public void Learn<TLanes>(float change, float count, float spread, float ownSpread, float perLeap)
        where TLanes : struct, ILanes<TLanes>
    {
        float noise = 1 / count;
        Unsafe.SkipInit(out Row weights);
        Unsafe.SkipInit(out Row levels);
        Unsafe.SkipInit(out Row slopes);
        Unsafe.SkipInit(out Row gains);
        Unsafe.SkipInit(out Row slopeGains);
        for (int column = 0; column < Row.Length; column += TLanes.Count)
        {
            (TLanes weightSum, TLanes levelSum, TLanes slopeSum, TLanes gainSum, TLanes slopeGainSum) = (0, 0, 0, 0, 0);
            for (int i = column; i < TwoRows.Length; i += Row.Length)
            {
                TLanes error = change - TLanes.Load(in _levels[0], i);
                TLanes square = error * error;

                // The evidence is the square root of a Student-t likelihood: errors after unlike gaps are less comparable than the pool's.
                TLanes evidence = TLanes.Max(ownSpread / (spread + square), 1 / MostEvidence);
                TLanes weight = TLanes.Load(in _weights[0], i) * evidence * evidence;

                TLanes leap = square * perLeap * Lanes.Of<TLanes>(TimedExperts.Leaps, i);
                TLanes kept = TLanes.Max(noise / ((noise + TLanes.Load(in _levelVariances[0], i)) * (1 + (leap * (leap / (1 + leap))))), 1e-18f);
                TLanes ahead = TLanes.Load(in _covariances[0], i);
                (TLanes levelVariance, TLanes covariance) = ((1 - kept) * noise, ahead * kept);
                TLanes slopeGain = covariance * count;
                TLanes level = Lanes.Flush(0 - (kept * error));
                TLanes slope = Lanes.Flush(TLanes.Load(in _slopes[0], i) + (slopeGain * error));

                weight.Store(ref _weights[0], i);
                level.Store(ref _levels[0], i);
                slope.Store(ref _slopes[0], i);
                levelVariance.Store(ref _levelVariances[0], i);
                covariance.Store(ref _covariances[0], i);
                TLanes.Max(TLanes.Load(in _slopeVariances[0], i) - (ahead * slopeGain), 0).Store(ref _slopeVariances[0], i);

                weightSum += weight;
                levelSum += weight * level;
                slopeSum += weight * slope;
                gainSum += weight * levelVariance;
                slopeGainSum += weight * covariance;
            }

            weightSum.Store(ref weights[0], column);
            levelSum.Store(ref levels[0], column);
            slopeSum.Store(ref slopes[0], column);
            gainSum.Store(ref gains[0], column);
            slopeGainSum.Store(ref slopeGains[0], column);
        }

        _perWeight = 1 / weights.Sum();
        (_level, _slope, _gain, _slopeGain) = (levels.Sum() * _perWeight, slopes.Sum() * _perWeight, gains.Sum() * _perWeight, slopeGains.Sum() * _perWeight);
    }

    /// <summary>Puts every level at the latest reading, after a shift. Slopes and weights stay.</summary>
    public void Gather()
    {
        (_levels, _covariances, _level) = (default, default, 0);
        ((Span<float>)_levelVariances).Fill(1);
    }

    /// <summary>Follows a change of unit.</summary>
    public void Rescale(double factor)
    {
        Lanes.Rescale(_levels, factor);
        Lanes.Rescale(_slopes, factor);
        (_level, _slope) = (Lanes.Limit(_level * factor), Lanes.Limit(_slope * factor));
    }

    public void Exchange(Archive archive)
    {
        archive.Numbers(_levels, -Lanes.Most, Lanes.Most);
        archive.Numbers(_slopes, -Lanes.Most, Lanes.Most);
        archive.Numbers(_levelVariances, 0, 1);
        archive.Numbers(_covariances, -1e6f, 1e6f);
        archive.Numbers(_slopeVariances, 0, 1e6f);
        archive.Numbers(_weights, 0, 1e17f);
        archive.Numbers(new Span<float>(ref _perWeight), 1e-20f, 1e20f);
        archive.Numbers(new Span<float>(ref _level), -Lanes.Most, Lanes.Most);
        archive.Numbers(new Span<float>(ref _slope), -Lanes.Most, Lanes.Most);
        archive.Numbers(new Span<float>(ref _gain), 0, 2);
        archive.Numbers(new Span<float>(ref _slopeGain), -1e6f, 1e6f);
        archive.Require(Math.Abs((_weights.Sum() * _perWeight) - 1) < .1, "the filters' weights do not add up");
    }

    // How many slopes a level moves in a gap. The decay is 1 / (1 + x + x²/2), which is near e^-x and made of exact operations.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Reach<TLanes>(TLanes gap, int i, out TLanes keep)
        where TLanes : struct, ILanes<TLanes>
    {
        TLanes x = gap * Lanes.Of<TLanes>(TimedExperts.Damping, i);
        TLanes half = 1 + (x * .5f);
        keep = 1 / (1 + (x * half));
        return gap * half * keep;
    }
}
