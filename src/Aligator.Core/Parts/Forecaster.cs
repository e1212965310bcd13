using Aligator.Core.Snapshots;

namespace Aligator.Core;

/// <summary>A forecasting method. What surrounds it deals with bad readings, clocks, intervals and snapshot framing.</summary>
internal abstract class Forecaster
{
    /// <summary>Readings are clamped to this size before a method sees them, so that squares and their sums stay finite.</summary>
    public const double Largest = 1e100;

    /// <summary>No level or forecast goes past this, however long a trend is followed.</summary>
    public const double Furthest = 1e6 * Largest;

    /// <summary>The forecast of the next reading. Finite once a reading has been learned, and NaN before.</summary>
    public abstract double Next { get; }

    /// <summary>The smoothed value at the latest step. Finite once a reading has been learned, and NaN before.</summary>
    public abstract double Estimate { get; }

    /// <summary>The seasonal period in use, if any.</summary>
    public virtual int? Period => null;

    /// <summary>Learns the next reading.</summary>
    /// <returns>Ok, Spike or Shift; or WarmingUp if the method has started over, and its earlier errors no longer count.</returns>
    public abstract StepStatus Learn(double value);

    /// <summary>Whether readings come at whole steps, so that a forecast some steps ahead will meet its reading.</summary>
    public virtual bool IsOnGrid => true;

    /// <summary>The longest cycle that its forecasts follow, in steps; 0 if there is none.</summary>
    public virtual double LongestCycle => 0;

    /// <summary>How far the readings have left the course that they have always kept to; 0 while they are on it.</summary>
    public virtual double Departure => 0;

    /// <summary>The change in a step, with the season's, and its standard error; NaN for a method that has no slope.</summary>
    public virtual (double Value, double Error) Slope => (double.NaN, double.NaN);

    // None of the following is called before the first reading, and none takes a time that grows with the distance.

    /// <summary>Says that the coming reading is not where one was expected, but some steps after the latest step.</summary>
    /// <returns>How many steps the method takes that to be.</returns>
    public abstract double MoveTo(double steps);

    /// <summary>Lets the coming reading go by unseen.</summary>
    public abstract void Miss();

    /// <summary>The finite forecast some steps after the latest step. It changes nothing.</summary>
    public abstract double Predict(double steps);

    /// <summary>How many times the usual error to expect some steps after the latest reading, if readings often come then; else NaN.</summary>
    public virtual double KnownSpread(double steps) => double.NaN;

    /// <summary>How many times the usual error to expect some steps after the latest reading, where no such errors have been measured.</summary>
    public virtual double Spread(double steps) => Math.Sqrt(steps);

    /// <summary>How far an interval must reach some steps after the latest reading, if the method has measured that; else NaN.</summary>
    /// <param name="steps">How far ahead.</param>
    /// <param name="next">How far it reaches one step ahead.</param>
    public virtual double MeasuredReach(double steps, double next) => double.NaN;

    /// <summary>Saves or restores all state, as a section.</summary>
    public abstract void Exchange(Archive archive);
}
