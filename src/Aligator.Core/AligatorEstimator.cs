using System.Buffers;
using System.Runtime.CompilerServices;
using Aligator.Core.Readings;
using Aligator.Core.Snapshots;
using Aligator.Core.Snapshots.V1;
using Aligator.Core.Time;

namespace Aligator.Core;

/// <summary>
/// Smooths and forecasts one numeric stream, a reading at a time, in bounded memory.
/// The same readings give the same bits on every CPU. An instance is not safe to share between threads.
/// </summary>
public sealed partial class AligatorEstimator
{
    private const int WarmUpReadings = 8;

    [ThreadStatic]
    private static ArrayBufferWriter<byte>? t_snapshotBuffer;

    private readonly Clock _clock;
    private readonly Sensor _sensor;
    private long _count;

    /// <summary>Creates an estimator that has seen nothing.</summary>
    /// <param name="options">The settings; null for the defaults.</param>
    /// <exception cref="ArgumentException">A setting does not apply to the chosen method.</exception>
    public AligatorEstimator(AligatorOptions? options = null)
    {
        Options = options ?? AligatorOptions.Shared;
        Options.Validate();
        _clock = new Clock(Options);
        _sensor = new Sensor(Options, _clock);
        StartWatching();
    }

    /// <summary>The settings in force.</summary>
    public AligatorOptions Options { get; }

    /// <summary>How many readings have been learned from. Missing, late and repeated ones do not count.</summary>
    public long Count => _count;

    /// <summary>The seasonal period in readings, whether found or given; null when there is none.</summary>
    public int? Period => _sensor.Period;

    /// <summary>The time of the latest reading; null if none came with a time.</summary>
    public DateTimeOffset? LatestTime => _clock.Latest;

    /// <summary>How long a step is: <see cref="AligatorOptions.Every"/>, or else the usual gap between readings; null if neither is known.</summary>
    public TimeSpan? UsualGap => _clock.Step;

    /// <summary>Restores an estimator under other options, and keeps every part of its state that still applies.</summary>
    /// <param name="snapshot">What <see cref="ToSnapshot"/> returned, in this release or an earlier one.</param>
    /// <param name="options">The options to go on with.</param>
    /// <exception cref="SnapshotException">The snapshot is damaged, or from a later release.</exception>
    public static AligatorEstimator Adopt(ReadOnlySpan<byte> snapshot, AligatorOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        Archive archive = Open(snapshot, out string expert);
        var estimator = new AligatorEstimator(options);

        // What one expert learned means nothing to another.
        return expert == (options.Expert?.Name ?? "") ? estimator.Restore(archive) : estimator;
    }

    /// <summary>Restores an estimator, which continues bit for bit as the saved one would have.</summary>
    /// <param name="snapshot">What <see cref="ToSnapshot"/> returned, in this release or an earlier one.</param>
    /// <param name="options">The options that the snapshot must have been made with; null to take those it holds.</param>
    /// <exception cref="SnapshotException">The snapshot is damaged, from a later release, or made with other options.</exception>
    public static AligatorEstimator FromSnapshot(ReadOnlySpan<byte> snapshot, AligatorOptions? options = null)
    {
        Archive archive = Open(snapshot, out string expert);
        options ??= archive.Stored;
        StoredOptions.Match(archive.Stored, expert, options);
        return new AligatorEstimator(options).Restore(archive);
    }

    /// <summary>Takes the next reading. No value throws: NaN and infinities count as missing.</summary>
    /// <param name="value">The reading. One beyond ±1e100 is learned as ±1e100.</param>
    /// <returns>The reading with the forecast made before it, and the estimate made after.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public AligatorStep Update(double value)
    {
        _clock.Tick();
        return Step(value, steps: 1, clockJump: false);
    }

    /// <summary>Takes a reading with its time. The default method follows the time elapsed, the day and the week.</summary>
    /// <param name="value">The reading.</param>
    /// <param name="time">When it was taken. Its offset gives the local time, unless <see cref="AligatorOptions.Zone"/> is set.</param>
    /// <returns>The reading with the forecast made for that time before it was seen, and the estimate made after.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public AligatorStep Update(double value, DateTimeOffset time)
    {
        StepStatus timing = _clock.MoveTo(time);
        if (timing is StepStatus.Late or StepStatus.Repeated)
        {
            return Watched(new AligatorStep(value, _sensor.Estimate, double.NaN, double.NaN, _sensor.Estimate, timing));
        }

        return Step(value, _clock.Steps, timing == StepStatus.ClockJump);
    }

    /// <summary>Takes several readings in order, exactly as one call for each would.</summary>
    /// <param name="values">The readings.</param>
    /// <param name="steps">Receives a step for each reading.</param>
    /// <exception cref="ArgumentException"><paramref name="steps"/> is shorter than <paramref name="values"/>.</exception>
    public void Update(ReadOnlySpan<double> values, Span<AligatorStep> steps)
    {
        if (steps.Length < values.Length)
        {
            throw new ArgumentException($"There is room for {steps.Length} steps, and there are {values.Length} readings.", nameof(steps));
        }

        for (int i = 0; i < values.Length; i++)
        {
            steps[i] = Update(values[i]);
        }
    }

    /// <summary>Forecasts a coming reading, and changes nothing.</summary>
    /// <param name="steps">How far ahead, 1 to <see cref="AligatorOptions.MaxHorizon"/>. With times, a step is <see cref="UsualGap"/>.</param>
    /// <returns>The forecast; null until there has been a usable reading.</returns>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="steps"/> is outside its range.</exception>
    public AligatorForecast? Predict(int steps = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(steps, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(steps, AligatorOptions.MaxHorizon);
        return Foresee(steps);
    }

    /// <summary>Forecasts the reading at a time to come, and changes nothing.</summary>
    /// <param name="ahead">How long after the latest reading, up to 366 days.</param>
    /// <returns>The forecast; null until there has been a usable reading, and while <see cref="UsualGap"/> is unknown.</returns>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="ahead"/> is not positive, or is too long.</exception>
    public AligatorForecast? Predict(TimeSpan ahead)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(ahead, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(ahead, TimeSpan.FromDays(366));
        return UsualGap is { } gap ? Foresee(ahead / gap) : null;
    }

    /// <summary>The forecast any positive number of steps ahead, whole or not.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    internal AligatorForecast? Foresee(double steps) => _sensor.Predict(steps) is { Value: not double.NaN } band
        ? new AligatorForecast(band.Value, AligatorStep.Present(band.Lower), AligatorStep.Present(band.Upper))
        : null;

    /// <summary>Saves the whole state and the options, with a format version and a checksum.</summary>
    /// <returns>Bytes for <see cref="FromSnapshot"/>, which every later release can open.</returns>
    public byte[] ToSnapshot()
    {
        ArrayBufferWriter<byte> buffer = t_snapshotBuffer ??= new();
        buffer.ResetWrittenCount();
        var archive = new Archive(buffer);
        StoredOptions.Save(archive, Options);
        Exchange(archive);
        return SnapshotFrame.Wrap(buffer.WrittenSpan);
    }

    private static Archive Open(ReadOnlySpan<byte> snapshot, out string expert)
    {
        byte[] state = SnapshotFrame.Unwrap(snapshot).ToArray();
        var archive = new Archive(SnapshotFrame.VersionOf(snapshot) == 1 ? V1Migration.ToSections(V1Reader.Read(state)) : state);
        archive.RequireOnlySections();
        expert = StoredOptions.Restore(archive);
        return archive;
    }

    private AligatorEstimator Restore(Archive archive)
    {
        Exchange(archive);
        _count = double.IsNaN(_sensor.Estimate) ? 0 : _count;
        return this;
    }

    // Inlined into each Update, and no further: inside a caller, the runtime would run out of its allowance for inlining halfway.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private AligatorStep Step(double value, double steps, bool clockJump)
    {
        StepStatus status = _sensor.Take(value, steps, out Outlook forecast);
        if (status != StepStatus.Missing)
        {
            _count++;
            status = clockJump ? StepStatus.ClockJump
                : status == StepStatus.Ok && _count <= WarmUpReadings ? StepStatus.WarmingUp
                : status;
        }

        // Built in place for the caller, unless the alarms must see it first.
        double estimate = _sensor.Estimate;
        return _watch is null
            ? new AligatorStep(value, forecast.Value, forecast.Lower, forecast.Upper, estimate, status)
            : _watch.Judge(new AligatorStep(value, forecast.Value, forecast.Lower, forecast.Upper, estimate, status), this);
    }

    private void Exchange(Archive archive)
    {
        if (archive.Begin("SEEN"u8, version: 1))
        {
            archive.Integer(ref _count, 0, long.MaxValue / 2);
            archive.End();
        }

        _clock.Exchange(archive);
        _sensor.Exchange(archive);
        ExchangeWatch(archive);
    }
}
