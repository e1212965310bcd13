using System.Runtime.CompilerServices;
using Aligator.Core.Snapshots;
using Aligator.Core.Time;

namespace Aligator.Core.Intervals;

/// <summary>The prediction intervals of any method: calibrated at each scored distance, and interpolated between them.</summary>
internal sealed class IntervalSet(AligatorOptions options, Forecaster method)
{
    private readonly Distance[] _ahead = options.Horizon == 1
        ? []
        : [.. Lookahead.Distances(options.Horizon).Select(steps => new Distance(steps, options))];

    private Calibrator _next = new(options.IntervalLevel, overlap: 1);
    private double _missed; // steps from the latest reading to the latest step
    private double _coming = 1; // steps from there to the coming reading
    private bool _isRoutine = true; // whether the coming reading lies one step after the latest, on even readings

    /// <summary>How far the interval of the coming reading reaches; NaN while there is none.</summary>
    public (double Below, double Above) Next
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _isRoutine ? _next.Reach : Reach(_coming);
    }

    /// <summary>How far the interval reaches, some steps after the latest step; NaN while there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Below, double Above) Reach(double steps)
    {
        (double spread, (double below, double above)) = (method.KnownSpread(steps + _missed), _next.Reach);
        return spread > 0 ? (below * spread, above * spread) : FarReach(steps + _missed);
    }

    /// <summary>Learns a reading, after the method has.</summary>
    /// <param name="reading">The reading.</param>
    /// <param name="forecast">What was forecast for it, or NaN.</param>
    /// <param name="below">How far the interval reached below that, or NaN.</param>
    /// <param name="above">How far it reached above.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn(double reading, double forecast, double below, double above)
    {
        if (!_isRoutine)
        {
            LearnAfterGap(reading - forecast, below, above);
        }
        else if (!double.IsNaN(forecast))
        {
            _next.Learn(reading - forecast, below, above);
        }

        if (_ahead.Length > 0)
        {
            LearnAhead(reading);
        }
    }

    /// <summary>Says that the coming reading lies some steps after the latest step.</summary>
    public void MoveTo(double steps)
    {
        (_coming, _isRoutine) = (steps, false);
        if (_ahead.Length > 0)
        {
            Skip((long)Math.Max(Math.Round(steps) - 1, 0));
        }
    }

    /// <summary>Lets the coming reading go by unseen.</summary>
    public void Miss()
    {
        (_missed, _coming, _isRoutine) = (Math.Min(_missed + _coming, Numbers.MostSteps), 1, false);
        Skip(1);
    }

    public void Exchange(Archive archive)
    {
        if (!archive.Begin("INTV"u8, version: 2))
        {
            return;
        }

        _missed = archive.Version == 1 ? new Fields(archive).Long(0, 0, Numbers.MostSteps) : new Fields(archive).Number(_missed, 0, Numbers.MostSteps);
        _isRoutine = _missed == 0 && method.IsOnGrid;
        if (archive.Begin("NEXT"u8, version: 1))
        {
            _next.Exchange(archive);
            archive.End();
        }

        if (_ahead.Length > 0 && archive.Stored.Horizon == options.Horizon && archive.Begin("AHED"u8, version: 1))
        {
            foreach (Distance distance in _ahead)
            {
                distance.Calibrator.Exchange(archive);
                distance.Pending.Exchange(archive);
            }

            archive.End();
        }

        archive.End();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private (double Below, double Above) FarReach(double steps)
    {
        (double near, (double below, double above)) = (1, _next.Reach);
        foreach (Distance distance in method.IsOnGrid && steps > 1 ? _ahead : [])
        {
            if (!distance.Calibrator.IsReady)
            {
                break;
            }

            (int far, (double farBelow, double farAbove)) = (distance.Pending.Distance, distance.Calibrator.Reach);
            if (far >= steps)
            {
                double share = (steps - near) / (far - near);
                return (below + (share * (farBelow - below)), above + (share * (farAbove - above)));
            }

            (near, below, above) = (far, farBelow, farAbove);
        }

        if (method.MeasuredReach(steps, double.MinNative(below, above)) is not double.NaN and var measured)
        {
            return (Math.Max(below, measured), Math.Max(above, measured));
        }

        double spread = near == 1 ? method.Spread(steps) : method.Spread(steps) / method.Spread(near);
        return (below * spread, above * spread);
    }

    private void Skip(long steps)
    {
        foreach (Distance distance in _ahead)
        {
            distance.Pending.Skip(steps);
        }
    }

    // An error after a gap is brought back to the size of a one-step error.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void LearnAfterGap(double error, double below, double above)
    {
        double shrink = above > 0 ? _next.Reach.Above / above : 1;
        _next.Learn(error * shrink, below * shrink, above * shrink);
        (_missed, _coming, _isRoutine) = (0, 1, method.IsOnGrid);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void LearnAhead(double reading)
    {
        if (!method.IsOnGrid)
        {
            Skip(1);
            return;
        }

        foreach (Distance distance in _ahead)
        {
            if (distance.Pending.Advance() is [double forecast, double below, double above])
            {
                distance.Calibrator.Learn(reading - forecast, below, above);
            }

            if (distance.Pending.Record() is { IsEmpty: false } record)
            {
                record[0] = method.Predict(distance.Pending.Distance);
                (record[1], record[2]) = distance.Calibrator.IsReady ? distance.Calibrator.Reach : (0, 0);
            }
        }
    }

    private sealed class Distance
    {
        public Calibrator Calibrator;

        public Distance(int steps, AligatorOptions options)
        {
            Pending = new Lookahead(steps, width: 3, thins: options.Method == AligatorMethod.Adaptive);
            Calibrator = new Calibrator(options.IntervalLevel, Pending.Overlap);
        }

        /// <summary>The forecast, and the reach below and above it.</summary>
        public Lookahead Pending { get; }
    }
}
