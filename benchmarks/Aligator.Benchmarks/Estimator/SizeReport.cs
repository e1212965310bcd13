using System.Reactive;
using Aligator.Core;

namespace Aligator.Benchmarks.Estimator;

/// <summary>An estimator's heap and snapshot over a long run: at their largest, while the period search watches, and at their median.</summary>
internal static class SizeReport
{
    private const int Length = Readings.Length;
    private const int Copies = 200;

    public static void Run()
    {
        Timestamped<double>[] uneven = Readings.Timed(uneven: true, Length);
        Timestamped<double>[] longCycle = [.. uneven.Select(reading => new Timestamped<double>(
            reading.Value + (200 * Math.Sin(Math.Tau * (reading.Timestamp - DateTimeOffset.UnixEpoch).TotalMinutes / 5 / 900)), reading.Timestamp))];
        Console.WriteLine("| Stream | Largest heap | Largest snapshot | Usual heap | Usual snapshot |\n|---|--:|--:|--:|--:|");
        Untimed("`Seasonality.None`", Readings.Noise(Length), new() { Seasonality = Seasonality.None });
        Untimed("The default, after 12 readings", Readings.Noise(12), new());
        Untimed("On noise", Readings.Noise(Length), new());
        Untimed("With a period of 24", Readings.Seasonal(Length), new());
        Untimed("With a period of 1,000", Readings.Seasonal(Length, period: 1000), new());
        Timed("With even times, a day and a week", Readings.Timed(uneven: false, Length), new());
        Timed("With uneven times, a day and a week", uneven, new());
        Timed("The same with alarms", uneven, new() { Alarms = Sensitivity.Normal });
        Timed("With uneven times, a day, a week and a period of 900", longCycle, new());
    }

    private static void Untimed(string name, double[] values, AligatorOptions options) =>
        Measure(name, values.Length, options, (estimator, t) => estimator.Update(values[t]));

    private static void Timed(string name, Timestamped<double>[] readings, AligatorOptions options) =>
        Measure(name, readings.Length, options, (estimator, t) => estimator.Update(readings[t].Value, readings[t].Timestamp));

    private static void Measure(string name, int length, AligatorOptions options, Action<AligatorEstimator, int> update)
    {
        (var estimator, List<byte[]> snapshots) = (new AligatorEstimator(options), []);
        for (int t = 0; t < length; t++)
        {
            update(estimator, t);
            if (t % 101 == 100 || t == length - 1)
            {
                snapshots.Add(estimator.ToSnapshot());
            }
        }

        snapshots.Sort((one, other) => one.Length.CompareTo(other.Length));
        Console.WriteLine($"| {name} | {Sizes(snapshots[^1], options)} | {Sizes(snapshots[snapshots.Count / 2], options)} |");
    }

    private static string Sizes(byte[] snapshot, AligatorOptions options)
    {
        // The first restore also makes what all estimators share.
        var copies = new AligatorEstimator[Copies];
        AligatorEstimator.FromSnapshot(snapshot, options);
        long before = GC.GetTotalMemory(forceFullCollection: true);
        for (int i = 0; i < Copies; i++)
        {
            copies[i] = AligatorEstimator.FromSnapshot(snapshot, options);
        }

        long heap = GC.GetTotalMemory(forceFullCollection: true) - before;
        GC.KeepAlive(copies);
        return $"{heap / 1e3 / copies.Length:F1} KB | {snapshot.Length / 1e3:F1} KB";
    }
}
