using System.Runtime.CompilerServices;
using Aligator.Core.Parts;
using Aligator.Core.Snapshots;
using Aligator.Core.Vectors;

namespace Aligator.Core.Experts;

/// <summary>
/// Follows one series with the pool and the lag regression. It holds the origin and the unit that they measure by,
/// so that they never see the series' own offset or size.
/// </summary>
internal struct Tracker<TLanes>(bool looksAhead)
    where TLanes : struct, ILanes<TLanes>
{
    private const double Furthest = Forecaster.Furthest;

    // The unit changes when the squared errors are a million times off it, which single precision takes with ease.
    private const double LeastUnit = 1e-125;
    private const double UnitSlack = 1 << 20;

    // For this many readings the expected error leans on the latest few: wholly for the first 32, and on the present one as on two of all.
    private const int Early = 1024;
    private const double EarlyFastReadings = 32;
    private const double EarlyDoubt = 2;

    // The pool's upkeep is done on every reading at first, and then on one in 16.
    private const int TendOftenUntil = 128;
    private const int TendInterval = 16;

    // Batches get that upkeep on one in eight, with the share of two. They take less weight away from the quick experts than readings do.
    private const int BatchTendInterval = 8 * Batch.Size;

    // A slope is followed for this many of the experts' memories, or for this many readings for each usual error that it climbs in a step.
    private const double TrendMemories = 4;
    private const double TrendPerSignal = 16;

    private readonly DampedTrends? _trends = looksAhead ? new DampedTrends() : null;
    private ExpertPool _pool = new();
    private LagRegression _lags;
    private ErrorScale _scale;
    private double _origin;
    private double _unit = LeastUnit;
    private double _perUnit = 1 / LeastUnit;
    private long _seen = 1;
    private long _gap;
    private long _lastGap;
    private long _usualGap; // the shorter of the last two

    public readonly double Level
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _origin + (_unit * _pool.Level);
    }

    /// <summary>The pool's forecast, without and with the lags' correction.</summary>
    public readonly (double Pool, double Corrected) Next
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            double pool = _origin + (_unit * _pool.Forecast);
            return (pool, pool + (_unit * _lags.Correction(_pool.Forecast)));
        }
    }

    /// <summary>The change in a step.</summary>
    public readonly double Slope => _unit * _pool.LastingSlope;

    /// <summary>The shares of an error that the level and the slope take on. The first is near 0 in noise, and near 1 in a random walk.</summary>
    public readonly (double Gain, double SlopeGain) Gains => _pool.MixedGains<TLanes>(FadingGains.At(_seen));

    /// <summary>How many readings it has learned.</summary>
    public readonly long Seen => _seen;

    /// <summary>The usual squared error.</summary>
    public readonly double Variance => _scale.Slow;

    /// <summary>Whether only the pool has anything to learn from the next few readings.</summary>
    public readonly bool MayBatch => _seen >= Early && _gap == 0 && _trends is null && _lags.CanSkip(_seen, Batch.Size);

    public void Start(double first)
    {
        _origin = first;
        _trends?.Start(first);
    }

    public void Learn(double value)
    {
        long seen = ++_seen;
        double change = value - _origin;
        double miss = value - (_origin + (_unit * _pool.Forecast));
        double square = miss * miss;
        double variance = _scale.Slow;
        if (seen < Early)
        {
            // Early on, past errors say little about the next: recent ones count more, and so does this one.
            double perSeen = 1.0 / seen;
            variance += (double.MinNative(1, EarlyFastReadings * perSeen) * (_scale.Fast - variance)) + (EarlyDoubt * perSeen * square);
        }

        double size = (variance + (change * change)) * _perUnit * _perUnit;
        if (size > UnitSlack || (size < 1 / UnitSlack && _unit > LeastUnit))
        {
            Rescale(Math.Max(Math.Sqrt(variance + (change * change)), LeastUnit));
        }

        int interval = seen < TendOftenUntil ? 1 : TendInterval;
        if ((seen & (interval - 1)) == 0)
        {
            _pool.Tend<TLanes>(seen, interval);
        }

        float laneChange = (float)(change * _perUnit);
        float laneVariance = (float)((variance * _perUnit * _perUnit) + 1e-14);
        float forecast = _pool.Forecast;
        if (_gap == 0)
        {
            _pool.Learn<TLanes>(laneChange, laneVariance, seen, FadingGains.At(seen));
            _trends?.Learn(value, 1.0 / seen, gap: 0);
            _usualGap = _lastGap = 0;
        }
        else
        {
            LearnAfterGap(value, laneChange, laneVariance);
        }

        if (TLanes.Count > HalfRow.Length)
        {
            _lags.Learn<Lanes256>(laneChange, forecast, laneVariance, seen);
        }
        else
        {
            _lags.Learn<TLanes>(laneChange, forecast, laneVariance, seen);
        }

        _scale.Learn(square, seen);
        _origin = value;
    }

    /// <summary>Learns a full batch as one reading.</summary>
    public void Learn(Batch batch)
    {
        ReadOnlySpan<double> values = batch.Values;
        double changes = 0;
        foreach (double value in values)
        {
            changes += value - _origin;
        }

        _seen += Batch.Size;
        if ((_seen & (BatchTendInterval - 1)) == 0)
        {
            _pool.Tend<TLanes>(_seen, TendInterval);
        }

        double mean = changes / Batch.Size;
        float variance = (float)((_scale.Slow * _perUnit * _perUnit / Batch.Size) + 1e-14);
        _pool.LearnBatch<TLanes>(Lanes.Limit(mean * _perUnit), Lanes.Limit((values[^1] - _origin - mean) * _perUnit), variance, _seen);
        _lags.Recall(values, _perUnit);
        _scale.LearnMean(batch.MeanSquare, Batch.Size);
        (_origin, _usualGap, _lastGap) = (values[^1], 0, 0);
    }

    /// <summary>Lets steps pass with no reading.</summary>
    public void Coast(long steps)
    {
        double travel = Travel(steps, steps == 1 ? 0 : Gains.SlopeGain);
        double carry = Numbers.Power(travel / steps, 3);
        double moved = _pool.Level + (travel * _pool.Slope);
        _origin = Numbers.Clamp(_origin + (_unit * moved), Furthest);
        _pool.Coast((float)travel, (float)carry);
        _lags.Coast(steps, (float)moved, _pool.Slope);
        _trends?.Coast(steps);
        _gap = Numbers.AddSteps(_gap, steps);
    }

    /// <summary>Moves the level at once, after a shift.</summary>
    public void Jump(double level)
    {
        _origin = Numbers.Clamp(level, Furthest);
        _gap = 0;
        _pool.Gather();
        _trends?.Jump(_origin);
    }

    /// <summary>The pool's level and slope, carried some steps ahead.</summary>
    /// <param name="steps">How far.</param>
    /// <param name="lasting">A change in a step that goes on where the pool's slope dies away.</param>
    /// <param name="lagShare">How much of the lags' correction to add.</param>
    public readonly double Predict(double steps, double lasting, double lagShare)
    {
        (double gain, double slopeGain) = Gains;
        double travel = Travel(steps, slopeGain);
        double correction = lagShare > 1e-3 ? lagShare * _lags.Correction(steps, _pool.Forecast, _pool.Slope, (float)gain) : 0;
        return Numbers.Clamp(Level + (_unit * ((_pool.LastingSlope * travel) - (Math.Min(steps, 1) * (_pool.LastingSlope - _pool.Slope)) + correction)) + (lasting * (steps - travel)), Furthest);
    }

    /// <summary>Writes the damped trends' forecasts.</summary>
    public readonly void Predict(long steps, Span<double> forecasts) => _trends!.Predict(steps, forecasts);

    /// <summary>How many times larger the error should be some steps ahead, if the pool's gains are right.</summary>
    public readonly double Spread(double steps)
    {
        (double gain, double slopeGain) = Gains;
        double trend = slopeGain * Travel(steps, slopeGain);
        return Math.Sqrt(1 + (Math.Max(steps - 1, 0) * ((gain * gain) + (gain * trend) + (trend * trend / 3))));
    }

    public void Exchange(Archive archive)
    {
        if (!archive.Begin("TRAK"u8, version: 1))
        {
            return;
        }

        archive.Integer(ref _seen, 1, long.MaxValue / 2);
        archive.Integer(ref _gap, 0, Numbers.MostSteps);
        archive.Integer(ref _lastGap, 0, Numbers.MostSteps);
        archive.Integer(ref _usualGap, 0, Numbers.MostSteps);
        archive.Number(ref _origin, -Furthest, Furthest);
        archive.Number(ref _unit, LeastUnit, 1e121);
        _perUnit = 1 / _unit;
        _scale.Exchange(archive);
        _pool.Exchange(archive);
        _lags.Exchange(archive);
        if (archive.IsRestoring)
        {
            _trends?.Start(Level);
        }

        _trends?.Exchange(archive);
        archive.End();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void LearnAfterGap(double value, float laneChange, float laneVariance)
    {
        _pool.Learn<TLanes>(laneChange, laneVariance, _seen, FadingGains.At(_seen).After(_gap));
        _trends?.Learn(value, 1.0 / _seen, _gap);
        (_usualGap, _lastGap, _gap) = (Math.Min(_gap, _lastGap), _gap, 0);
    }

    // How many slopes the level moves in some steps. It flattens out, later for a slope that has held long or stands clear of the noise.
    private readonly double Travel(double steps, double slopeGain)
    {
        if (steps <= 1)
        {
            return steps;
        }

        double memory = 1 / Math.Sqrt(slopeGain + 1e-12);
        double signal = Math.Abs(_unit * _pool.Slope) / Math.Sqrt(_scale.Slow + (LeastUnit * LeastUnit));
        double stride = _usualGap + 1;
        double readings = Math.Min(Math.Max(TrendMemories * memory, TrendPerSignal * signal * stride), TrendPerSignal * _seen);
        double limit = Math.Min(readings * stride, 1e6);
        double lead = (steps - 1) / limit;
        return steps / Math.Sqrt(1 + (lead * lead));
    }

    private void Rescale(double unit)
    {
        _pool.Rescale(_unit / unit);
        _lags.Rescale(_unit / unit);
        (_unit, _perUnit) = (unit, 1 / unit);
    }
}
