using System.Runtime.CompilerServices;
using Aligator.Core.Experts;
using Aligator.Core.Parts;
using Aligator.Core.Snapshots;
using Aligator.Core.Time;

namespace Aligator.Core.Adaptive;

/// <summary>The default method from its first trusted reading on: a gate, then a list of branches, and a <see cref="Panel"/> that mixes their forecasts.</summary>
internal sealed class Mixture
{
    // On even readings, the first after a longer gap than this may have a wrong time, and says little about the branches anyway.
    private const int Outage = 3;

    private readonly Clock _clock;
    private readonly Recoil? _recoil;
    private Panel _panel;
    private Gate _gate;
    private Smoother _smoother = new();
    private GapErrors? _gapErrors;
    private double _hedged;
    private double _mixed; // with the recoil
    private double _level;
    private double _caughtUp; // what the estimate has over the level
    private double _follow;
    private double _heldValue;
    private long _seen = 1;
    private double _missed; // steps from the latest reading to the latest step
    private double _coming = 1; // steps from there to the coming reading
    private bool _isRoutine; // whether that is known to lie one step after the latest reading, on even readings

    public Mixture(AligatorOptions options, Clock clock, LastingTrend trend, Branch[] branches)
    {
        // A horizon weighs every branch by its own errors further on.
        (_clock, _panel) = (clock, new Panel(branches, mayRest: branches.Length > 1 && options.Horizon == 1));
        _recoil = branches.Length > 1 ? new Recoil() : null;
        _gate = new Gate(trusting: options.Kind == ReadingKind.Held);
        Foresight = new Foresight(options, clock, trend, branches);
    }

    public Foresight Foresight { get; }

    public double Next => _mixed + _follow;

    public double Estimate => _gate.Believes ? _heldValue : _level + _caughtUp;

    public int? Period
    {
        get
        {
            int? period = null;
            foreach (Branch branch in Branches)
            {
                period ??= branch.Period;
            }

            return period;
        }
    }

    /// <inheritdoc cref="Forecaster.Slope"/>
    public (double Value, double Error) Slope
    {
        get
        {
            (double slope, double slopeGain) = (0, 0);
            foreach (Branch branch in Branches)
            {
                if (branch.IsActive)
                {
                    (slope, slopeGain) = (slope + (branch.Share * branch.Slope), slopeGain + (branch.Share * branch.Gains.Slope));
                }
            }

            // A steady Kalman filter's slope has about this variance: twice the errors', times its gain to the power 3/2.
            // A young one's gain is that of a line through all its readings. What a season adds may be its profile's noise,
            // and the experts that have no slope hold the mixed one back by a few percent.
            const double Dilution = .05;
            slopeGain = Math.Max(slopeGain, 6.0 / _seen / _seen);
            double filtered = 2 * _gate.Variance * slopeGain * Math.Sqrt(slopeGain) * _clock.GapsPerStep * _clock.GapsPerStep;
            double seasonal = slope - Branches[0].Slope;
            return (slope, Math.Sqrt(filtered + (seasonal * seasonal) + (Dilution * Dilution * slope * slope)));
        }
    }

    private Branch[] Branches => _panel.Branches;

    /// <summary>Takes the first reading. Memory is taken when the mixture is made, so that this costs little.</summary>
    public void Start(double first)
    {
        _gate.Start(first);
        foreach (Branch branch in Branches)
        {
            branch.Start(first);
        }

        _panel.Reweigh();
        Mix();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void MoveTo(double steps)
    {
        (_coming, _isRoutine) = (steps, false);
        if (_clock.IsUneven != _gapErrors is not null)
        {
            _gapErrors = _clock.IsUneven ? new GapErrors() : null;
        }

        var distance = Distance.Of(steps, _clock);
        foreach (Branch branch in Branches)
        {
            branch.MoveTo(distance);
        }

        Foresight.Skip(Math.Max(_clock.GridSteps - 1, 0));
        Mix();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public StepStatus Learn(double value)
    {
        double widening = _isRoutine ? 1 : Widening(value);
        StepStatus status = _gate.Judge(value, value - _mixed, _seen, widening);
        if (status != StepStatus.Ok && Holds(value, status))
        {
            return status;
        }

        double miss = value - _mixed;
        _gate.Learn(_gapErrors is null ? miss * miss : miss * miss / widening, _seen);
        _recoil?.Learn(value, _hedged, _gate.Variance * widening);
        Score(value);
        Foresight.Learn(value, _coming * _clock.StepSeconds, _seen);

        // The first has a call of its own, which the runtime can then inline. It never starts over.
        Branch[] branches = Branches;
        branches[0].Learn(value, _gate.Variance);
        for (int b = 1; b < branches.Length; b++)
        {
            if (branches[b].Learn(value, _gate.Variance))
            {
                Restart(b);
            }
        }

        Pass();
        (_follow, _caughtUp) = (0, value - _level - _smoother.Noise(value, miss, value - _level, _seen - 1));
        Foresight.Record();
        return status;
    }

    public void Miss()
    {
        _recoil?.Miss();
        Foresight.Miss(_coming * _clock.StepSeconds);
        foreach (Branch branch in Branches)
        {
            branch.Miss();
        }

        (_missed, _coming, _isRoutine) = (Math.Min(_missed + _coming, Numbers.MostSteps), 1, false);
        Mix();
    }

    public double Predict(double steps) => _follow + Foresight.Predict(steps);

    /// <inheritdoc cref="Forecaster.KnownSpread"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double KnownSpread(double steps) => _gapErrors?.Known(steps * _clock.GapsPerStep) ?? (steps * _clock.GapsPerStep <= 1 ? 1 : double.NaN);

    /// <inheritdoc cref="Forecaster.Spread"/>
    public double Spread(double steps)
    {
        double gaps = steps * _clock.GapsPerStep;
        return KnownSpread(steps) is > 0 and var known ? known : _gapErrors?.Guess(gaps, Foresight.Spread(gaps)) ?? (gaps < 1.5 ? 1 : Foresight.Spread(gaps));
    }

    /// <inheritdoc cref="Forecaster.MeasuredReach"/>
    public double MeasuredReach(double steps, double next) => steps * _clock.GapsPerStep < 1.5 ? double.NaN : Foresight.Reach(steps, next);

    public void Exchange(Archive archive)
    {
        archive.Integer(ref _seen, 1, long.MaxValue / 2);
        _missed = archive.Version == 1 ? new Fields(archive).Long(0, 0, Numbers.MostSteps) : new Fields(archive).Number(_missed, 0, Numbers.MostSteps);
        archive.Number(ref _follow, -1e110, 1e110);
        archive.Number(ref _heldValue, -Forecaster.Largest, Forecaster.Largest);
        if (archive.Version > 1)
        {
            archive.Number(ref _caughtUp, -1e150, 1e150);
        }

        _gate.Exchange(archive);
        _smoother.Exchange(archive);
        _recoil?.Exchange(archive);
        if ((archive.IsRestoring ? _clock.Latest is not null : _gapErrors is not null) && archive.Begin("GAPS"u8, version: 1))
        {
            (_gapErrors ??= new GapErrors()).Exchange(archive);
            archive.End();
        }

        for (int b = 0; b < Branches.Length; b++)
        {
            if (archive.IsRestoring)
            {
                Branches[b].Start(b == 0 ? 0 : Numbers.Clamp(Branches[0].Level.Simple, Forecaster.Largest));
            }

            Branches[b].Exchange(archive);
        }

        _panel.Exchange(archive);
        Foresight.Exchange(archive);
        if (archive.IsRestoring)
        {
            Mix();
        }
    }

    // How many times the usual squared error to allow the coming reading.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Widening(double value)
    {
        if (_clock.GridSteps < -Outage)
        {
            Rewind(value);
        }

        double gaps = (_missed + _coming) * _clock.GapsPerStep;
        if (_gapErrors is null)
        {
            return _missed == 0 && _coming == 1 ? 1 : Math.Max(Math.Round(gaps), 1);
        }

        double spread = _gapErrors.Known(gaps) is > 0 and var known ? known : Spread(_missed + _coming);
        _gapErrors.Learn(gaps, value - _mixed, spread);
        return spread * spread;
    }

    // The coming reading becomes the latest.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pass()
    {
        if (!_isRoutine)
        {
            (_missed, _coming, _isRoutine) = (0, 1, _gapErrors is null);
        }

        _seen++;
        _panel.Review(_gate.Variance);
        Mix();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Score(double value)
    {
        if (_isRoutine || _coming <= Outage || _gapErrors is not null || _coming * _clock.GapsPerStep <= Outage)
        {
            _panel.Score(value, (value - _mixed) * (value - _mixed), _gate.Variance, _seen, _clock);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Mix()
    {
        (_hedged, _level) = _panel.Mix();
        _mixed = _hedged + (_recoil?.Correction(_hedged) ?? 0);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Restart(int branch)
    {
        _panel.Restart(branch);
        Foresight.RestartSeason();
    }

    // Acts on a spike or a shift, and says whether that was all there is to do.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool Holds(double value, StepStatus status)
    {
        _panel.Wake();
        if (status == StepStatus.Shift)
        {
            Jump(_gate.ShiftsAtOnce ? value : _heldValue, _gate.ShiftsAtOnce);
            return false;
        }

        Hold(value);
        return true;
    }

    private void Hold(double value)
    {
        (double miss, double gain) = (value - _mixed, 0);
        foreach (Branch branch in Branches)
        {
            gain += branch.IsActive ? branch.Share * branch.Gains.Level : 0;
        }

        (_follow, _heldValue) = (_gate.Follow(gain), value);
        Score(value);
        _recoil?.Hold();
        Foresight.Miss(_coming * _clock.StepSeconds);
        for (int b = 0; b < Branches.Length; b++)
        {
            if (Branches[b].Hold(value, _mixed, _gate.Variance))
            {
                Restart(b);
            }
        }

        Pass();

        // Branches that saw it coming have just gained weight, and that part of it must not be followed twice.
        // Among glitches one of them may have done so by chance, so the estimate stays at what was forecast.
        (_follow, _caughtUp) = (_follow * Math.Clamp((value - _level) / miss, 0, 1), value - miss - _level);
        Foresight.Record();
    }

    // The clock has been set back, so whatever the branches made of the time between was a mistake.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Rewind(double value)
    {
        Foresight.Rewind((1 - _clock.GridSteps) * _clock.StepSeconds);
        Jump(value, isComing: true);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Jump(double level, bool isComing)
    {
        _recoil?.Jump(level);
        foreach (Branch branch in Branches)
        {
            branch.Jump(level, isComing);
        }

        Mix();
    }
}
