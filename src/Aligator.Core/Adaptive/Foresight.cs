using System.Runtime.CompilerServices;
using Aligator.Core.Experts;
using Aligator.Core.Far;
using Aligator.Core.Snapshots;
using Aligator.Core.Time;

namespace Aligator.Core.Adaptive;

/// <summary>
/// The forecasts beyond the next reading. The branches that are best one step ahead are often poor further on, so they compete
/// at each distance with simpler experts: every repeating shape, or none, plus what the readings have lately added to it.
/// </summary>
internal sealed class Foresight(AligatorOptions options, Clock clock, LastingTrend trend, Branch[] branches)
{
    private const int MostShapes = 16;

    // Fewer readings than this could score nothing, and many keys never get more.
    private const int FirstReadings = 12;

    // That line's own slope is uncertain too.
    private const double LineDoubt = 1.25;

    // Up to about one gap ahead, the mixture's own weights are the right ones.
    private const double NextGap = 1.25;

    private readonly HorizonHedges? _horizon = options.Horizon > 1 ? new HorizonHedges(options.Horizon) : null;
    private readonly bool _competes = options.Horizon > 1 || options.Seasonality != Seasonality.None;
    private Contest? _contest;

    /// <summary>Whether readings come one to a step, so that a horizon's forecasts meet their readings.</summary>
    public bool IsOnGrid => !clock.IsUneven && clock.GapsPerStep == 1;

    /// <inheritdoc cref="Forecaster.LongestCycle"/>
    public double LongestCycle
    {
        get
        {
            double longest = 0;
            foreach (Branch branch in branches)
            {
                longest = Math.Max(longest, branch.LongestCycle);
            }

            return longest;
        }
    }

    /// <inheritdoc cref="Forecaster.Departure"/>
    public double Departure => _contest?.Departure() is { Sureness: > 0 } departure ? departure.By : 0;

    /// <summary>Lets whole steps pass before the coming reading.</summary>
    public void Skip(long steps) => _horizon?.Skip(steps);

    /// <summary>Moves on to the coming reading's time, and learns the reading. Call it before the branches learn it.</summary>
    /// <param name="value">The reading.</param>
    /// <param name="seconds">How long after the latest step it came.</param>
    /// <param name="seen">How many readings came before.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn(double value, double seconds, long seen)
    {
        trend.Wait(seconds);
        trend.Learn(value);
        if (_competes && seen >= FirstReadings)
        {
            Compete(value, seconds);
        }

        if (_horizon is null)
        {
            return;
        }

        if (IsOnGrid)
        {
            _horizon.Score(value);
        }
        else
        {
            _horizon.Skip(1);
        }
    }

    /// <summary>Moves on to the coming reading's time, and learns nothing.</summary>
    public void Miss(double seconds)
    {
        trend.Wait(seconds);
        _contest?.Wait(seconds, trend.Slope);
        _horizon?.Skip(1);
    }

    /// <summary>Takes back time that never passed.</summary>
    public void Rewind(double seconds) => trend.Rewind(seconds);

    /// <summary>Keeps the forecasts that are to be scored. Call it after the branches have learned.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Record()
    {
        if (IsOnGridWithHorizon)
        {
            RecordHorizon(_horizon!);
        }

        if (_contest is { Ladder.IsBusy: true })
        {
            RecordRungs(_contest);
        }
    }

    /// <summary>Drops what was recorded for a season that has since changed.</summary>
    public void RestartSeason()
    {
        _horizon?.RestartSeason();
        trend.SetCycle(LongestCycle * clock.StepSeconds);
    }

    public double Predict(double steps)
    {
        var distance = Distance.Of(steps, clock);
        if (_contest is not { } contest || distance.Gaps <= NextGap)
        {
            return Lead(distance);
        }

        Span<double> forecasts = stackalloc double[contest.Experts];
        Experts(contest, distance, forecasts);
        double mixed = contest.Ladder.Mix(distance.Seconds / contest.GapSeconds, forecasts);
        return Numbers.Clamp(mixed + (contest.Departure().Sureness * (forecasts[_horizon is null ? 0 : 1] - mixed)), Forecaster.Furthest);
    }

    /// <summary>How many times the one-step error to expect at a distance, if the branches' gains are right.</summary>
    public double Spread(double gaps)
    {
        double spread = 0;
        foreach (Branch branch in branches)
        {
            spread += branch.Share > 1e-3 ? branch.Share * branch.Spread(gaps) : branch.Share;
        }

        return spread;
    }

    /// <inheritdoc cref="Forecaster.MeasuredReach"/>
    public double Reach(double steps, double next)
    {
        // However well the forecasts have done, the line through the whole history may go on where they do not follow it.
        var distance = Distance.Of(steps, clock);
        double followed = _contest is null && trend.Slope != 0 ? branches[0].Predict(distance, refined: 0) - branches[0].Level.Simple : trend.Slope * distance.Seconds;
        double doubt = next + (LineDoubt * Math.Abs((trend.Suggested * distance.Seconds) - followed));
        return Math.Min(Math.Max(doubt, _contest is null ? next * Spread(distance.Gaps) : Measured(_contest, steps, next)), Forecaster.Furthest);
    }

    public void Exchange(Archive archive)
    {
        trend.Exchange(archive);
        _horizon?.Exchange(archive);
        if ((archive.IsRestoring ? _competes : _contest is not null) && archive.Begin("FAR "u8, version: 1))
        {
            var fields = new Fields(archive);
            (double gapSeconds, bool timed) = (fields.Number(_contest?.GapSeconds ?? 1, 1e-8, 1e12), fields.Flag(_contest?.IsTimed ?? false));
            int shapes = fields.Integer(_contest?.Remainders.Shapes ?? 1, 1, MostShapes);
            Contest contest = _contest ?? new Contest(options.IntervalLevel, gapSeconds, timed, shapes);
            contest.Exchange(archive, shapes);

            // Under other options the shapes may be other ones.
            _contest = shapes <= ShapeCount() ? contest : null;
            archive.End();
        }
    }

    private bool IsOnGridWithHorizon => _horizon is not null && IsOnGrid;

    private double Measured(Contest contest, double steps, double next)
    {
        (double gaps, double perGap) = (steps * clock.StepSeconds / contest.GapSeconds, contest.GapSeconds / clock.GapSeconds);
        double reach = contest.Reach * contest.Ladder.Error(gaps, next / contest.Reach, out double measuredAt);

        // Off its course, it may come back or go as far again.
        (double by, double sureness) = contest.Departure();
        reach += sureness * Math.Abs(by) * gaps / (gaps + contest.Remainders.Lately);

        // Fast readings have a long way to the first rung, and their errors may reach its size much sooner.
        if (gaps < contest.Ladder.Nearest && measuredAt == gaps)
        {
            return Math.Max(reach, Math.Min(next * Spread(gaps * perGap), contest.Reach * contest.Ladder.Error(contest.Ladder.Nearest, 0, out _)));
        }

        return gaps > measuredAt ? reach * Spread(gaps * perGap) / Spread(measuredAt * perGap) : reach;
    }

    private int ShapeCount()
    {
        int count = 1;
        foreach (Branch branch in branches)
        {
            count += branch.Shapes.Length;
        }

        return count;
    }

    private void Compete(double value, double seconds)
    {
        Contest contest = _contest is { } running && (clock.IsPunctual || running.Suits(clock.GapSeconds)) ? running : Renew();
        contest.Wait(seconds, trend.Slope);

        Remainders remainders = contest.Remainders;
        remainders.MoveOn(contest.TakeGaps());

        // The first shape is none at all. One that holds no level is put on top of the lasting trend.
        (int count, double left) = (1, value - contest.Drift);
        remainders.Learn(first: 0, left, [0]);
        for (int b = 1; b < branches.Length; b++)
        {
            if (branches[b].Shapes is [_, ..] shapes)
            {
                remainders.Learn(count, branches[b].ShapesHoldLevel ? value : left, shapes);
                count += shapes.Length;
            }
        }

        if (contest.Experts != contest.Ladder.Experts)
        {
            contest.Widen();
        }

        if (contest.Ladder.IsBusy)
        {
            contest.Ladder.Score(value, contest.Reach, 1 - options.IntervalLevel);
        }
    }

    private Contest Renew()
    {
        if (_contest is not null && _contest.IsTimed != clock.Step is not null)
        {
            trend.Forget();
        }

        return _contest = new Contest(options.IntervalLevel, clock.GapSeconds, clock.Step is not null, shapes: 0);
    }

    // The mixture's own view: the horizon's hedges where they have a record, and else the branches as they are weighed one step ahead.
    private double Lead(in Distance distance)
    {
        if (IsOnGridWithHorizon && (int)Math.Min(Math.Round(distance.Steps), int.MaxValue) is > 1 and var steps && _horizon!.HasScored(steps))
        {
            Span<double> forecasts = stackalloc double[HorizonHedges.Forecasts];
            Trends(distance, forecasts);
            return _horizon.Mix(steps, forecasts);
        }

        return Blend(distance);
    }

    private double Blend(in Distance distance)
    {
        (double first, double pull, double total) = (double.NaN, 0, 0);
        foreach (Branch branch in branches)
        {
            if (branch.Share > 1e-3)
            {
                double forecast = branch.Predict(distance, branch.Weights.Refined / branch.Share);
                first = total == 0 ? forecast : first;
                (pull, total) = (pull + (branch.Share * (forecast - first)), total + branch.Share);
            }
        }

        return first + (pull / total);
    }

    private Branch Seasonal()
    {
        Branch best = branches[0];
        foreach (Branch branch in branches)
        {
            best = branch.IsActive && (best == branches[0] || branch.Share > best.Share) ? branch : best;
        }

        return best;
    }

    private void Trends(in Distance distance, Span<double> forecasts)
    {
        const int Side = HorizonHedges.Forecasts / 2;
        for (int side = 0; side < 2; side++)
        {
            Branch branch = side == 0 ? branches[0] : Seasonal();
            Span<double> own = forecasts.Slice(side * Side, Side);
            branch.PredictTrends(distance, own[..^1]);
            own[^1] = branch.Predict(distance, refined: 0);
        }
    }

    private void Experts(Contest contest, in Distance distance, Span<double> forecasts)
    {
        Branch seasonal = Seasonal();
        forecasts[0] = Lead(distance);
        forecasts[1] = _horizon is null ? branches[0].Predict(distance, refined: 0) : Blend(distance);
        forecasts[2] = seasonal.Predict(distance, refined: 0);
        forecasts[3] = branches[0].Level.Simple;

        double drift = contest.Drift + (trend.Slope * distance.Seconds);
        contest.Remainders.Predict(shape: 0, drift, holdsLevel: false, forecasts[Contest.Leads..]);
        Unsafe.SkipInit(out ShapeValues shapes);
        for ((int b, int count) = (1, 1); b < branches.Length && count < contest.Remainders.Shapes; b++)
        {
            Branch branch = branches[b];
            branch.ShapesAt(distance, shapes);
            foreach (double shape in shapes[..branch.Shapes.Length])
            {
                contest.Remainders.Predict(count++, branch.ShapesHoldLevel ? shape : shape + drift, branch.ShapesHoldLevel, forecasts[Contest.Leads..]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RecordRungs(Contest contest)
    {
        Span<double> forecasts = stackalloc double[contest.Experts];
        while (contest.Ladder.NextToRecord() is { } rung)
        {
            Experts(contest, Distance.Of(rung.Distance * contest.GapSeconds / clock.StepSeconds, clock), forecasts);
            contest.Ladder.Record(rung, forecasts);
        }
    }

    private void RecordHorizon(HorizonHedges horizon)
    {
        for (int i = 0; i < horizon.Count; i++)
        {
            if (horizon.TryRecord(i, out int steps, out Span<double> forecasts))
            {
                Trends(Distance.Of(steps, clock), forecasts);
            }
        }
    }

    [InlineArray(MostShapes)]
    private struct ShapeValues
    {
        private double _first;
    }
}
