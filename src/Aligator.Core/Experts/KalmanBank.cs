using System.Runtime.CompilerServices;
using Aligator.Core.Parts;
using Aligator.Core.Snapshots;
using Aligator.Core.Vectors;

namespace Aligator.Core.Experts;

/// <summary>
/// Follows readings at uneven times with <see cref="KalmanFilters"/>, which a long gap loosens by the right amount.
/// It holds the origin and the units that they measure by, so that they never see the series' own offset, size or rate.
/// </summary>
internal sealed class KalmanBank<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    private const double Freedom = 7;
    private const double LeastShare = 3e-3;
    private const double EarlyShare = .06;
    private const double EarlyDoubt = 2;

    // A slope is followed for about this many times as long as the filters have run.
    private const double FollowedFor = 2;

    // An error counts as a leap from twice the typical size, which is that of the errors that are not leaps.
    private const double Leap = 4;
    private const double TypicalRate = .01;
    private const double TypicalClip = 9;

    // Beyond these every filter acts as at the limit, and its variances would leave the range of single precision.
    private const double ShortestGap = 1e-3;
    private const double LongestGap = 1e5;
    private const double UnitSlack = 1 << 20;
    private const double LeastUnit = 1e-125;
    private const double LeastSquare = 1e-13;

    private KalmanFilters _filters;
    private ErrorScale _scale;
    private HalfRow _waits; // seconds before each reading of a batch
    private double _typical;
    private double _origin;
    private double _unit;
    private double _gapSeconds;
    private double _since; // seconds from the latest reading to the latest step
    private double _coming; // and from there to the coming reading
    private long _seen;

    /// <summary>Starts every filter from a level and a slope.</summary>
    /// <param name="level">The level.</param>
    /// <param name="slope">The change in a gap.</param>
    /// <param name="gapSeconds">How long that gap is. It stays the filters' unit of time.</param>
    public KalmanBank(double level, double slope, double gapSeconds)
    {
        (_origin, _unit, _gapSeconds) = (level, Math.Max(Math.Abs(slope), LeastUnit), gapSeconds);
        _filters = new KalmanFilters(Lanes.Limit(slope / _unit));
    }

    /// <summary>The forecast of the coming reading.</summary>
    public double Next { get; private set; }

    /// <summary>The smoothed value at the latest step.</summary>
    public double Level => _since == 0 ? _origin + (_unit * _filters.Level) : Predict(0, lasting: 0);

    /// <summary>The same by the mixture's slope, which is near enough just after a batch.</summary>
    public double NearLevel => _origin + (_unit * _filters.Level) + (_since * Slope);

    /// <summary>The change in a second.</summary>
    public double Slope => _unit * _filters.Slope / _gapSeconds;

    /// <inheritdoc cref="KalmanFilters.Gains"/>
    public (double Gain, double SlopeGain) Gains => _filters.Gains;

    /// <summary>Whether its filters span the time scales that matter for readings this far apart.</summary>
    public bool Suits(double gapSeconds) => gapSeconds < 16 * _gapSeconds && _gapSeconds < 16 * gapSeconds;

    /// <summary>The forecast some seconds after the latest step.</summary>
    /// <param name="seconds">How far ahead.</param>
    /// <param name="lasting">A change a second that goes on where the filters' slopes die away.</param>
    public double Predict(double seconds, double lasting)
    {
        (double gaps, double followed) = (double.MinNative((_since + seconds) / _gapSeconds, Numbers.MostSteps), FollowedFor * (_seen + 1));
        double lead = 8 * gaps < followed ? gaps : gaps / Math.Sqrt(1 + (gaps * gaps / (followed * followed)) - (1.0 / 64));
        double forecast = _filters.Predict<TLanes>((float)lead, out float travel);
        double beyond = lasting * _gapSeconds * double.MaxNative(gaps - 1 - travel, 0);
        return Numbers.Clamp(_origin + (_unit * forecast) + beyond, Forecaster.Furthest);
    }

    /// <summary>Says how many seconds after the latest step the coming reading lies.</summary>
    public void MoveTo(double seconds) => (_coming, Next) = (seconds, Predict(seconds, lasting: 0));

    /// <summary>The same for a reading that will take a place in a batch.</summary>
    public void MoveTo(double seconds, int place) => (_coming, _waits[place]) = (seconds, (float)seconds);

    /// <summary>Lets the coming reading go by unlearned.</summary>
    public void Miss() => _since = double.MinNative(_since + _coming, 1e18);

    /// <summary>Learns the coming reading.</summary>
    public void Learn(double value)
    {
        (double change, double square, double perSeen) = (value - _origin, (value - Next) * (value - Next), 1.0 / ++_seen);
        double variance = _scale.Slow + (EarlyDoubt * perSeen * square);
        double size = double.MaxNative(variance + square + (change * change), LeastUnit * LeastUnit);
        if (size > UnitSlack * _unit * _unit || size * UnitSlack < _unit * _unit)
        {
            double unit = Math.Max(Math.Sqrt(size), LeastUnit);
            _filters.Rescale(_unit / unit);
            _unit = unit;
        }

        double perUnit = 1 / _unit;
        double perSquare = perUnit * perUnit;
        double width = (((Freedom * variance) + (square * (1 / KalmanFilters.MostEvidence))) * perSquare) + LeastSquare;
        double perLeap = _seen <= 8 ? 0 : 1 / ((((Leap * _typical) + (1e-6 * square)) * perSquare) + LeastSquare);
        _filters.Wait<TLanes>(Gaps(_coming), (float)(double.MaxNative(LeastShare, EarlyShare * perSeen) / TwoRows.Length));
        _filters.Learn<TLanes>((float)(change * perUnit), count: 1, (float)width, (float)(width + (square * perSquare)), (float)perLeap);

        _scale.Learn(square, _seen);
        LearnTypical(_seen < 16 || _typical == 0 ? square : double.MinNative(square, TypicalClip * _typical), double.MaxNative(TypicalRate, perSeen));
        (_origin, _since) = (value, 0);
    }

    /// <summary>Learns a full batch as one reading: its mean, at its mean time.</summary>
    public void Learn(Batch batch)
    {
        (double changes, double elapsed, double times) = (0, 0, 0);
        ReadOnlySpan<double> values = batch.Values;
        for (int i = 0; i < values.Length; i++)
        {
            elapsed += _waits[i];
            (changes, times) = (changes + (values[i] - _origin), times + elapsed);
        }

        // A batch shares out no more weight than a reading, since it takes no more away from the quick filters.
        (double change, double middle, double perUnit) = (changes / Batch.Size, times / Batch.Size, 1 / _unit);
        double width = (Freedom / Batch.Size * (_scale.Slow + batch.MeanSquare) / 2 * perUnit * perUnit) + LeastSquare;
        _filters.Wait<TLanes>(Gaps(middle), (float)(LeastShare / TwoRows.Length));
        _filters.Learn<TLanes>(Lanes.Limit(change * perUnit), Batch.Size, (float)width, (float)width, (float)(Freedom / Leap / width));

        _scale.LearnMean(batch.MeanSquare, Batch.Size);
        LearnTypical(batch.MeanSquare, Batch.Size * TypicalRate);
        (_origin, _since, _seen) = (_origin + change, elapsed - middle, _seen + Batch.Size);
    }

    /// <summary>Learns what a batch holds, a reading at a time.</summary>
    public void Replay(Batch batch)
    {
        double coming = _coming;
        for (int i = 0; i < batch.Count; i++)
        {
            MoveTo(_waits[i]);
            Learn(batch.Values[i]);
        }

        MoveTo(coming);
    }

    /// <summary>How many seconds the readings in a batch have taken.</summary>
    public double Waited(Batch batch)
    {
        double waited = 0;
        foreach (float wait in _waits[..batch.Count])
        {
            waited += wait;
        }

        return waited;
    }

    /// <summary>Puts every level at a reading that came at the latest step, after a shift.</summary>
    public void Jump(double level)
    {
        (_origin, _since) = (Numbers.Clamp(level, Forecaster.Furthest), 0);
        _filters.Gather();
        MoveTo(_coming);
    }

    public void Exchange(Archive archive)
    {
        archive.Integer(ref _seen, 0, long.MaxValue / 2);
        archive.Number(ref _origin, -Forecaster.Furthest, Forecaster.Furthest);
        archive.Number(ref _unit, LeastUnit, 1e121);
        archive.Number(ref _gapSeconds, 1e-8, 1e12);
        archive.Number(ref _since, 0, 1e18);
        archive.Number(ref _typical, min: 0);
        _scale.Exchange(archive);
        _filters.Exchange(archive);
        MoveTo(new Fields(archive).Number(_coming, 0, 1e30));
        if (archive.Begin("WAIT"u8, version: 1))
        {
            archive.Numbers(_waits, 0, 1e15f);
            archive.End();
        }
    }

    // The time from the latest reading to some seconds after the latest step.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Gaps(double seconds) => (float)double.MinNative(double.MaxNative((_since + seconds) / _gapSeconds, ShortestGap), LongestGap);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LearnTypical(double square, double rate) =>
        _typical = double.MinNative(double.MaxNative(_typical + (rate * (square - _typical)), 1e-6 * _scale.Slow), _scale.Slow);
}
