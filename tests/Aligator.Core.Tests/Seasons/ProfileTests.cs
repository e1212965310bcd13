using Aligator.Core.Seasons;
using static Aligator.Core.Tests.Series;

namespace Aligator.Core.Tests.Seasons;

public sealed class ProfileTests
{
    [Theory]
    [InlineData(5)]
    [InlineData(33)]
    [InlineData(200)]
    public void It_is_the_classical_decomposition_of_a_pattern_on_a_line(int period)
    {
        const double Slope = .25;
        double[] pattern = Make(period, t => t * 7 % 11);
        double[] values = Make(6 * period, t => pattern[t % period] + (Slope * t));
        Profile profile = Filled(period, values[..(3 * period)]);

        // Each reading's distance from the mean of the cycle that ends with it. That mean lags the line by half a period.
        void Check()
        {
            double[] found = Make(period, phase => profile.At(phase + 1));
            Assert.Equal(pattern.Select(value => value - pattern.Average()), found.Select(value => value - found.Average()), (a, b) => Math.Abs(a - b) < .05);
            Assert.Equal(Slope * (period - 1) / 2, found.Average(), tolerance: .02 * Slope * period);
        }

        Check();
        Array.ForEach(values[(3 * period)..], value => profile.Learn(value, value));
        Check();
    }

    [Fact]
    public void A_large_surprise_is_believed_only_when_it_keeps_coming()
    {
        const int Period = 48;
        double[] noise = Noisy(12 * Period, .1, _ => 0);
        Profile profile = Filled(Period, noise[..(3 * Period)]);

        double[] believed = [.. noise[(3 * Period)..].Chunk(Period).Select((cycle, index) =>
        {
            Array.ForEach([.. cycle.Index()], reading => profile.Learn(reading.Item + (index >= 3 && reading.Index == 7 ? 50 : 0), reading.Item));
            return profile.At(8);
        })];

        Assert.All(believed[..5], value => Assert.InRange(value, -1, 1));
        Assert.All(believed[5..], value => Assert.InRange(value, 49, 51));
    }

    [Theory]
    [InlineData(7)]
    [InlineData(45)]
    [InlineData(1000)]
    public void The_mean_of_a_cycle_is_exact_for_a_pattern_on_a_line(int period)
    {
        double[] pattern = Noisy(period, 2, _ => 0);
        double[] values = Make(4 * period, t => pattern[t % period] + (t / 3.0));
        var mean = new CycleMean(period);
        mean.Start(period);
        for (int t = 0; t < values.Length; t++)
        {
            double latest = mean.Add(values[t]);
            Assert.True(t < 2 * period || Math.Abs(latest - values[(t + 1 - period)..(t + 1)].Average()) < 1e-9, $"It is out at reading {t}.");
        }
    }

    private static Profile Filled(int period, double[] values)
    {
        var history = new ChangeHistory(limit: 1024);
        history.Start(values[0]);
        foreach (double value in values[1..])
        {
            history.Add(value);
            history.CommitIfFull();
        }

        var profile = new Profile(period);
        profile.Fill(period, history, values[^1]);
        return profile;
    }
}
