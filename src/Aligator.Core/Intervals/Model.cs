using System.Runtime.CompilerServices;
using Aligator.Core.Adaptive;
using Aligator.Core.Paper;
using Aligator.Core.Parts;
using Aligator.Core.Snapshots;
using Aligator.Core.Time;

namespace Aligator.Core.Intervals;

/// <summary>A method with its intervals. It takes readings that are finite and within ±<see cref="Forecaster.Largest"/>.</summary>
internal sealed class Model
{
    // A year at a thousand readings a second, and a little more.
    private const double MostAhead = 1L << 35;

    private readonly AligatorOptions _options;
    private readonly Clock _clock;
    private readonly Forecaster _method;
    private IntervalSet _intervals;

    public Model(AligatorOptions options, Clock clock)
    {
        (_options, _clock) = (options, clock);
        _method = options.Method == AligatorMethod.Adaptive ? AdaptiveForecaster.Create(options, clock) : new PaperForecaster(options, clock);
        _intervals = new IntervalSet(options, _method);
    }

    /// <summary>Whether it has learned a reading.</summary>
    public bool HasStarted { get; private set; }

    /// <summary>The forecast of the coming reading.</summary>
    public Band Next
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            (double below, double above) = _intervals.Next;
            return new Band(_method.Next, below, above);
        }
    }

    /// <summary>The smoothed value at the latest step; NaN before the first reading.</summary>
    public double Estimate => _method.Estimate;

    public int? Period => _method.Period;

    /// <inheritdoc cref="Forecaster.LongestCycle"/>
    public double LongestCycle => _method.LongestCycle;

    /// <inheritdoc cref="Forecaster.Departure"/>
    public double Departure => _method.Departure;

    /// <inheritdoc cref="Forecaster.Slope"/>
    public (double Value, double Error) Slope => _method.Slope;

    /// <summary>Says how many steps the coming reading lies after the latest one, learned or missed. Call it for every reading.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(double steps)
    {
        if ((steps != 1 || !_clock.IsPunctual) && HasStarted)
        {
            _intervals.MoveTo(_method.MoveTo(steps));
        }
    }

    /// <summary>Learns the coming reading.</summary>
    /// <param name="reading">The reading.</param>
    /// <param name="next">What <see cref="Next"/> gave for it.</param>
    /// <returns>Ok, Spike or Shift; or WarmingUp if the method has started over.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StepStatus Learn(double reading, in Band next)
    {
        StepStatus status = _method.Learn(reading);
        HasStarted = true;
        if (status == StepStatus.WarmingUp)
        {
            _intervals = new IntervalSet(_options, _method);
        }
        else
        {
            _intervals.Learn(reading, next.Value, next.Below, next.Above);
        }

        return status;
    }

    /// <summary>Lets the coming reading go by unseen.</summary>
    public void Miss()
    {
        if (HasStarted)
        {
            _method.Miss();
            _intervals.Miss();
        }
    }

    /// <summary>The same as <see cref="Predict"/>, without the interval; NaN before the first reading.</summary>
    public double Expect(double steps) => HasStarted ? _method.Predict(Math.Min(steps, MostAhead)) : double.NaN;

    /// <summary>The forecast any positive number of steps after the latest one. It changes nothing.</summary>
    public Band Predict(double steps)
    {
        if (!HasStarted)
        {
            return Band.None;
        }

        steps = double.MinNative(steps, MostAhead);
        (double below, double above) = _intervals.Reach(steps);
        return new Band(_method.Predict(steps), below, above);
    }

    /// <summary>Saves or restores its state, as the section MODL.</summary>
    public void Exchange(Archive archive)
    {
        if ((archive.IsRestoring ? Applies(archive.Stored) : HasStarted) && archive.Begin("MODL"u8, version: 1))
        {
            _method.Exchange(archive);
            HasStarted = !double.IsNaN(_method.Estimate);
            if (HasStarted)
            {
                _intervals.Exchange(archive);
            }

            archive.End();
        }
    }

    // The paper's methods are exact, so their state means nothing under other settings.
    private bool Applies(AligatorOptions stored) => Settings(stored).Equals(Settings(_options));

    private static (AligatorMethod, double?, double?, double?, long?, double, int, ColdStart) Settings(AligatorOptions options) =>
        (options.Method, options.Rate, options.Sigma, options.Bound, options.Length, options.Delta, options.Degree, options.ColdStart);
}
