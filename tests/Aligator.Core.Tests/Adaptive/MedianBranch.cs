using Aligator.Core.Adaptive;
using Aligator.Core.Parts;
using Aligator.Core.Snapshots;
using Aligator.Core.Time;

namespace Aligator.Core.Tests.Adaptive;

/// <summary>An example of a whole branch: it forecasts the median of the last nine readings, once it has as many.</summary>
internal sealed class MedianBranch : Branch
{
    private const int Length = 9;

    private readonly double[] _recent = new double[Length];
    private long _count;

    public override (double Level, double Slope) Gains => (2.0 / Length, 0);

    public override double Slope => 0;

    public override void Start(double first)
    {
    }

    // It counts readings, so time that passes means nothing to it.
    public override void MoveTo(in Distance distance)
    {
    }

    public override void Miss()
    {
    }

    public override bool Learn(double value, double variance)
    {
        _recent[_count++ % Length] = value;
        Offer();
        return _count == Length;
    }

    public override bool Hold(double value, double forecast, double variance) => false;

    public override void Jump(double level, bool isComing)
    {
        Array.Fill(_recent, level);
        Offer();
    }

    public override double Predict(in Distance distance, double refined) => Next.Simple;

    public override void PredictTrends(in Distance distance, Span<double> forecasts) => forecasts.Fill(Next.Simple);

    public override double Spread(double gaps) => 1;

    public override void Exchange(Archive archive)
    {
        if (archive.Begin("MEDN"u8, version: 1))
        {
            archive.Integer(ref _count, 0, long.MaxValue / 2);
            archive.Numbers(_recent, -Forecaster.Largest, Forecaster.Largest);
            archive.End();
            Offer();
        }
    }

    private void Offer()
    {
        Span<double> sorted = stackalloc double[Length];
        _recent.CopyTo(sorted);
        sorted.Sort();
        Next = Level = new Views(sorted[Length / 2]);
        IsActive = _count >= Length;
    }
}
