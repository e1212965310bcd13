using Aligator.Baselines;
using CsCheck;

namespace Aligator.Core.Tests;

/// <summary>Inputs for the estimator's tests, and ways to run them.</summary>
internal static class Series
{
    public static readonly AligatorOptions NoSeason = new() { Seasonality = Seasonality.None };

    /// <summary>Each way that the default method can be set up.</summary>
    public static readonly Gen<AligatorOptions> AnyOptions = Gen.Select(
        Gen.OneOf(Seasonality.Auto, Seasonality.Auto, Seasonality.None, Seasonality.Of(2), Seasonality.Of(7), Seasonality.Of(50)),
        Gen.OneOf(1, 1, 3, 40),
        (seasonality, horizon) => new AligatorOptions { Seasonality = seasonality, Horizon = horizon });

    /// <summary>Sensor-like series: noise, a trend, a season, spikes, shifts and holes.</summary>
    public static readonly Gen<double[]> Lifelike = Gen.Select(Gen.Int[1, 1_000_000], Gen.Int[1, 700], (seed, length) => Eventful(length, seed));

    /// <summary>Runs of any doubles at all, among ordinary ones.</summary>
    public static readonly Gen<double[]> Hostile = Gen.Select(
            Gen.OneOf(
                Gen.Long.Select(BitConverter.Int64BitsToDouble),
                Gen.OneOf(0, -0.0, double.NaN, double.PositiveInfinity, double.NegativeInfinity, double.MaxValue, double.MinValue, double.Epsilon, 1e100, -1e100, 1e-120, 1e15),
                Gen.Double[-10, 10]).Array[1, 5],
            Gen.OneOf(1, 1, 2, 3, 20, 150),
            (pattern, repeats) => Enumerable.Repeat(pattern, repeats).SelectMany(values => values))
        .Array[1, 20].Select(runs => runs.SelectMany(run => run).ToArray());

    /// <summary>Plain noise, for long enough that its last readings are learned in batches. It has the same bits on every platform.</summary>
    public static double[] Calm(int length = 2200)
    {
        var random = new PCG(1, 7);
        return Make(length, _ => 20 + (((double)random.Next() + random.Next() + random.Next()) / uint.MaxValue));
    }

    /// <summary>Made with exact arithmetic only, so it has the same bits on every platform.</summary>
    public static double[] Eventful(int length, int seed)
    {
        var random = new PCG(1, (ulong)seed * 0x9E3779B97F4A7C15);
        double Uniform() => (random.Next() / (double)uint.MaxValue) - .5;
        double[] season = [.. Enumerable.Range(0, 2 + (seed % 23)).Select(_ => 6 * Uniform())];
        (double level, double slope) = (20, Uniform() / 20);
        return Make(length, t =>
        {
            level += slope + (random.Next(150) == 0 ? 60 * Uniform() : 0);
            return random.Next(100) switch
            {
                0 => double.NaN,
                1 => level + (400 * Uniform()),
                _ => level + season[t % season.Length] + Uniform() + Uniform(),
            };
        });
    }

    public static double[] Make(int length, Func<int, double> valueAt) => [.. Enumerable.Range(0, length).Select(valueAt)];

    public static double[] Noisy(int length, double sigma, Func<int, double> truthAt, int seed = 1)
    {
        var noise = new GaussianNoise(seed);
        return Make(length, t => truthAt(t) + (sigma * noise.Next()));
    }

    public static double[] Repeat(int times, params double[] pattern) => Make(times * pattern.Length, t => pattern[t % pattern.Length]);

    public static AligatorStep[] Feed(this AligatorEstimator estimator, params double[] values)
    {
        var steps = new AligatorStep[values.Length];
        estimator.Update(values, steps);
        return steps;
    }

    public static AligatorStep[] Run(double[] values, AligatorOptions options = null) => new AligatorEstimator(options).Feed(values);

    public static AligatorEstimator After(double[] values, AligatorOptions options = null)
    {
        var estimator = new AligatorEstimator(options);
        estimator.Feed(values);
        return estimator;
    }

    public static double[] Column(this AligatorStep[] steps, Func<AligatorStep, double?> member) => [.. steps.Select(step => member(step) ?? double.NaN)];

    public static double MeanSquaredError(this AligatorStep[] steps) => steps.Average(step => Math.Pow(step.Value - step.Forecast.Value, 2));

    public static double GeometricMean(this IEnumerable<double> ratios) => Math.Exp(ratios.Average(Math.Log));
}
