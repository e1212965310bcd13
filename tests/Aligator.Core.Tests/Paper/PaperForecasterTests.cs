using System.Globalization;
using Aligator.Baselines;
using CsCheck;
using static Aligator.Core.Tests.Paper.PaperCases;

namespace Aligator.Core.Tests.Paper;

public sealed class PaperForecasterTests
{
    public static TheoryData<AligatorMethod> AllMethods => [.. Methods];

    [Fact]
    public void Any_doubles_and_any_times_give_finite_output() =>
        Gen.Select(AnyOptions, Gen.Select(AnyReading, Gen.Long[0, DateTime.MaxValue.Ticks - 9]).Array[40]).Check(
            game =>
            {
                var estimator = new AligatorEstimator(game.Item1 with { Every = TimeSpan.FromTicks(1) });
                estimator.Update(1);
                foreach ((double value, long ticks) in game.Item2)
                {
                    // A jump of the clock is believed once a second reading agrees with it.
                    for (int i = 0; i < 3; i++)
                    {
                        AligatorStep step = estimator.Update(i == 1 ? 1 : value, new DateTimeOffset(ticks + i, TimeSpan.Zero));
                        Assert.All([step.Forecast, step.Estimate, estimator.Predict(1024)?.Value], x => Assert.True(double.IsFinite(x ?? double.NaN)));
                    }
                }
            },
            count: 300);

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void A_flat_signal_is_reproduced_exactly(AligatorMethod method) =>
        Assert.All(Forecasts(new AligatorOptions { Method = method }, Enumerable.Repeat(0.1, 300))[1..], forecast => Assert.Equal(0.1, forecast));

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void With_nothing_given_units_and_offsets_carry_through(AligatorMethod method)
    {
        double[] values = TestSignal.Doppler.Sample(500, 0.25, seed: 1).Values;
        var options = new AligatorOptions { Method = method };
        foreach ((double scale, double shift) in new[] { (1e-9, 0.0), (-1e9, 0.0), (1.0, 1e6) })
        {
            double[] moved = Forecasts(options, values.Select(value => (value * scale) + shift));
            AssertClose(Forecasts(options, values)[1..], moved[1..].Select(forecast => (forecast - shift) / scale), 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void Estimating_the_bound_the_noise_and_the_length_costs_little(AligatorMethod method)
    {
        (double[] truth, double[] values) = TestSignal.Doppler.Sample(10_000, 0.25, seed: 1);
        var estimated = new AligatorOptions { Method = method };
        AligatorOptions known = estimated with { Bound = 1, Sigma = 0.25, Length = values.Length };

        Assert.InRange(SquaredError(Forecasts(estimated, values), truth) / SquaredError(Forecasts(known, values), truth), 0.8, 1.15);
    }

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void A_wild_reading_is_forgotten_once_the_stream_is_four_times_as_long(AligatorMethod method)
    {
        double[] values = TestSignal.Doppler.Sample(3000, 0.25, seed: 1).Values;
        var options = new AligatorOptions { Method = method };

        // The hedge keeps its opinion of each rate for longer.
        double tolerance = method == AligatorMethod.Hedged ? 0.1 : 1e-9;
        AssertClose(Forecasts(options, values)[256..], Forecasts(options, [.. values[..70], 1e300, .. values[71..]])[256..], tolerance);
    }

    [Fact]
    public void Past_its_length_a_stream_plays_the_same_game_again()
    {
        double[] values = TestSignal.Doppler.Sample(300, 0.25, seed: 1).Values;
        var options = new AligatorOptions { Method = AligatorMethod.Theory, Bound = 1, Sigma = 0.25, Length = 100, ColdStart = ColdStart.Zero };

        Assert.Equal(values.Chunk(100).SelectMany(run => Forecasts(options, run)), Forecasts(options, values));
    }

    [Theory]
    [InlineData(AligatorMethod.Theory, 0)]
    [InlineData(AligatorMethod.Hedged, 3)]
    [InlineData(AligatorMethod.Heuristic, 0)]
    public void Nothing_is_allocated_per_value(AligatorMethod method, int degree)
    {
        long allocated = Allocation.Of(() =>
        {
            AligatorEstimator estimator = Trained(new AligatorOptions { Method = method, Degree = degree }, TestSignal.Doppler.Truth(2000));
            return () =>
            {
                for (int i = 0; i < 2000; i++)
                {
                    estimator.Update(i % 7);
                }
            };
        });

        Assert.Equal(0, allocated);
    }

    [Theory]
    [InlineData(AligatorMethod.Hedged)]
    [InlineData(AligatorMethod.Heuristic)]
    public void Error_grows_at_about_the_cube_root_of_the_length(AligatorMethod method)
    {
        double Error(int length)
        {
            (double[] truth, double[] values) = TestSignal.Heavisine.Sample(length, 0.25, seed: 1);
            return SquaredError(Forecasts(new AligatorOptions { Method = method, Bound = 1.2, Sigma = 0.25, Length = length }, values), truth);
        }

        Assert.InRange(Math.Log2(Error(1 << 18) / Error(1 << 14)) / 4, 0.28, 0.42);
    }

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void Every_public_series_gets_finite_forecasts_and_estimates(AligatorMethod method)
    {
        double[][] series =
        [
            .. PublicData.NabFiles().Select(PublicData.NabValues),
            [.. File.ReadLines(PublicData.PathOf("well-log/well_log.txt")).Select(line => double.Parse(line, CultureInfo.InvariantCulture))],
            .. Baselines.Paper.CdcProtocol.Read(PublicData.PathOf("cdc/daily-cases.csv")).Cases.Values,
        ];
        foreach ((int i, double[] values) in series.Index())
        {
            var options = new AligatorOptions { Method = method, Degree = i % 4 };
            Assert.True(Forecasts(options, values).All(double.IsFinite));
            Assert.True(AligatorDenoiser.Denoise(values, options with { Degree = 0 }).All(double.IsFinite));
        }
    }
}
