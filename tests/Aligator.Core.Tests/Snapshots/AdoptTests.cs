using static Aligator.Core.Tests.Series;

namespace Aligator.Core.Tests.Snapshots;

public sealed class AdoptTests
{
    private const int Seen = 2000;
    private const double Noise = .2;

    private static readonly double[] Values = Noisy(Seen + 400, Noise, t => (t % 24 / 2.0) + (t / 100.0));
    private static readonly byte[] Saved = After(Values[..Seen]).ToSnapshot();

    private static readonly Dictionary<string, AligatorOptions> Others = new()
    {
        ["a horizon"] = new() { Horizon = 12 },
        ["another level"] = new() { IntervalLevel = .5 },
        ["the period given"] = new() { Seasonality = Seasonality.Of(24) },
        ["a step length"] = new() { Every = TimeSpan.FromMinutes(1) },
        ["alarms"] = new() { Alarms = Sensitivity.Normal },
        ["bounds"] = new() { Minimum = -100, Maximum = 100 },
    };

    public static TheoryData<string> Names => [.. Others.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Under_other_options_the_forecasts_go_on_as_they_were(string name)
    {
        var adopted = AligatorEstimator.Adopt(Saved, Others[name]);

        Assert.Equal((Seen, 24, Others[name]), (adopted.Count, adopted.Period, adopted.Options));
        Assert.Equal(Run(Values)[Seen..(Seen + 24)].Column(step => step.Forecast), adopted.Feed(Values[Seen..(Seen + 24)]).Column(step => step.Forecast), (a, b) => Math.Abs(a - b) < Noise / 10);
        Assert.Equal(SnapshotProblem.Mismatched, Assert.Throws<SnapshotException>(() => AligatorEstimator.FromSnapshot(Saved, Others[name])).Problem);
    }

    [Theory]
    [InlineData(.5)]
    [InlineData(.99)]
    public void A_new_level_holds_at_once(double level)
    {
        AligatorStep[] steps = AligatorEstimator.Adopt(Saved, new() { IntervalLevel = level }).Feed(Values[Seen..]);

        Assert.Equal(level, steps.Average(step => step.Lower <= step.Value && step.Value <= step.Upper ? 1.0 : 0), tolerance: ((1 - level) / 5) + .01);
    }

    [Fact]
    public void A_season_that_no_longer_applies_is_dropped_and_the_level_is_kept()
    {
        var adopted = AligatorEstimator.Adopt(Saved, NoSeason);

        Assert.Equal((Seen, null), (adopted.Count, adopted.Period));
        Assert.InRange(adopted.Predict().Value.Value, Values[(Seen - 24)..Seen].Min(), Values[(Seen - 24)..Seen].Max());
    }

    [Fact]
    public void Another_method_starts_cold() => Assert.Equal(0, AligatorEstimator.Adopt(Saved, new() { Method = AligatorMethod.Hedged }).Count);

    [Fact]
    public void Version_1_state_is_adopted_too()
    {
        var released = ReleasedState.Read("Snapshots", "default");

        var adopted = AligatorEstimator.Adopt(released.Snapshot, new() { Horizon = 6, IntervalLevel = .8 });

        Assert.Equal((released.Count, released.Period), (adopted.Count, adopted.Period));
        Assert.Equal(released.Next[0].Forecast.Value, adopted.Predict().Value.Value, tolerance: .01);
    }
}
