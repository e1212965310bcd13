using System.Runtime.CompilerServices;
using Aligator.Core.Experts;
using Aligator.Core.Seasons;
using Aligator.Core.Snapshots;
using Aligator.Core.Time;
using Aligator.Core.Vectors;

namespace Aligator.Core.Adaptive;

/// <summary>Takes a cycle of some whole number of steps out of the readings, and follows what is left.</summary>
internal sealed class CycleBranch<TLanes>(AligatorOptions options, Clock clock, LastingTrend trend, Cycle cycle) : Branch
    where TLanes : struct, ILanes<TLanes>
{
    // A new follower gets a short run-up, and never the whole history.
    private const int Replayed = 16;

    private Follower<TLanes>? _rest;

    public override bool IsResting
    {
        get => _rest is { IsResting: true };
        set
        {
            _rest!.IsResting = value;
            Offer();
        }
    }

    public override (double Level, double Slope) Gains => _rest!.Gains;

    public override double Slope => _rest!.Slope + cycle.Profile!.Slope;

    public override int? Period => cycle.Period(helps: Share > .5);

    public override double LongestCycle => cycle.Profile?.Period ?? 0;

    // A period that was given is a count of readings, unless the length of a step was given too.
    private bool CountsReadings => options.Seasonality.Period is not null && !clock.IsStated;

    public override void Start(double first)
    {
        Shapes = [0];
        cycle.Start(first);
    }

    public override void MoveTo(in Distance distance)
    {
        _rest?.MoveTo(distance);

        // A cycle of whole days follows the local clock, and any other runs on regardless.
        if (clock.ClockChange != 0 && cycle.Profile is { } profile && profile.Period * clock.StepSeconds % Clock.Day == 0)
        {
            profile.Turn((long)Math.Round(clock.ClockChange / clock.StepSeconds));
        }

        cycle.MoveTo(CountsReadings ? 1 : clock.GridSteps, _rest?.Level ?? 0);
        Offer();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public override bool Learn(double value, double variance)
    {
        _rest?.Learn(value - cycle.Coming);
        return Record(value, value, variance);
    }

    // The follower must not learn a spike, but it may be part of a pattern.
    public override bool Hold(double value, double forecast, double variance)
    {
        _rest?.Miss();
        return Record(value, forecast, variance);
    }

    public override void Miss()
    {
        _rest?.Miss();
        cycle.Miss(_rest?.Level ?? 0);
        Offer();
    }

    public override void Jump(double level, bool isComing)
    {
        _rest?.Jump(level - (isComing ? cycle.Coming : cycle.Profile!.Latest));
        if (isComing && clock.GridSteps < 0 && cycle.Profile is { } profile)
        {
            // The latest cycle was filled in for a time that never came.
            profile.Skip(profile.Period, level - cycle.Coming);
        }

        Offer();
    }

    public override double Predict(in Distance distance, double refined) => _rest!.Predict(distance, trend.Slope, refined) + cycle.At(distance.Steps);

    public override void PredictTrends(in Distance distance, Span<double> forecasts)
    {
        _rest!.Predict((long)Math.Round(distance.Gaps), forecasts);
        Raise(forecasts, cycle.At(distance.Steps));
    }

    public override double Spread(double gaps) => _rest!.Spread(gaps);

    public override void ShapesAt(in Distance distance, Span<double> shapes) => shapes[0] = cycle.At(distance.Steps);

    public override void Exchange(Archive archive)
    {
        if (archive.Begin("SEAS"u8, version: 1))
        {
            cycle.Exchange(archive);
            IsActive = cycle.Profile is not null;
            if (IsActive)
            {
                (_rest ??= new(options.Horizon > 1, clock)).Exchange(archive);
            }

            archive.End();
            Offer();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Record(double value, double cleaned, double variance)
    {
        bool changed = cycle.Learn(value, cleaned, variance, Share);
        if (changed)
        {
            StartOver();
        }

        Offer();
        return changed;
    }

    private void StartOver()
    {
        (_rest, IsActive, Shapes[0]) = (null, false, 0);
        if (cycle.Profile is { } profile)
        {
            Span<double> rests = stackalloc double[Math.Min(profile.Period, Replayed)];
            cycle.Recall(rests);
            (_rest, IsActive) = (new(options.Horizon > 1, clock), true);
            _rest.Start(rests[^1]);
            for (int back = rests.Length - 2; back >= 0; back--)
            {
                _rest.Learn(rests[back]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer()
    {
        if (_rest is not null)
        {
            double coming = Shapes[0] = cycle.Coming;
            Offer(_rest, coming, cycle.Profile!.Latest);
        }
    }
}
