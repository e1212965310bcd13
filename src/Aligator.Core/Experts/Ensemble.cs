using System.Runtime.CompilerServices;
using Aligator.Core.Parts;
using Aligator.Core.Snapshots;
using Aligator.Core.Time;
using Aligator.Core.Vectors;

namespace Aligator.Core.Experts;

/// <summary>
/// All the experts on one series, with a simple and a refined view of it. On even readings these are the tracker's,
/// without and with its lags. On uneven ones the simple view is a Kalman bank's, which knows the times, and the tracker counts readings,
/// since on a sensor that reports changes the count says more than the time.
/// </summary>
internal struct Ensemble<TLanes>(bool looksAhead, Clock clock)
    where TLanes : struct, ILanes<TLanes>
{
    // With a gain below this, the level moves by about a sixth of the noise during a batch.
    private const double CalmGain = .06;

    private Tracker<TLanes> _tracker = new(looksAhead);
    private KalmanBank<TLanes>? _bank;

    /// <summary>The forecasts of the coming reading. On uneven readings they hold only after <see cref="MoveTo"/>.</summary>
    public readonly Views Next
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            (double pool, double corrected) = _tracker.Next;
            return new Views(_bank is null ? pool : _bank.Next, corrected);
        }
    }

    /// <summary>The smoothed values at the latest step.</summary>
    public readonly Views Level
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_bank is null ? _tracker.Level : _bank.Level, _tracker.Level);
    }

    /// <inheritdoc cref="Tracker{TLanes}.Gains"/>
    public readonly (double Gain, double SlopeGain) Gains => _bank?.Gains ?? _tracker.Gains;

    /// <summary>The change in a step.</summary>
    public readonly double Slope => _bank is null ? _tracker.Slope * clock.GapsPerStep : _bank.Slope * clock.StepSeconds;

    /// <summary>How many readings it has learned.</summary>
    public readonly long Seen => _tracker.Seen;

    public void Start(double first) => _tracker.Start(first);

    /// <summary>Says where the coming reading lies.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void MoveTo(in Distance distance)
    {
        if (!clock.IsUneven)
        {
            _bank = null;
            if (distance.Gaps >= 1.5)
            {
                _tracker.Coast((long)Math.Min(distance.Gaps + .5, Numbers.MostSteps) - 1);
            }

            return;
        }

        if (_bank is null || !_bank.Suits(clock.GapSeconds))
        {
            _bank = new KalmanBank<TLanes>(Level.Simple, _tracker.Slope, clock.GapSeconds);
        }

        _bank.MoveTo(distance.Seconds);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn(double value)
    {
        _tracker.Learn(value);
        _bank?.Learn(value);
    }

    /// <summary>Lets the coming reading go by unlearned.</summary>
    public void Miss()
    {
        _tracker.Coast(1);
        _bank?.Miss();
    }

    /// <summary>Moves the level at once, after a shift.</summary>
    public void Jump(double level)
    {
        _tracker.Jump(level);
        _bank?.Jump(level);
    }

    /// <summary>Opens a batch, if the experts are calm enough to wait for one.</summary>
    public readonly void TryOpen(ref Batch? batch)
    {
        if (_tracker.MayBatch && _bank is not { Gains.Gain: > CalmGain } && _tracker.Gains.Gain is <= CalmGain and var gain)
        {
            (double level, double slope, gain) = _bank is null ? (_tracker.Level, _tracker.Slope, gain) : (_bank.NearLevel, _bank.Slope * clock.GapSeconds, _bank.Gains.Gain);
            (batch ??= new()).Open(level, slope, gain, _tracker.Variance);
        }
    }

    /// <summary>Says that the coming reading lies at a distance, if it can join a batch from there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool TryMoveTo(in Distance distance, Batch batch)
    {
        if (clock.IsUneven != _bank is not null || distance.Gaps >= (_bank is null ? 1.5 : Batch.Size))
        {
            return false;
        }

        batch.MoveTo(_bank is null ? 1 : distance.Gaps);
        _bank?.MoveTo(distance.Seconds, batch.Count);
        return true;
    }

    /// <summary>Learns a full batch as one reading.</summary>
    public void Learn(Batch batch)
    {
        _tracker.Learn(batch);
        _bank?.Learn(batch);
    }

    /// <summary>Learns what a batch holds, a reading at a time.</summary>
    public void Replay(Batch batch)
    {
        foreach (double value in batch.Values)
        {
            _tracker.Learn(value);
        }

        _bank?.Replay(batch);
    }

    /// <summary>The forecast at a distance.</summary>
    /// <param name="distance">How far ahead.</param>
    /// <param name="lasting">A change a second that goes on where other slopes die away.</param>
    /// <param name="refined">The share of the refined view.</param>
    public readonly double Predict(in Distance distance, double lasting, double refined)
    {
        if (_bank is null)
        {
            return _tracker.Predict(distance.Gaps, lasting * clock.GapSeconds, refined);
        }

        // A count of readings says little about a time that lies many gaps away.
        double timed = _bank.Predict(distance.Seconds, lasting);
        double counted = refined == 0 ? timed : distance.Gaps == 1 ? _tracker.Next.Corrected : _tracker.Predict(distance.Gaps, lasting * clock.GapSeconds, 1);
        return timed + (refined / Math.Max(distance.Gaps, 1) * (counted - timed));
    }

    /// <summary>The same from the latest reading of an open batch.</summary>
    public readonly double Predict(in Distance distance, double lasting, Batch batch) =>
        distance.Gaps <= Batch.Size ? batch.At(distance.Gaps)
        : _bank is null ? batch.Pull + _tracker.Predict(distance.Gaps + batch.Count, lasting * clock.GapSeconds, lagShare: 0)
        : batch.Pull + _bank.Predict(distance.Seconds + _bank.Waited(batch), lasting);

    /// <inheritdoc cref="Tracker{TLanes}.Predict(long, Span{double})"/>
    public readonly void Predict(long steps, Span<double> forecasts) => _tracker.Predict(steps, forecasts);

    /// <inheritdoc cref="Tracker{TLanes}.Spread"/>
    public readonly double Spread(double gaps) => _tracker.Spread(gaps);

    public void Exchange(Archive archive)
    {
        _tracker.Exchange(archive);
        if ((archive.IsRestoring ? clock.Latest is not null : _bank is not null) && archive.Begin("BANK"u8, version: 1))
        {
            (_bank ??= new KalmanBank<TLanes>(0, 0, 1)).Exchange(archive);
            archive.End();
        }
    }
}
