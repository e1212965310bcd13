using CsCheck;
using static Aligator.Core.Tests.Readings.Sensors;
using static Aligator.Core.Tests.Series;

namespace Aligator.Core.Tests.Readings;

/// <summary>Angles and held values, and what holds for every kind.</summary>
public sealed class KindTests
{
    private static readonly AligatorOptions Angle = new() { Kind = ReadingKind.Angle };

    public static TheoryData<AligatorMethod> AllMethods => [.. Enum.GetValues<AligatorMethod>()];

    public static TheoryData<string> SensorNames => [.. Named.Keys];

    private static Dictionary<string, (double[] Values, AligatorOptions Options)> Named => new()
    {
        ["solar"] = (Solar(1, 24, 15), new()),
        ["rain"] = (Rain(1)[..500], new()),
        ["bounded"] = (Solar(1, 24, 15), new() { Minimum = 0, Maximum = 2500 }),
        ["found meter"] = ([.. Household(1, 24, 10), 0, 0, .. Household(2, 24, 5)], new()),
        ["declared meter"] = ([.. Household(1, 24, 10), 0, 0, .. Household(2, 24, 5)], new() { Kind = ReadingKind.Counter }),
        ["held"] = (Solar(1, 24, 15), new() { Kind = ReadingKind.Held }),
        ["glitches"] = (Noisy(400, .1, _ => 19).WithGlitches(1, .1, 3, _ => 85), new()),
    };

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void Noisy_headings_around_north_average_to_north(AligatorMethod method)
    {
        double[] values = [.. Noisy(1500, 15, _ => 360).Select(angle => angle % 360)];
        AligatorOptions options = Angle with { Method = method };

        AligatorStep[] steps = Run(values, options)[200..];
        double[] smoothed = AligatorDenoiser.Denoise(values, options);

        Assert.All(steps.SelectMany(step => new[] { step.Forecast.Value, step.Lower.Value, step.Upper.Value, step.Estimate.Value }).Concat(smoothed), angle => Assert.True(angle is >= 0 and < 360));
        Assert.InRange(steps.Average(step => Apart(step.Estimate.Value, 0)), 0, 6);
        Assert.InRange(smoothed.Average(angle => Apart(angle, 0)), 0, 6);
        Assert.InRange(steps.Average(step => step.Lower > step.Upper && (step.Value >= step.Lower || step.Value <= step.Upper) ? 1.0 : 0), .86, .94);
    }

    [Fact]
    public void A_turning_heading_is_forecast_across_the_seam_and_a_reversed_reading_is_a_spike()
    {
        double[] values = [.. Noisy(600, 1, t => 7 * t).Select((angle, t) => (angle + (t == 400 ? 180 : 360)) % 360)];
        var estimator = new AligatorEstimator(Angle);

        AligatorStep[] steps = estimator.Feed(values);

        Assert.Equal([400], Enumerable.Range(20, 580).Where(t => steps[t].Status != StepStatus.Ok));
        Assert.InRange(Apart(estimator.Predict(30).Value.Value, 7 * 629), 0, 5);
        Assert.All(AligatorDenoiser.Denoise(values, Angle).Index(), angle => Assert.InRange(Apart(angle.Item, 7 * angle.Index), 0, 4));
    }

    [Fact]
    public void Turning_every_angle_turns_the_answers() => Assert.All(
        Run(Noisy(500, 20, t => t), Angle).Zip(Run(Noisy(500, 20, t => t - 1000), Angle)),
        pair => Assert.InRange(Apart(pair.First.Estimate.Value - 1000, pair.Second.Estimate.Value), 0, 1e-3));

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void A_held_value_is_believed_at_once_and_stands(AligatorMethod method)
    {
        (double[] values, DateTimeOffset[] times) = SwitchedOffForHours();
        var estimator = new AligatorEstimator(new() { Kind = ReadingKind.Held, Method = method });

        AligatorStep[] steps = [.. values.Zip(times, estimator.Update)];

        Assert.Equal(values, steps.Column(step => step.Estimate));
        Assert.DoesNotContain(steps, step => step.Status == StepStatus.Spike);
        Assert.True(method != AligatorMethod.Adaptive || (steps[30].Status == StepStatus.Shift && Math.Abs(steps[31].Forecast.Value) < 20));
        Assert.Equal([5, 5, 5, 7, 7], AligatorDenoiser.Denoise([double.NaN, 5, double.NaN, 7, double.NaN], estimator.Options));
    }

    [Fact]
    public void Denoise_keeps_a_far_reading_that_stood_for_hours_and_removes_one_that_did_not()
    {
        (double[] values, DateTimeOffset[] times) = SwitchedOffForHours();

        Assert.Equal(0, AligatorDenoiser.Denoise(values, times, null)[30]);
        Assert.Equal(2000, AligatorDenoiser.Denoise(values, Times(values.Length, 1440), null)[30], 30.0);
        Assert.Equal(AligatorDenoiser.Denoise(values), AligatorDenoiser.Denoise(values, times, new() { IgnoreTime = true }));
    }

    [Theory]
    [MemberData(nameof(SensorNames))]
    public void Shifting_and_scaling_readings_and_bounds_shifts_and_scales_the_answers(string name)
    {
        (double[] values, AligatorOptions options) = Named[name];
        static double Moved(double value) => (1.8 * value) + 32;
        (double[] moved, double tolerance) = ([.. values.Select(Moved)], 1e-3 * (values.Max() - values.Min()));
        AligatorOptions movedOptions = options.Minimum is null ? options : options with { Minimum = Moved(options.Minimum.Value), Maximum = Moved(options.Maximum.Value) };

        Assert.All(Run(values, options).Zip(Run(moved, movedOptions)).Skip(24), pair =>
        {
            Assert.Equal(pair.First.Status, pair.Second.Status);
            Assert.Equal(Moved(pair.First.Forecast.Value), pair.Second.Forecast.Value, tolerance);
            Assert.Equal(Moved(pair.First.Estimate.Value), pair.Second.Estimate.Value, tolerance);
        });
        Assert.All(AligatorDenoiser.Denoise(values, options).Zip(AligatorDenoiser.Denoise(moved, movedOptions)), pair => Assert.Equal(Moved(pair.First), pair.Second, 10 * tolerance));
    }

    [Theory]
    [MemberData(nameof(SensorNames))]
    public void Snapshots_and_forecasts_change_nothing(string name)
    {
        (double[] values, AligatorOptions options) = Named[name];
        var restored = new AligatorEstimator(options);
        DateTimeOffset[] times = Times(values.Length, 24);

        List<AligatorStep> steps = [];
        AligatorStep[] unbroken = RunTimed(values, 24, options, (t, estimator) =>
        {
            AligatorForecast? next = restored.Predict();
            restored = t < 30 || t % 7 == 0 ? AligatorEstimator.FromSnapshot(restored.ToSnapshot()) : restored;
            steps.Add(restored.Update(values[t], times[t]));
            Assert.True(t < 30 || (next.Value.Value, next.Value.Lower, next.Value.Upper) == (steps[t].Forecast, steps[t].Lower, steps[t].Upper));
            Assert.Equal((estimator.Predict(30), estimator.Period), (restored.Predict(30), restored.Period));
        });

        Assert.Equal(unbroken, steps);
    }

    [Theory]
    [InlineData("solar")]
    [InlineData("declared meter")]
    [InlineData("held")]
    [InlineData("glitches")]
    public void Nothing_is_allocated_per_reading(string name)
    {
        (double[] values, AligatorOptions options) = Named[name];

        long allocated = Allocation.Of(() =>
        {
            AligatorEstimator estimator = After(values, options with { Seasonality = Seasonality.None });
            return () =>
            {
                foreach (double value in values)
                {
                    estimator.Update(value);
                    estimator.Predict(100);
                }
            };
        });

        Assert.Equal(0, allocated);
    }

    [Fact]
    public void State_is_adopted_between_kinds_that_share_it()
    {
        double[] totals = Household(1, 24, 10);
        AligatorEstimator found = After(totals);

        var declared = AligatorEstimator.Adopt(found.ToSnapshot(), new() { Kind = ReadingKind.Counter });
        var held = AligatorEstimator.Adopt(found.ToSnapshot(), new() { Kind = ReadingKind.Held });
        var angle = AligatorEstimator.Adopt(found.ToSnapshot(), Angle);

        Assert.Equal((found.Count, found.Predict(24)), (declared.Count, declared.Predict(24)));
        Assert.Equal(totals[^1], held.Predict().Value.Value, 2.0);
        Assert.Equal((0, null), (angle.Count, angle.Predict()));
    }

    [Fact]
    public void Any_doubles_give_finite_answers_of_any_kind_and_a_snapshot_that_opens() =>
        Gen.Select(Hostile, Gen.Enum<ReadingKind>(), Gen.Bool).Check(
            test =>
            {
                double[] values = test.Item1[..Math.Min(test.Item1.Length, 400)];
                var estimator = new AligatorEstimator(new() { Kind = test.Item2, Minimum = test.Item3 ? -5 : null });
                for (int t = 0; t < values.Length; t++)
                {
                    AligatorStep step = estimator.Update(values[t]);
                    Assert.True(double.IsFinite(step.Forecast + step.Lower + step.Upper ?? 0));
                    Assert.True(estimator.Count == 0 || double.IsFinite(step.Estimate.Value + estimator.Predict(50).Value.Value));
                    estimator = t % 41 == 0 ? AligatorEstimator.FromSnapshot(estimator.ToSnapshot()) : estimator;
                }

                Assert.True(AligatorDenoiser.Denoise([.. values, 1], estimator.Options).All(double.IsFinite));
            },
            count: 100);

    private static (double[] Values, DateTimeOffset[] Times) SwitchedOffForHours() =>
        (Noisy(34, 15, _ => 2000).Select((watts, t) => t == 30 ? 0 : watts).ToArray(), [.. Enumerable.Range(0, 34).Select(t => Start.AddMinutes(t > 30 ? t + 359 : t))]);
}
