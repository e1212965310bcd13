using System.Text;
using static System.FormattableString;
using static Aligator.Core.Tests.Series;
using static Aligator.Core.Tests.Timed;

namespace Aligator.Core.Tests.Snapshots;

/// <summary>The kinds of state that release 1.1.0 saves, and the readings that their golden files were made from.</summary>
internal static class Version2Cases
{
    private const int Recorded = 200;

    public static IReadOnlyDictionary<string, Case> All { get; } = new Dictionary<string, Case>
    {
        ["week-and-alarms"] = new(new() { Alarms = Sensitivity.Normal }, Seen: 2100, t => 15 * t, Office),
        ["uneven-with-zone"] = new(new() { Zone = "UTC" }, Seen: 1500, t => (20 * t) + (t * t % 19), Wave),
        ["first-day"] = new(new(), Seen: 150, t => 5 * t, Wave),
        ["long-rested"] = new(new(), Seen: 20_000, t => t, hours => Math.Round(hours * 60) % 100 / 10),
        ["in-a-batch"] = new(new(), Seen: 3003, t => (5 * t) + (t * t % 4), _ => 20),
        ["horizon"] = new(new() { Horizon = 6, Seasonality = Seasonality.Of(24), Every = TimeSpan.FromHours(1) }, Seen: 300, t => 60 * t, Wave),
        ["given-season-begun"] = new(new() { Seasonality = Seasonality.Of(48) }, Seen: 40, t => 30 * t, Wave),
        ["floor"] = new(new() { Maximum = 100, MissingCodes = [-999] }, Seen: 500, t => 30 * t, hours => 10 * Wave(hours), value => Math.Max(value, 0)),
        ["meter"] = new(new() { Kind = ReadingKind.Counter }, Seen: 500, t => 60 * t, hours => (10 * hours) + (3 * Wave(hours))),
        ["found-meter"] = new(new(), Seen: 500, t => 60 * t, hours => (10 * hours) + (6 * Wave(hours))),
        ["angle"] = new(new() { Kind = ReadingKind.Angle }, Seen: 300, t => 60 * t, Wave, value => (value + 360) % 360),
        ["held"] = new(new() { Kind = ReadingKind.Held }, Seen: 300, t => (45 * t) + (t * t % 40), Office),
        ["paper"] = new(new() { Method = AligatorMethod.Hedged, Degree = 1 }, Seen: 300, t => 60 * t, Wave),
    };

    public static ReleasedState Read(string name)
    {
        string stem = $"tests/Aligator.Core.Tests/Snapshots/Golden/{name}-v2";
        Golden.Read($"{stem}.bin", () => All[name].Learn(out _).ToSnapshot());
        Golden.Read($"{stem}.next.csv", All[name].Record);
        return ReleasedState.Read("Snapshots", name, version: 2);
    }

    /// <param name="Options">The options.</param>
    /// <param name="Seen">How many readings come before the snapshot.</param>
    /// <param name="Minute">A reading's time.</param>
    /// <param name="Truth">Its value without noise, by the hour.</param>
    /// <param name="Sensor">What the sensor makes of a noisy value.</param>
    internal sealed record Case(AligatorOptions Options, int Seen, Func<int, long> Minute, Func<double, double> Truth, Func<double, double> Sensor = null)
    {
        public AligatorEstimator Learn(out Answer[] next)
        {
            Answer[] readings = [.. Noisy(Seen + Recorded, .3, t => Truth(Minute(t) / 60.0))
                .Select((value, t) => new Answer(Minute(t), Math.Round(Sensor?.Invoke(value) ?? value, 3), null, null, null, null, null, default))];
            var estimator = new AligatorEstimator(Options);
            new ReleasedState([], 0, null, readings[..Seen]).Replay(estimator, withTimes: true);
            next = readings[Seen..];
            return estimator;
        }

        public byte[] Record()
        {
            AligatorEstimator estimator = Learn(out Answer[] next);
            string head = Invariant($"# count={estimator.Count} period={estimator.Period}\nminute,value,forecast,lower,upper,estimate,ahead,status\n");
            return Encoding.UTF8.GetBytes(head + string.Concat(new ReleasedState([], 0, null, next).Replay(estimator, withTimes: true).Select(answer =>
                Invariant($"{answer.Minute},{answer.Value},{answer.Forecast:0.###},{answer.Lower:0.###},{answer.Upper:0.###},{answer.Estimate:0.###},{answer.Ahead:0.###},{answer.Status}\n"))));
        }
    }
}
