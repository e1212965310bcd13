using System.Runtime.CompilerServices;
using Aligator.Core.Experts;
using Aligator.Core.Parts;
using Aligator.Core.Snapshots;
using Aligator.Core.Time;
using Aligator.Core.Vectors;

namespace Aligator.Core.Adaptive;

/// <summary>Follows the readings as they are.</summary>
internal sealed class PlainBranch<TLanes>(AligatorOptions options, Clock clock, LastingTrend trend) : Branch
    where TLanes : struct, ILanes<TLanes>
{
    private readonly Follower<TLanes> _follower = new(options.Horizon > 1, clock);

    public override bool IsResting
    {
        get => _follower.IsResting;
        set
        {
            _follower.IsResting = value;
            Offer();
        }
    }

    public override (double Level, double Slope) Gains => _follower.Gains;

    public override double Slope => _follower.Slope;

    public override void Start(double first)
    {
        IsActive = true;
        _follower.Start(first);
        Offer();
    }

    public override void MoveTo(in Distance distance)
    {
        _follower.MoveTo(distance);
        Offer();
    }

    public override bool Learn(double value, double variance)
    {
        _follower.Learn(value);
        Offer();
        return false;
    }

    public override bool Hold(double value, double forecast, double variance)
    {
        Miss();
        return false;
    }

    public override void Miss()
    {
        _follower.Miss();
        Offer();
    }

    public override void Jump(double level, bool isComing)
    {
        _follower.Jump(level);
        Offer();
    }

    public override double Predict(in Distance distance, double refined) => _follower.Predict(distance, trend.Slope, refined);

    public override void PredictTrends(in Distance distance, Span<double> forecasts) => _follower.Predict((long)Math.Round(distance.Gaps), forecasts);

    public override double Spread(double gaps) => _follower.Spread(gaps);

    public override void Exchange(Archive archive)
    {
        _follower.Exchange(archive);
        Offer();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer()
    {
        _follower.Look(out Views next, out Views level);
        (Next, Level) = (next, level);
    }
}
