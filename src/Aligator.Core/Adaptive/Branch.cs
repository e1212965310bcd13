using System.Runtime.CompilerServices;
using Aligator.Core.Experts;
using Aligator.Core.Parts;
using Aligator.Core.Snapshots;
using Aligator.Core.Time;
using Aligator.Core.Vectors;

namespace Aligator.Core.Adaptive;

/// <summary>
/// One way of forecasting, of which the mixture knows nothing else. It offers two views of the series,
/// a simple one and a refined one, and keeps them up to date whenever it is told anything.
/// </summary>
internal abstract class Branch
{
    /// <summary>Whether it has forecasts to offer.</summary>
    public bool IsActive { get; protected set; }

    /// <summary>Whether it does as little as it can, because it has long had no weight. It may decline.</summary>
    public virtual bool IsResting
    {
        get => false;
        set { }
    }

    /// <summary>The forecasts of the coming reading.</summary>
    public Views Next { get; protected set; }

    /// <summary>The smoothed values at the latest step.</summary>
    public Views Level { get; protected set; }

    /// <summary>The weights that the mixture gives to the two views.</summary>
    public Views Weights { get; set; }

    public double Share => Weights.Sum;

    /// <summary>The shares of an error that the level and the slope take on. The first is near 0 in noise, and near 1 in a random walk.</summary>
    public abstract (double Level, double Slope) Gains { get; }

    /// <summary>The change in a step.</summary>
    public abstract double Slope { get; }

    /// <summary>The period that it follows, if any.</summary>
    public virtual int? Period => null;

    /// <summary>The longest cycle that it follows, in steps; 0 if none.</summary>
    public virtual double LongestCycle => 0;

    /// <summary>Whether its cycle may outlast the hedge's memory, so that it needs a <see cref="Standing"/>. One branch at most has one.</summary>
    public virtual bool HasStanding => false;

    /// <summary>The values, for the coming reading, of the repeating shapes that it offers to far forecasts. Their number never falls.</summary>
    public double[] Shapes { get; protected set; } = [];

    /// <summary>Whether its shapes are forecasts in themselves, with the series' level and trend in them.</summary>
    public bool ShapesHoldLevel { get; protected set; }

    public abstract void Start(double first);

    /// <summary>Says that the coming reading is not one step on, or not at the local time that was expected.</summary>
    public abstract void MoveTo(in Distance distance);

    /// <summary>Learns the coming reading.</summary>
    /// <param name="value">The reading.</param>
    /// <param name="variance">The mixture's usual squared error.</param>
    /// <returns>Whether it has started, stopped or started over, so that its record no longer counts.</returns>
    public abstract bool Learn(double value, double variance);

    /// <summary>Takes a spike, for which the mixture's forecast stands in, as <see cref="Learn"/> takes other readings.</summary>
    public abstract bool Hold(double value, double forecast, double variance);

    /// <summary>Lets the coming reading go by unseen.</summary>
    public abstract void Miss();

    /// <summary>Moves the level at once, after a shift.</summary>
    /// <param name="level">The reading to move to.</param>
    /// <param name="isComing">Whether that is the coming reading, and not the one that was held.</param>
    public abstract void Jump(double level, bool isComing);

    /// <summary>The forecast at a distance.</summary>
    /// <param name="distance">How far ahead.</param>
    /// <param name="refined">The share of the refined view.</param>
    public abstract double Predict(in Distance distance, double refined);

    /// <summary>Writes the damped trends' forecasts, which are kept only with a horizon.</summary>
    public abstract void PredictTrends(in Distance distance, Span<double> forecasts);

    /// <summary>How many times larger the error should be some usual gaps ahead.</summary>
    public abstract double Spread(double gaps);

    /// <summary>Writes its shapes' values at a distance.</summary>
    public virtual void ShapesAt(in Distance distance, Span<double> shapes)
    {
    }

    /// <summary>Saves or restores its state, as sections with tags of its own. When restoring, it has been started.</summary>
    public abstract void Exchange(Archive archive);

    /// <summary>Offers a follower's views of what a season leaves, with the season's parts of the coming and the latest reading put back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Offer<TLanes>(Follower<TLanes> follower, double coming, double latest)
        where TLanes : struct, ILanes<TLanes>
    {
        follower.Look(out Views next, out Views level);
        (Next, Level) = (next + coming, level + latest);
    }

    protected static void Raise(Span<double> forecasts, double by)
    {
        foreach (ref double forecast in forecasts)
        {
            forecast += by;
        }
    }
}
