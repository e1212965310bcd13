using System.Runtime.Intrinsics;
using Aligator.Core.Experts;
using Aligator.Core.Parts;
using Aligator.Core.Seasons;
using Aligator.Core.Snapshots;
using Aligator.Core.Time;
using Aligator.Core.Vectors;

namespace Aligator.Core.Adaptive;

/// <summary>Builds the default method.</summary>
internal static class AdaptiveForecaster
{
    /// <summary>The method, compiled for the widest vectors that this CPU runs.</summary>
    public static Forecaster Create(AligatorOptions options, Clock clock) =>
        Vector512.IsHardwareAccelerated ? new AdaptiveForecaster<Lanes512>(options, clock)
        : Vector256.IsHardwareAccelerated ? new AdaptiveForecaster<Lanes256>(options, clock)
        : Vector128.IsHardwareAccelerated ? new AdaptiveForecaster<Lanes128>(options, clock)
        : new AdaptiveForecaster<OneLane>(options, clock);
}

/// <summary>The default method. It starts over when its <see cref="Opening"/> shows that it began with rubbish.</summary>
internal sealed class AdaptiveForecaster<TLanes>(AligatorOptions options, Clock clock) : Forecaster
    where TLanes : struct, ILanes<TLanes>
{
    private Mixture _mixture = NewMixture(options, clock);
    private Opening? _opening = new();
    private bool _hasStarted;

    public override double Next => _hasStarted ? _mixture.Next : double.NaN;

    public override double Estimate => _hasStarted ? _mixture.Estimate : double.NaN;

    public override int? Period => _hasStarted ? _mixture.Period : null;

    public override bool IsOnGrid => _mixture.Foresight.IsOnGrid;

    public override double LongestCycle => _mixture.Foresight.LongestCycle;

    public override double Departure => _mixture.Foresight.Departure;

    public override (double Value, double Error) Slope => _mixture.Slope;

    public override StepStatus Learn(double value) => _opening is null ? _mixture.Learn(value) : LearnEarly(value, _opening);

    public override double MoveTo(double steps)
    {
        _mixture.MoveTo(steps);
        return steps;
    }

    public override void Miss() => _mixture.Miss();

    public override double Predict(double steps) => steps == 1 && IsOnGrid ? _mixture.Next : _mixture.Predict(steps);

    public override double KnownSpread(double steps) => _mixture.KnownSpread(steps);

    public override double Spread(double steps) => _mixture.Spread(steps);

    public override double MeasuredReach(double steps, double next) => _mixture.MeasuredReach(steps, next);

    public override void Exchange(Archive archive)
    {
        if (!archive.Begin("ADPT"u8, version: 2))
        {
            return;
        }

        // Version 1 counted up to twelve readings, and until then kept the latest five.
        if (archive.Version == 1 && new Fields(archive).Integer(1, 1, 12) < 12)
        {
            archive.Numbers(stackalloc double[5]);
        }

        _hasStarted = true;
        _mixture.Exchange(archive);
        _opening = Opening.Exchange(archive, _opening);
        archive.End();
    }

    private static Mixture NewMixture(AligatorOptions options, Clock clock)
    {
        var trend = new LastingTrend();
        List<Branch> branches = [new PlainBranch<TLanes>(options, clock, trend)];
        if (options.Seasonality != Seasonality.None)
        {
            var cycle = new Cycle(options.Seasonality);
            branches.Add(new CycleBranch<TLanes>(options, clock, trend, cycle));
            branches.Add(new CalendarBranch<TLanes>(options, clock, trend, cycle));
        }

        return new Mixture(options, clock, trend, [.. branches]);
    }

    // Nothing is flagged this early, though the gate is at work.
    private StepStatus LearnEarly(double value, Opening opening)
    {
        bool misled = opening.Add(value);
        _opening = opening.IsOver ? null : opening;
        if (misled)
        {
            (_mixture, _hasStarted) = (NewMixture(options, clock), false);
            foreach (double reading in opening.Kept)
            {
                Feed(reading);
            }

            return StepStatus.WarmingUp;
        }

        Feed(value);
        return StepStatus.Ok;
    }

    private void Feed(double value)
    {
        if (_hasStarted)
        {
            _mixture.Learn(value);
        }
        else
        {
            _mixture.Start(value);
            _hasStarted = true;
        }
    }
}
