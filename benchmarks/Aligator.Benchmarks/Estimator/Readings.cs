using System.Reactive;
using Aligator.Baselines;

namespace Aligator.Benchmarks.Estimator;

/// <summary>The series that the estimator is timed on.</summary>
internal static class Readings
{
    /// <summary>A whole number of seasons, and about two watches and rests of the period search, so its cost is in every figure.</summary>
    public const int Length = 24 * 6144;

    public static double[] Noise(int length = Length) => Make(length, amplitude: 0, period: 24);

    public static double[] Seasonal(int length = Length, int period = 24) => Make(length, amplitude: 5, period);

    /// <summary>The same season on a level that wanders as fast as the noise, so that no readings can be learned in batches.</summary>
    public static double[] Wandering()
    {
        (var steps, double level) = (new GaussianNoise(3), 0);
        double[] walk = [.. Enumerable.Range(0, Length).Select(_ => level += steps.Next())];

        // It ends where it began, so that one run follows on from another.
        return [.. Seasonal().Select((value, t) => value + walk[t] - (level * t / Length))];
    }

    /// <summary>A day and a working week in noise, read every five minutes, or after gaps of one to nine.</summary>
    public static Timestamped<double>[] Timed(bool uneven, int length = Length)
    {
        (var noise, double days) = (new GaussianNoise(2), 0);
        return [.. Enumerable.Range(0, length).Select(t =>
        {
            days = uneven ? days + ((1 + (8 * noise.Uniform())) / 1440) : t / 288.0;
            double value = 20 + (5 * Math.Sin(Math.Tau * days)) + (days % 7 < 5 ? 3 : 0) + noise.Next();
            return new Timestamped<double>(value, DateTimeOffset.UnixEpoch.AddSeconds(Math.Round(86_400 * days)));
        })];
    }

    private static double[] Make(int length, double amplitude, int period)
    {
        var noise = new GaussianNoise(1);
        return [.. Enumerable.Range(0, length).Select(t => 20 + (amplitude * Math.Sin(2 * Math.PI * t / period)) + noise.Next())];
    }
}
