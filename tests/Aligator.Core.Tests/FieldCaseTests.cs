using static Aligator.Core.Tests.Series;

namespace Aligator.Core.Tests;

/// <summary>Kinds of input that break other smoothers, all with the default options.</summary>
public sealed class FieldCaseTests
{
    [Fact]
    public void Bad_readings_leave_the_state_sound_across_a_snapshot()
    {
        var estimator = AligatorEstimator.FromSnapshot(After([5, double.NaN, double.PositiveInfinity, 5]).ToSnapshot());

        Assert.Equal(5, estimator.Update(5).Estimate);
        Assert.Equal(3, estimator.Count);
    }

    [Fact]
    public void A_dead_sensor_shows_on_every_step()
    {
        AligatorStep[] steps = Run([.. Repeat(4, 20), .. Repeat(100, double.NaN)]);

        Assert.All(steps[4..], step => Assert.Equal((StepStatus.Missing, 20), (step.Status, step.Estimate)));
    }

    [Fact]
    public void A_lone_reading_is_its_own_estimate()
    {
        AligatorStep step = Run([42]).Single();

        Assert.Equal((null, null, null, 42, StepStatus.WarmingUp), (step.Forecast, step.Lower, step.Upper, step.Estimate, step.Status));
    }

    [Theory]
    [InlineData(9999.0)]
    [InlineData(9999.0, 9999.0, 9999.0)]
    [InlineData(0.0, -1e30)]
    [InlineData(18.0, 18.0, 1e308)]
    public void A_wild_start_is_forgotten_by_the_tenth_value(params double[] start)
    {
        foreach (double sigma in new[] { 0, .05 })
        {
            Assert.All(Run([.. start, .. Noisy(50, sigma, _ => 18)])[9..], step =>
            {
                Assert.InRange(step.Forecast.Value, 17.5, 18.5);
                Assert.InRange(step.Estimate.Value, 17.5, 18.5);
                Assert.InRange(step.Upper - step.Lower ?? 0, 0, 1);
            });
        }
    }

    [Fact]
    public void A_step_is_followed_by_its_third_value()
    {
        AligatorStep[] steps = Run([.. Repeat(50, 300), .. Repeat(50, 0)]);

        Assert.Equal([StepStatus.Spike, StepStatus.Shift, StepStatus.Ok], steps[50..53].Select(step => step.Status));
        Assert.All(steps[52..], step => Assert.InRange(Math.Abs(step.Forecast.Value) + Math.Abs(step.Estimate.Value), 0, 3));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(.01)]
    public void A_spike_is_flagged_and_leaves_no_trace(double sigma)
    {
        double[] values = Noisy(300, sigma, t => t == 50 ? 90_000 : 7);

        AligatorStep[] steps = Run(values);

        Assert.Equal(StepStatus.Spike, steps[50].Status);
        Assert.All(steps[50..], step =>
        {
            Assert.InRange(step.Forecast.Value, 6.9, 7.1);
            Assert.InRange(step.Estimate.Value, 6.9, 7.1);
        });
    }

    [Theory]
    [InlineData(1e15)]
    [InlineData(1e308)]
    [InlineData(-1e308)]
    public void A_huge_value_poisons_nothing(double huge)
    {
        AligatorStep[] steps = Run([.. Repeat(50, 1, 2), huge, .. Repeat(500, 1, 2)]);

        Assert.All(steps[101..], step => Assert.InRange(step.Forecast.Value, 0, 3));
        Assert.All(steps[101..], step => Assert.InRange((step.Upper - step.Lower).Value, 0, 30));
        Assert.InRange((steps[^1].Upper - steps[^1].Lower).Value, 0, (steps[99].Upper - steps[99].Lower).Value + 1e-3);
    }

    [Theory]
    [InlineData(1e15, 1e15)]
    [InlineData(1e15, 3e15, 2e15)]
    [InlineData(1e308, -1e308, 1e308, -1e308)]
    public void A_burst_of_huge_values_is_forgotten(params double[] burst)
    {
        double[] values = Noisy(4000, .1, t => Math.Sin(t * Math.PI / 6));
        AligatorStep[] clean = Run(values);
        burst.CopyTo(values, 500);

        AligatorStep[] steps = Run(values);

        Assert.InRange(steps[3000..].MeanSquaredError() / clean[3000..].MeanSquaredError(), 0, 1.5);
        Assert.InRange(steps[3000..].Average(step => step.Upper - step.Lower).Value, .2, .6);
    }

    [Fact]
    public void A_counter_that_resets_keeps_its_slope()
    {
        AligatorEstimator estimator = After([.. Make(51, t => 1000 + (10 * t)), .. Make(21, t => 10 * t)]);

        Assert.InRange(estimator.Predict().Value.Value, 208, 212);
    }

    [Fact]
    public void A_ramp_is_continued_three_steps_ahead()
    {
        AligatorEstimator estimator = After(Make(50, t => 3 * (t + 1)));

        Assert.All([1, 2, 3], steps => Assert.Equal(150 + (3 * steps), estimator.Predict(steps).Value.Value, tolerance: 1));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(20_000)]
    public void A_flat_start_is_exact_and_learning_still_follows(int flat)
    {
        AligatorStep[] steps = Run([.. Repeat(flat, 0), .. Noisy(300, 1, _ => 5)]);

        Assert.All(steps[1..flat], step => Assert.Equal((0, 0), (step.Forecast, step.Estimate)));
        Assert.InRange(steps[^250..].MeanSquaredError(), .8, 1.3);
        Assert.DoesNotContain(steps[^280..], step => step.Status != StepStatus.Ok);
    }

    [Fact]
    public void Ten_million_values_and_then_zeros_end_at_zero_with_nothing_allocated()
    {
        double[] values = Noisy(100_000, 1, t => 50 + (5 * Math.Sin(t * Math.PI / 10)));
        AligatorEstimator estimator = null;
        var steps = new AligatorStep[values.Length];

        long allocated = Allocation.Of(() =>
        {
            estimator = After(values);
            return () =>
            {
                for (int i = 1; i < 100; i++)
                {
                    estimator.Update(values, steps);
                }
            };
        });

        Assert.Equal(0, allocated);
        Assert.Equal(0, estimator.Feed(Repeat(1000, 0))[^1].Forecast.Value, tolerance: 1e-3);
    }
}
