using Aligator.Core.Parts;
using Aligator.Core.Scoring;
using Aligator.Core.Snapshots;
using Aligator.Core.Time;

namespace Aligator.Core;

public sealed partial class AligatorEstimator
{
    private const double FurthestSteps = 1e6;
    private const double FurthestSeconds = 366 * Clock.Day;

    private Watch? _watch;

    /// <summary>The open incident; null if there is none, and unless <see cref="AligatorOptions.Alarms"/> is set.</summary>
    public Incident? Incident => _watch?.Open;

    /// <summary>The incident that the latest reading began or ended; null if it did neither. No reading does both.</summary>
    public Incident? IncidentChange => _watch?.Change;

    /// <summary>
    /// When <see cref="CheckSilence"/> will find the stream silent if nothing more comes. Null while too few gaps are known,
    /// while it is silent already, and unless <see cref="AligatorOptions.Alarms"/> is set.
    /// </summary>
    public DateTimeOffset? SilentAt => _watch?.SilentAt;

    /// <summary>How fast the stream is changing; null while there is too little history.</summary>
    public AligatorRate? Rate => RatePerStep is { } rate ? new AligatorRate(rate.Value / StepLength, rate.Lower / StepLength, rate.Upper / StepLength) : null;

    /// <summary>The same in a step. Where the model has no slope, the next two forecasts and their interval stand in.</summary>
    internal AligatorRate? RatePerStep
    {
        get
        {
            if (_count == 0 || Foresee(1) is not { Lower: { } lower, Upper: { } upper } next)
            {
                return null;
            }

            (double slope, double error) = _sensor.Slope;
            double reach = error * Normal.Reach(Options.IntervalLevel);
            if (double.IsNaN(slope))
            {
                (slope, reach) = (Apart(Foresee(2).GetValueOrDefault().Value, next.Value), Math.Abs(Apart(upper, lower)) / 2);
            }

            double least = _sensor.IsMeter ? 0 : double.MinValue;
            return new AligatorRate(Math.Max(slope, least), Math.Max(slope - reach, least), Math.Max(slope + reach, least));
        }
    }

    /// <summary>Where the stream is now.</summary>
    internal double Present => _sensor.Estimate;

    /// <inheritdoc cref="Forecaster.Departure"/>
    internal double Departure => _sensor.Departure;

    /// <summary>A step in seconds; 1 without times.</summary>
    internal double StepLength => UsualGap?.TotalSeconds ?? 1;

    /// <summary>Forecasts when the stream will reach a limit, and changes nothing. It looks 366 days ahead, or a million steps without times.</summary>
    /// <param name="limit">A value above or below the stream.</param>
    /// <returns>The time to the limit; null if the stream is not heading there, while there is too little history, and for angles.</returns>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="limit"/> is not finite.</exception>
    public LimitForecast? Reaches(double limit)
    {
        return CrossingOf(Crossing.Checked(limit), double.PositiveInfinity)?.Find() is { } steps
            ? new LimitForecast(steps.In * StepLength, steps.Earliest * StepLength, steps.Latest * StepLength)
            : null;
    }

    /// <summary>
    /// Notes that a reading arrived, on the caller's own clock. Silence is then measured on that clock and not by the readings'
    /// times, so it works without them and in a replay. Call it just before updating with each usable reading, and once after restoring a snapshot.
    /// </summary>
    /// <param name="now">The time on the clock that <see cref="CheckSilence"/> will be given.</param>
    public void Heard(DateTimeOffset now) => _watch?.Hear(now);

    /// <summary>Begins an incident if the stream has been silent for several of its usual gaps. The next usable reading ends it.</summary>
    /// <param name="now">The present time. The estimator reads no clock.</param>
    /// <returns>An incident that has ended or begun, or null. An open one must end before the silence begins, so call until it is null.</returns>
    public Incident? CheckSilence(DateTimeOffset now) => _watch?.CheckSilence(now, this);

    /// <summary>Whether a value is within the whole width of the next prediction interval of where the stream is.</summary>
    internal bool IsNear(double value) => Foresee(1) is { } next && Math.Abs(value - Present) <= next.Upper - next.Lower;

    /// <summary>Whether <see cref="Reaches"/> would give no more than so many seconds or steps. It costs much less.</summary>
    internal bool ReachesWithin(double limit, double time) => CrossingOf(limit, time)?.IsReached() ?? false;

    private double Apart(double value, double from) => Options.Kind == ReadingKind.Angle ? Math.IEEERemainder(value - from, 360) : value - from;

    private Crossing? CrossingOf(double limit, double within)
    {
        if (_count <= WarmUpReadings || Options.Kind == ReadingKind.Angle)
        {
            return null;
        }

        double cycle = _sensor.LongestCycle;
        bool isWeek = UsualGap is not null && Math.Abs((cycle * StepLength / (Crossing.Days * TimeSpan.FromDays(1).TotalSeconds)) - 1) < 1e-6;
        double furthest = Math.Min(within, UsualGap is null ? FurthestSteps : FurthestSeconds) / StepLength;
        return new Crossing(this, limit, isWeek ? cycle / Crossing.Days : cycle, isWeek, furthest);
    }

    private void StartWatching() => _watch = Options.Alarms is null ? null : new Watch(Options);

    private void ExchangeWatch(Archive archive)
    {
        // What was learned of one kind of reading says nothing of another. New limits follow a new sensitivity within an epoch.
        if (_watch is not null && (!archive.IsRestoring || archive.Stored.Kind == Options.Kind) && archive.Begin("WTCH"u8, version: 1))
        {
            _watch.Exchange(archive);
            archive.End();
        }
    }

    private AligatorStep Watched(in AligatorStep step) => _watch is null ? step : _watch.Judge(step, this);
}
