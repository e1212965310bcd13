using System.Runtime.CompilerServices;
using static Aligator.Core.Tests.Series;

namespace Aligator.Core.Tests;

public sealed class AligatorEstimatorTests
{
    [Fact]
    public void There_is_nothing_to_say_before_a_usable_reading()
    {
        var estimator = new AligatorEstimator();

        AligatorStep step = estimator.Update(double.NaN);

        Assert.Equal((null, null, StepStatus.Missing), (step.Forecast, step.Estimate, step.Status));
        Assert.Null(estimator.Predict());
    }

    [Fact]
    public void The_first_eight_readings_are_the_warm_up() =>
        Assert.Equal(
            [.. Enumerable.Repeat(StepStatus.WarmingUp, 8), StepStatus.Ok],
            Run(Noisy(9, 1, _ => 0)).Select(step => step.Status));

    [Fact]
    public void A_span_with_too_little_room_is_refused_before_anything_is_learned()
    {
        var estimator = new AligatorEstimator();

        Assert.Throws<ArgumentException>("steps", () => estimator.Update([1, 2, 3], new AligatorStep[2]));
        Assert.Equal(0, estimator.Count);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1025)]
    public void A_distance_out_of_range_is_refused(int steps) =>
        Assert.Throws<ArgumentOutOfRangeException>(nameof(steps), () => new AligatorEstimator().Predict(steps));

    [Fact]
    public void A_step_is_small_enough_to_pass_by_value() => Assert.InRange(Unsafe.SizeOf<AligatorStep>(), 1, 48);

    [Theory]
    [InlineData("none", 1, false)]
    [InlineData("none", 1, true)]
    [InlineData("auto", 1, false)]
    [InlineData("auto", 1, true)]
    [InlineData("24", 12, false)]
    [InlineData("24", 12, true)]
    public void Nothing_is_allocated_per_value(string seasonality, int horizon, bool uneven)
    {
        var options = new AligatorOptions { Seasonality = Seasonality.Parse(seasonality), Horizon = horizon, Every = TimeSpan.FromHours(1) };
        double[] values = Noisy(20_000, .1, t => t % 997 == 0 ? double.NaN : t % 5003 == 0 ? 99 : Math.Sin(t * Math.PI / 12));

        long allocated = Allocation.Of(() =>
        {
            var estimator = new AligatorEstimator(options);
            Feed(estimator, 0, 4800);
            return () => Feed(estimator, 4800, values.Length);
        });

        Assert.Equal(0, allocated);

        void Feed(AligatorEstimator estimator, int from, int to)
        {
            for (int t = from; t < to; t++)
            {
                estimator.Update(values[t], DateTimeOffset.UnixEpoch.AddHours(t).AddMinutes(uneven ? t * t % 41 : 0));
                estimator.Predict(horizon);
            }
        }
    }
}
