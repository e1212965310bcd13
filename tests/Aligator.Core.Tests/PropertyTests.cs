using CsCheck;
using static Aligator.Core.Tests.Series;

namespace Aligator.Core.Tests;

public sealed class PropertyTests
{
    [Fact]
    public void A_forecast_and_its_interval_do_not_depend_on_their_value_or_later_ones() =>
        Gen.Select(Lifelike, AnyOptions, Gen.Double[0, .999], Gen.Double[-1e6, 1e6]).Check(test =>
        {
            (double[] values, AligatorOptions options, double share, double other) = test;
            int at = (int)(share * values.Length);

            AligatorStep[] steps = Run(values, options);
            AligatorStep[] altered = Run([.. values[..at], .. Repeat(5, other)], options);

            Assert.Equal(steps[..at], altered[..at]);
            Assert.Equal((steps[at].Forecast, steps[at].Lower, steps[at].Upper), (altered[at].Forecast, altered[at].Lower, altered[at].Upper));
        });

    [Fact]
    public void Predicting_gives_the_next_steps_forecast_and_changes_nothing() =>
        Gen.Select(Lifelike, AnyOptions).Check(
            test =>
            {
                var estimator = new AligatorEstimator(test.Item2);
                foreach (AligatorStep expected in Run(test.Item1, test.Item2))
                {
                    estimator.Predict(17);
                    AligatorForecast? next = estimator.Predict();
                    Assert.Equal((expected.Forecast, expected.Lower, expected.Upper), (next?.Value, next?.Lower, next?.Upper));
                    Assert.Equal(expected, estimator.Update(expected.Value));
                }
            },
            count: 30);

    [Fact]
    public void Any_doubles_give_finite_output_and_a_snapshot_that_opens() =>
        Gen.Select(Hostile, AnyOptions, Gen.OneOf(0, 0, 2200, 2203, 2207)).Check(
            test =>
            {
                AligatorEstimator estimator = After(Calm(test.Item3), test.Item2);
                for (int t = 0; t < test.Item1.Length; t++)
                {
                    AligatorStep step = estimator.Update(test.Item1[t]);
                    AligatorForecast? far = estimator.Predict(AligatorOptions.MaxHorizon);
                    Assert.True(double.IsFinite(step.Forecast + step.Lower + step.Upper ?? 0) && !(step.Lower > step.Forecast || step.Forecast > step.Upper));
                    Assert.True(estimator.Count == 0 || double.IsFinite(step.Estimate.Value + far.Value.Value + (far.Value.Upper - far.Value.Lower ?? 0)));
                    estimator = t % 41 == 0 ? AligatorEstimator.FromSnapshot(estimator.ToSnapshot()) : estimator;
                }
            },
            count: 100);

    [Theory]
    [InlineData(1e9, 1, 1e-3)]
    [InlineData(0, 1e-9, 1e-5)]
    [InlineData(0, 1e9, 1e-5)]
    [InlineData(-273.15, 1.8, 1e-5)]
    [InlineData(0, 1e80, 1e-5)]
    [InlineData(0, 1024, 0)]
    public void Shifting_or_scaling_the_input_shifts_or_scales_the_output(double shift, double scale, double tolerance) =>
        Gen.Select(Lifelike, AnyOptions).Check(
            test =>
            {
                AligatorStep[] steps = Run(test.Item1, test.Item2);
                AligatorStep[] moved = Run([.. test.Item1.Select(value => shift + (scale * value))], test.Item2);

                Assert.All(steps.Zip(moved), pair =>
                {
                    Assert.Equal(pair.First.Status, pair.Second.Status);
                    Assert.Equal(pair.First.Forecast ?? 0, (pair.Second.Forecast - shift) / scale ?? 0, tolerance);
                    Assert.Equal(pair.First.Upper ?? 0, (pair.Second.Upper - shift) / scale ?? 0, 10 * tolerance);
                    Assert.Equal(pair.First.Estimate ?? 0, (pair.Second.Estimate - shift) / scale ?? 0, tolerance);
                });
            },
            count: 25);

    [Fact]
    public void A_snapshot_at_any_point_changes_nothing() =>
        Gen.Select(Gen.OneOf(Lifelike, Hostile), AnyOptions, Gen.OneOf(1, 1, 1, 1, 1, 1, 1, 1, 0, -1, 3, 70, 2000, 100_000).Array[1, 60], Gen.Int[1, 30]).Check(test =>
        {
            (double[] values, AligatorOptions options, int[] seconds, int every) = test;
            var unbroken = new AligatorEstimator(options with { Every = TimeSpan.FromSeconds(1) });
            var restored = new AligatorEstimator(unbroken.Options);
            DateTimeOffset time = DateTimeOffset.UnixEpoch;
            for (int t = 0; t < values.Length; t++)
            {
                time = time.AddSeconds(t % 7 == 0 ? seconds[t / 7 % seconds.Length] : 1);
                restored = t % every == 0 ? AligatorEstimator.FromSnapshot(restored.ToSnapshot()) : restored;
                Assert.Equal(unbroken.Update(values[t], time), restored.Update(values[t], time));
                Assert.Equal((unbroken.Predict(5), unbroken.Period), (restored.Predict(5), restored.Period));
            }

            Assert.Equal(unbroken.ToSnapshot(), restored.ToSnapshot());
        });

    [Fact]
    public void Snapshots_change_nothing_while_the_period_search_rests_and_wakes()
    {
        double[] values = Noisy(100_000, .2, t => Math.Sin(t * Math.PI / (t < 80_000 ? 12 : 25)));
        var restored = new AligatorEstimator();

        AligatorStep[] steps = [.. values.Chunk(997).SelectMany(chunk => (restored = AligatorEstimator.FromSnapshot(restored.ToSnapshot())).Feed(chunk))];

        Assert.Equal(Run(values), steps);
    }
}
