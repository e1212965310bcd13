using System.Runtime.CompilerServices;
using Aligator.Core.Experts;
using Aligator.Core.Seasons;
using Aligator.Core.Snapshots;
using Aligator.Core.Time;
using Aligator.Core.Vectors;

namespace Aligator.Core.Adaptive;

/// <summary>
/// Takes the day and the week out of the readings, and any other cycle beside them, and follows what is left.
/// It holds nothing until readings have come with times for a while, and offers nothing until they have covered a day.
/// It never rests, since the week may show its worth only at the weekend.
/// </summary>
internal sealed class CalendarBranch<TLanes>(AligatorOptions options, Clock clock, LastingTrend trend, Cycle cycle) : Branch
    where TLanes : struct, ILanes<TLanes>
{
    // The bins are laid out once this many gaps have shown the rate: few if they were all alike.
    private const int EvenGaps = 4;
    private const int UnevenGaps = 12;
    private const int ReviewInterval = 256;

    // A spike is believed within the series' usual range, within this many usual errors, or a few times as far as the one at the same time
    // yesterday or last week was. So a glitch does little, and a job that runs every night is learned within days.
    private const double SpikeErrors = 8;
    private const double SpikeGrowth = 3;

    // The shares remember about the last quarter of the history, since the profiles improve as it grows, up to four weeks.
    private const double ShareFade = 4;
    private const double LongestShareMemory = 28 * Clock.Day;
    private const double LeastShareMemory = 2048;

    private Calendar? _calendar;
    private Rest? _rest;
    private double _withheld; // the part of the latest reading that the calendar was not given

    public override (double Level, double Slope) Gains => _rest!.Follower.Gains;

    public override double Slope => _rest!.Follower.Slope + SeasonAt(Distance.Of(1, clock)) - _rest.LatestSeason;

    public override double LongestCycle => _rest is null ? 0 : (_calendar!.HasWeek ? 7 : 1) * Clock.Day / clock.StepSeconds;

    public override bool HasStanding => true;

    public override void Start(double first) => ShapesHoldLevel = true;

    public override void MoveTo(in Distance distance)
    {
        if (_rest is { } rest)
        {
            rest.Follower.MoveTo(distance);
            Aim(rest, distance.Gaps, clock.Local);
        }
    }

    public override bool Learn(double value, double variance)
    {
        _withheld = 0;
        _rest?.Follower.Learn(value - _rest.Season);
        return Take(value, value, isHeld: false);
    }

    public override bool Hold(double value, double forecast, double variance)
    {
        double repeated = _rest is null ? 0 : SpikeGrowth * Math.Max(Apart(Terms.Yesterday), Apart(Terms.QuickWeek));
        double near = forecast + Numbers.Clamp(value - forecast, Math.Max(SpikeErrors * Math.Sqrt(variance), repeated));
        double usual = _calendar?.Usual(value) ?? near;
        double believed = Math.Abs(value - usual) < Math.Abs(value - near) ? usual : near;
        _withheld = value - believed;
        _rest?.Follower.Miss();
        return Take(value, believed, isHeld: true);
    }

    public override void Miss()
    {
        if (_rest is { } rest)
        {
            rest.Follower.Miss();
            rest.Gaps += rest.ComingGaps;
            Pass(rest);
        }
    }

    public override void Jump(double level, bool isComing)
    {
        _calendar?.Amend(isComing ? 0 : _withheld);
        if (_rest is not { } rest)
        {
            return;
        }

        rest.Follower.Jump(level - (isComing ? rest.Season : rest.LatestSeason));
        if (isComing)
        {
            rest.Jumps = true;
        }
        else
        {
            rest.Shares.Jump(level, rest.LatestTerms);
        }

        Offer(rest);
    }

    public override double Predict(in Distance distance, double refined) =>
        _rest!.Follower.Predict(distance, trend.Slope * (1 - _rest.Shares.OfCalendar), refined) + SeasonAt(distance);

    public override void PredictTrends(in Distance distance, Span<double> forecasts)
    {
        _rest!.Follower.Predict((long)Math.Round(distance.Gaps), forecasts);
        Raise(forecasts, SeasonAt(distance));
    }

    public override double Spread(double gaps) => _rest!.Follower.Spread(gaps);

    public override void ShapesAt(in Distance distance, Span<double> shapes) => ProfilesAt(distance).CopyProfilesTo(shapes);

    public override void Exchange(Archive archive)
    {
        // Under another zone the profiles would be hours off.
        if ((archive.IsRestoring ? clock.Latest is null || archive.Stored.Zone != options.Zone : _calendar is null) || !archive.Begin("CALR"u8, version: 1))
        {
            return;
        }

        archive.Number(ref _withheld, -1e150, 1e150);
        (_calendar ??= new Calendar(time: 0, Calendar.LongestGap)).Exchange(archive);
        if (_calendar.IsReady)
        {
            Rest rest = _rest ?? Activate();
            rest.Exchange(archive);
            if (archive.IsRestoring)
            {
                (rest.Season, rest.Terms) = (rest.LatestSeason, rest.LatestTerms);
                Pass(rest);
            }
        }

        archive.End();
    }

    private double Apart(int profile) => Math.Abs(Shapes[profile] - Shapes[Terms.SteadyDay]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Terms ProfilesAt(in Distance distance) => _calendar!.At(clock.LocalAfter(distance.Steps), trend.Slope * Clock.Day);

    private double SeasonAt(in Distance distance) => _rest!.Shares.Of(ProfilesAt(distance).WithCycle(cycle.At(distance.Steps)));

    private Rest Activate()
    {
        (IsActive, Shapes) = (true, new double[Terms.Profiles]);
        return _rest = new Rest(options, clock);
    }

    // Says whether the first day has just ended.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Take(double value, double believed, bool isHeld)
    {
        if (_rest is null)
        {
            return clock.Pace is { } pace && Gather(believed, pace);
        }

        Record(_rest, value, believed, isHeld);
        return false;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool Gather(double value, Pace pace)
    {
        if (_calendar is null && pace.Count >= (pace.IsUneven ? UnevenGaps : EvenGaps) && pace.Usual <= Calendar.LongestGap)
        {
            _calendar = new Calendar(clock.Local, pace.Short);
        }

        _calendar?.Learn(clock.Local, value);
        if (_calendar is not { IsReady: true })
        {
            return false;
        }

        Rest rest = Activate();
        rest.Follower.Start(value);
        Aim(rest, gaps: 0, clock.Local);
        rest.Shares.Jump(value, rest.Terms);
        Pass(rest);
        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Record(Rest rest, double value, double believed, bool isHeld)
    {
        long seen = ++rest.Seen;
        if (clock.IsUneven || seen < 64 || (seen & 63) == 0)
        {
            rest.Gains = rest.Follower.Gains;
        }

        bool surprised = isHeld || rest.Jumps;
        (double gain, double slopeGain) = rest.Jumps ? (1, 0) : isHeld ? (0, 0) : rest.Gains;
        rest.Shares.Learn(value, rest.Terms, rest.Gaps + rest.ComingGaps, gain, slopeGain, surprised);
        (rest.Gaps, rest.Jumps) = (0, false);
        if (clock.Pace is { } pace && _calendar!.Learn(clock.Local, believed) && ++rest.Closed % ReviewInterval == 0)
        {
            _calendar.Review(clock.Local, pace.Short);
        }

        if (cycle.HasChanged)
        {
            rest.Shares.ForgetCycle(cycle.At(0));
        }

        // The shares move less as history grows, so they are worked out less often, unless there has been a surprise.
        int interval = seen < 64 ? 1 : seen < 1024 ? 8 : seen < 16_384 ? 32 : 128;
        bool isDue = (seen & (interval - 1)) == 0;
        if (isDue || surprised)
        {
            double memory = Math.Max(LongestShareMemory / clock.GapSeconds, LeastShareMemory);
            rest.Shares.Solve(keep: isDue ? 1 - (interval * Math.Max(ShareFade / (seen + 64), 1 / memory)) : 1);
        }

        Pass(rest);
    }

    // The coming step becomes the latest.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pass(Rest rest)
    {
        rest.LatestSeason = rest.Season;
        rest.LatestTerms = rest.Terms;
        if (clock.IsUneven)
        {
            // The next reading will not come when it is expected.
            Offer(rest);
        }
        else
        {
            Aim(rest, clock.GapsPerStep, clock.LocalAfter(1));
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Aim(Rest rest, double gaps, long time)
    {
        Terms terms = _calendar!.MoveTo(time).WithCycle(cycle.Coming);
        terms.CopyProfilesTo(Shapes);
        rest.Terms = terms;
        (rest.ComingGaps, rest.Season) = (gaps, rest.Shares.Of(terms));
        Offer(rest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(Rest rest) => Offer(rest.Follower, rest.Season, rest.LatestSeason);

    /// <summary>What there is once the calendar has profiles.</summary>
    private sealed class Rest(AligatorOptions options, Clock clock)
    {
        public readonly Follower<TLanes> Follower = new(options.Horizon > 1, clock);
        public readonly SeasonShares Shares = new();

        // For the coming reading.
        public double ComingGaps;
        public Terms Terms;
        public double Season;
        public bool Jumps;

        // For the latest step.
        public Terms LatestTerms;
        public double LatestSeason;

        public double Gaps; // since the latest reading
        public (double Level, double Slope) Gains;
        public long Seen;
        public long Closed;

        public void Exchange(Archive archive)
        {
            archive.Integer(ref Seen, 0, long.MaxValue / 2);
            archive.Integer(ref Closed, 0, long.MaxValue / 2);
            Terms.Exchange(archive, ref LatestTerms, Terms.Width, 1e140);
            archive.Number(ref LatestSeason, -1e140, 1e140);
            archive.Number(ref Gaps, 0, 1e60);
            archive.Number(ref Gains.Level, 0, 2);
            archive.Number(ref Gains.Slope, -1e6, 1e6);
            Shares.Exchange(archive);
            Follower.Exchange(archive);
        }
    }
}
