using System.Diagnostics;
using Aligator.Core;

namespace Aligator.Benchmarks.Estimator;

/// <summary>The cases of <see cref="OperatorBenchmarks"/> in turns, so that a change in the machine's speed falls on all alike; and how time grows with the readings.</summary>
internal static class SpeedReport
{
    private const int WarmUp = 3;
    private const int Rounds = 15;

    public static void Run()
    {
        using var bench = new OperatorBenchmarks();
        (string Name, Action Run)[] cases =
        [
            ("`Buffer(32, 1).Select(Average)`", () => bench.BufferAverage()),
            ("`Scan` with an EWMA", () => bench.ScanEwma()),
            ("`Aligator()` on noise", () => bench.DefaultsOnNoise()),
            ("On a seasonal series", () => bench.DefaultsOnSeason()),
            ("On a seasonal series that wanders", () => bench.DefaultsOnWanderingSeason()),
            ("With `Seasonality.None`", () => bench.NoSeason()),
            ("With even times, a day and a week", () => bench.EvenTimes()),
            ("With uneven times, a day and a week", () => bench.UnevenTimes()),
            ("The same with alarms", () => bench.UnevenTimesWithAlarms()),
        ];
        double[][] rounds = [.. Enumerable.Range(0, WarmUp + Rounds).Select(_ => cases.Select(each => Seconds(each.Run)).ToArray()).ToArray()[WarmUp..]];
        Console.WriteLine("| Case | ns a reading | Times the moving average's speed | Range |\n|---|--:|--:|--:|");
        foreach ((int i, (string name, _)) in cases.Index())
        {
            (double[] times, double[] ratios) = ([.. rounds.Select(round => round[i]).Order()], [.. rounds.Select(round => round[0] / round[i]).Order()]);
            Console.WriteLine($"| {name} | {times[Rounds / 2] * 1e9 / Readings.Length:F0} | {ratios[Rounds / 2]:F2} | {ratios[0]:F2} to {ratios[^1]:F2} |");
        }

        Console.WriteLine("\n| Readings of a seasonal series | Seconds | Allocated in all |\n|--:|--:|--:|");
        Array.ForEach([1_000_000, 3_000_000, 10_000_000], Grow);
    }

    private static void Grow(int count)
    {
        double[] values = Readings.Seasonal();
        long before = GC.GetAllocatedBytesForCurrentThread();
        var estimator = new AligatorEstimator();
        double seconds = Seconds(() =>
        {
            for (int t = 0; t < count; t++)
            {
                estimator.Update(values[t % Readings.Length]);
            }
        });
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Console.WriteLine($"| {estimator.Count:N0} | {seconds:F2} | {allocated / 1e3:F1} KB |");
    }

    private static double Seconds(Action run)
    {
        long began = Stopwatch.GetTimestamp();
        run();
        return Stopwatch.GetElapsedTime(began).TotalSeconds;
    }
}
