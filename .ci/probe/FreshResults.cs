using Aligator.Core;

namespace Probe;

/// <summary>Runs new estimators over an eventful series, with times that are even, uneven and absent.</summary>
internal static class FreshResults
{
    // Over three weeks of quarter hours, across a change of the clocks in Berlin.
    private const int Readings = 2400;

    private static readonly DateTimeOffset Start = new(2025, 3, 12, 0, 0, 0, TimeSpan.Zero);

    private static readonly Dictionary<string, AligatorOptions> Cases = new()
    {
        ["default"] = new(),
        ["everything"] = new() { Horizon = 12, Zone = "Europe/Berlin", Alarms = Sensitivity.High, Minimum = 0, MissingCodes = [-999] },
        ["counter"] = new() { Kind = ReadingKind.Counter },
        ["angle"] = new() { Kind = ReadingKind.Angle },
        ["held"] = new() { Kind = ReadingKind.Held },
        ["hedged"] = new() { Method = AligatorMethod.Hedged, Degree = 2 },
    };

    /// <summary>Integers and one division, so that the readings themselves are the same bits everywhere. Nights rest at zero.</summary>
    public static double[] Values { get; } = Enumerable.Range(0, Readings).Select(t => (t % 211) switch
    {
        0 => double.NaN,
        100 => t % 2 == 0 ? -999 : 5000,
        _ => t % 96 < 12 ? 0 : ((Math.Abs((t % 96) - 48) * (t / 96 % 7 < 5 ? 30 : 10)) + (t * t * 31 % 101) + (t / 900 * 700)) / 10.0,
    }).ToArray();

    public static DateTimeOffset UnevenTime(int t) => Start.AddSeconds((900 * t) + (t * t % 601) + (t / 500 * 20_000));

    public static void Print()
    {
        foreach ((string name, AligatorOptions options) in Cases)
        {
            Run($"{name}, no times", options, (estimator, t) => estimator.Update(Values[t]));
            Run($"{name}, even", options, (estimator, t) => estimator.Update(Values[t], Start.AddSeconds(900 * t)));
            Run($"{name}, uneven", options, (estimator, t) => estimator.Update(Values[t], UnevenTime(t)));
        }

        // Plain noise, which is learned in batches.
        Run("calm, no times", new(), (estimator, t) => estimator.Update(Noise(t)));
        Run("calm, uneven", new(), (estimator, t) => estimator.Update(Noise(t), UnevenTime(t)));
        Check.Print("denoised", AligatorDenoiser.Denoise(Values));
    }

    private static double Noise(int t)
    {
        ulong bits = (ulong)t * 0x9E3779B97F4A7C15;
        return ((bits ^ (bits >> 31)) * 0xBF58476D1CE4E5B9 >> 54) / 10.0;
    }

    private static void Run(string name, AligatorOptions options, Func<AligatorEstimator, int, AligatorStep> update)
    {
        var estimator = new AligatorEstimator(options);
        List<object?> results = [];
        for (int t = 0; t < Readings; t++)
        {
            AligatorStep step = update(estimator, t);
            if (t % 50 == 0 || step.Alarm is not null)
            {
                results.AddRange([step, estimator.Predict(200), estimator.Predict(TimeSpan.FromDays(9)), estimator.Rate, estimator.Reaches(400)]);
            }
        }

        Check.Print(name, results);
        Check.Print($"{name}, saved", estimator.ToSnapshot());
    }
}
