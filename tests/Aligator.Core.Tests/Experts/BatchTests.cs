using Aligator.Core.Experts;
using Aligator.Core.Parts;
using Aligator.Core.Time;
using Aligator.Core.Vectors;
using static Aligator.Core.Tests.Series;
using static Aligator.Core.Tests.Timed;

namespace Aligator.Core.Tests.Experts;

public sealed class BatchTests
{
    private const int Settled = 4000;

    private static readonly Dictionary<string, Func<int, double>> Truths = new()
    {
        ["flat"] = _ => 5,
        ["ramp"] = t => t / 50.0,
        ["slow wave"] = t => 5 * Math.Sin(t / 2000.0),
        ["steps"] = t => 3 * (t / 1500 % 2),
    };

    public static TheoryData<string> Names => [.. Truths.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_calm_series_is_followed_as_well_in_batches_as_a_reading_at_a_time(string name)
    {
        double[] values = Noisy(30_000, 1, Truths[name]);

        (double[] batched, double[] singly) = (Forecasts(values, batches: true), Forecasts(values, batches: false));

        Assert.InRange(batched.Zip(singly).Skip(Settled).Average(pair => pair.First != pair.Second ? 1 : 0), .9, 1);
        Assert.InRange(Loss(batched) / Loss(singly), .995, 1.005);

        double Loss(double[] forecasts) => values.Zip(forecasts).Skip(Settled).Sum(pair => Math.Pow(pair.First - pair.Second, 2));
    }

    [Fact]
    public void A_series_that_wanders_or_rings_is_learned_a_reading_at_a_time()
    {
        (double walk, double ring) = (0, 0);
        double[] noise = Noisy(10_000, 1, _ => 0);

        Assert.All(
            [[.. noise.Select(step => walk += step)], noise.Select(step => ring = step - (.4 * ring)).ToArray()],
            values => Assert.Equal(Forecasts(values, batches: false), Forecasts(values, batches: true)));
    }

    [Fact]
    public void A_step_is_followed_within_a_few_readings_wherever_in_a_batch_it_comes()
    {
        for (int at = Settled + 100; at < Settled + 100 + Batch.Size; at++)
        {
            double[] forecasts = Forecasts(Noisy(at + 10, 1, t => t < at ? 0 : 6), batches: true);

            Assert.InRange(forecasts[at + 5], 4.5, 7.5);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_snapshot_from_any_point_of_a_batch_or_a_bin_continues_bit_for_bit(bool uneven)
    {
        double[] hours = uneven ? AtRandom(minutes: 5, Settled + 300) : Make(Settled + 300, t => t / 12.0);
        double[] values = Noisy(hours.Length, 1, t => t % 97 == 0 ? double.NaN : Wave(hours[t]));
        (AligatorEstimator unbroken, AligatorEstimator restored) = (new(), null);

        for (int t = 0; t < hours.Length; t++)
        {
            restored = t >= Settled ? AligatorEstimator.FromSnapshot((restored ?? unbroken).ToSnapshot()) : null;
            AligatorStep step = unbroken.Update(values[t], Monday.AddHours(hours[t]));
            if (restored is not null)
            {
                Assert.Equal(unbroken.Predict(), After(restored, t, step).Predict());
                Assert.Equal(unbroken.Predict(100), restored.Predict(100));
            }
        }

        AligatorEstimator After(AligatorEstimator estimator, int t, AligatorStep expected)
        {
            Assert.Equal(expected, estimator.Update(values[t], Monday.AddHours(hours[t])));
            return estimator;
        }
    }

    // A follower that looks ahead has experts that need every reading, so it never batches.
    private static double[] Forecasts(double[] values, bool batches)
    {
        var follower = new Follower<Lanes128>(looksAhead: !batches, new Clock(new AligatorOptions()));
        follower.Start(values[0]);
        return Make(values.Length, t =>
        {
            follower.Look(out Views next, out _);
            follower.Learn(values[t]);
            return next.Simple;
        });
    }
}
