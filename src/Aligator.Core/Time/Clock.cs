using System.Runtime.CompilerServices;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Time;

/// <summary>
/// Turns the times that come with readings into what the methods need: the steps elapsed, whole steps on a grid, and local time.
/// A step is <see cref="AligatorOptions.Every"/>, or else the usual gap. It reads no clock of its own.
/// </summary>
internal sealed class Clock(AligatorOptions options)
{
    public const long LastTick = 3_155_378_975_999_999_999;

    /// <summary>A day in seconds.</summary>
    public const double Day = TimeSpan.TicksPerDay / TimeSpan.TicksPerSecond;

    private const long MostOffset = 15 * TimeSpan.TicksPerHour;
    private const double LeastSteps = 1e-6;

    // The grid is pulled towards the readings this fast: enough to follow a drifting clock, and too little to follow jitter.
    private const double GridPull = 1.0 / 16;
    private const double OnGrid = .1;

    private Times? _times = options.Every is null ? null : new Times(options);

    /// <summary>How many steps the present reading lies after the one before. Positive.</summary>
    public double Steps { get; private set; } = 1;

    /// <summary>The same on a grid of whole steps: 0 if it shares its step with the one before, and less if the clock was set back.</summary>
    public long GridSteps { get; private set; } = 1;

    /// <summary>How far local time was put forward since the reading before, in seconds.</summary>
    public double ClockChange { get; private set; }

    /// <summary>Whether the present reading came just when a reading was expected, so that what was worked out for that moment holds.</summary>
    public bool IsPunctual { get; private set; } = true;

    /// <summary>How long a step is in seconds, or 1 while there are no times. It may change as the usual gap does.</summary>
    public double StepSeconds { get; private set; } = options.Every?.TotalSeconds ?? 1;

    /// <summary>How many usual gaps there are in a step. It is 1 unless the readings come at another rate than the stated one.</summary>
    public double GapsPerStep { get; private set; } = 1;

    /// <summary>How long a usual gap is in seconds, or 1 while there are no times.</summary>
    public double GapSeconds => GapsPerStep == 1 ? StepSeconds : StepSeconds / GapsPerStep;

    /// <summary>Whether the gaps differ from each other more than now and then.</summary>
    public bool IsUneven { get; private set; }

    /// <summary>Whether the length of a step was stated, and so whole steps count for every method.</summary>
    public bool IsStated => options.Every is not null;

    /// <summary>The length of a step, if it is known.</summary>
    public TimeSpan? Step => StepTicks > 0 ? TimeSpan.FromTicks(StepTicks) : null;

    public DateTimeOffset? Latest => _times is { Line.Latest: >= 0 } times ? AsTime(times.Line.Latest, times.Offset) : null;

    /// <summary>What is known of the gaps; null while the times say nothing.</summary>
    public Pace? Pace => _times is { Pace.Count: > 0, Line.IsDisordered: false } ? _times.Pace : null;

    /// <summary>The present reading's local time, in ticks. Only for a clock with a <see cref="Pace"/>.</summary>
    public long Local => _times!.Line.Latest + _times.Offset;

    private long StepTicks => _times?.Step ?? 0;

    /// <summary>The local time some steps after the present reading. Only a named zone knows of clock changes to come.</summary>
    public long LocalAfter(double steps)
    {
        long time = _times!.Line.Latest + (steps == 1 ? _times.Step : (long)double.MinNative(steps * _times.Step, LastTick));
        return time + (_times.Zone?.OffsetAt(Math.Min(time, LastTick)) ?? _times.Offset);
    }

    /// <summary>Moves to a reading's time.</summary>
    /// <returns>Ok or ClockJump; or Late or Repeated, and then nothing has moved.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public StepStatus MoveTo(DateTimeOffset time)
    {
        if (options.IgnoreTime)
        {
            return StepStatus.Ok;
        }

        Times times = _times ??= new Times(options);
        (long step, bool first) = (times.Step, times.Line.Latest == Timeline.Unset);
        StepStatus status = times.Line.MoveTo(time.UtcTicks, step, out long move, out long standIns);
        if (status is StepStatus.Late or StepStatus.Repeated)
        {
            return status;
        }

        long offset = move == 0 && !first ? times.Offset : times.Zone?.MoveTo(time.UtcTicks) ?? time.Offset.Ticks;
        if (move > 0)
        {
            times.Pace.Learn(standIns == 0 ? move : Math.Max(move / (standIns + 1), 1));
        }

        (Steps, GridSteps, ClockChange) = (1, 1, first || offset == times.Offset ? 0 : (double)(offset - times.Offset) / TimeSpan.TicksPerSecond);
        IsPunctual = move == step && standIns == 0 && offset == times.Offset && step == times.Step && !times.Line.IsDisordered && !IsUneven;
        times.Offset = offset;
        if (!IsPunctual || times.Pace.Count <= 32 || times.Pace.IsUneven)
        {
            Measure(times, move, standIns);
        }

        return status;
    }

    /// <summary>Moves on one step, for a reading that came with no time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Tick()
    {
        if (_times is not null)
        {
            TickTimed(_times);
        }
    }

    public void Exchange(Archive archive)
    {
        if ((archive.IsRestoring ? options.IgnoreTime : _times is null) || !archive.Begin("CLCK"u8, version: 2))
        {
            return;
        }

        Times times = _times ??= new Times(options);
        if (archive.Version == 1)
        {
            var fields = new Fields(archive);
            (long step, long latest, long suspect) = (fields.Long(0, -1), fields.Long(0, 0, LastTick), fields.Long(0, -1, LastTick));
            times.Line.Resume(step < 0 ? Timeline.Unset : Math.Min(Math.Max(step, latest), LastTick), suspect);
        }
        else
        {
            times.Line.Exchange(archive);
            times.Pace.Exchange(archive);
            archive.Integer(ref times.Offset, -MostOffset, MostOffset);
            archive.Number(ref times.Phase, -1, 1);
        }

        archive.End();
        if (archive.IsRestoring)
        {
            Derive(times);
        }
    }

    private static DateTimeOffset AsTime(long utc, long offset) =>
        utc + offset is >= 0 and <= LastTick && offset % TimeSpan.TicksPerMinute == 0 && Math.Abs(offset) <= 14 * TimeSpan.TicksPerHour
            ? new DateTimeOffset(utc + offset, TimeSpan.FromTicks(offset))
            : new DateTimeOffset(utc, TimeSpan.Zero);

    private void TickTimed(Times times)
    {
        if (times.Line.Latest != Timeline.Unset && StepTicks > 0 && StepTicks <= LastTick - times.Line.Latest)
        {
            times.Line.Resume(times.Line.Latest + StepTicks, Timeline.Unset);
            times.Offset = times.Zone?.MoveTo(times.Line.Latest) ?? times.Offset;
        }

        (Steps, GridSteps, ClockChange, IsPunctual) = (1, 1, 0, !IsUneven);
    }

    private void Measure(Times times, long move, long standIns)
    {
        (double gapsPerStep, bool wasUneven) = (GapsPerStep, IsUneven);
        Derive(times);
        IsPunctual &= gapsPerStep == GapsPerStep && wasUneven == IsUneven;
        if (move == 0 || times.Step == 0 || times.Line.IsDisordered)
        {
            return;
        }

        // Readings that stood in for a step have used up that much of the gap.
        double steps = Numbers.Clamp(((double)move / times.Step) - standIns, Numbers.MostSteps);
        Steps = steps > 0 && (standIns == 0 || steps > 1) ? double.MaxNative(steps, LeastSteps) : 1;
        if (move > 0 && standIns > 0 && steps <= 1)
        {
            return;
        }

        double place = IsUneven || Math.Abs(steps - Math.Round(steps)) > OnGrid ? steps + times.Phase : Math.Round(steps);
        GridSteps = Numbers.Round(place);
        times.Phase = Math.Abs(place - GridSteps) < LeastSteps ? 0 : (place - GridSteps) * (1 - GridPull);
    }

    private void Derive(Times times)
    {
        StepSeconds = times.Step > 0 ? (double)times.Step / TimeSpan.TicksPerSecond : 1;
        IsUneven = Pace is { IsUneven: true };

        // A rate that is nearly the stated one is the stated one, with a drifting clock.
        double gapsPerStep = IsStated && Pace is { } pace ? (double)times.Step / pace.Usual : 1;
        GapsPerStep = Math.Abs(gapsPerStep - 1) <= OnGrid ? 1 : gapsPerStep;
    }

    private sealed class Times(AligatorOptions options)
    {
        private readonly long _stated = options.Every?.Ticks ?? 0;

        public long Offset;

        /// <summary>How far the latest reading lay from the grid, in steps.</summary>
        public double Phase;

        public long Step => _stated > 0 ? _stated : Pace.Usual;

        public Timeline Line { get; } = new(strict: options.Every is not null);

        public Pace Pace { get; } = new();

        public Zone? Zone { get; } = options.Zone is { } id ? new Zone(TimeZoneInfo.FindSystemTimeZoneById(id)) : null;
    }
}
