using System.Runtime.CompilerServices;
using Aligator.Core.Parts;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Far;

/// <summary>The simple experts and everyone's record, for one rate of readings.</summary>
internal sealed class Contest(double level, double gapSeconds, bool timed, int shapes)
{
    /// <summary>How many experts come before the simple ones. The first is the one to beat.</summary>
    public const int Leads = 4;

    // The middle memory of the remainders: about a hundred readings, or two hours.
    private const double MemoryGaps = 96;
    private const double MemorySeconds = 7200;

    // In the usual errors of the furthest forecasts. Twice as far is beyond doubt.
    private const double OffCourse = 3;

    private double _gaps; // since the latest reading
    private double _drift;

    public double GapSeconds => gapSeconds;

    public bool IsTimed => timed;

    /// <summary>How far the lasting trend has gone.</summary>
    public double Drift => _drift;

    /// <summary>How many root mean square errors the interval reaches.</summary>
    public double Reach { get; } = Normal.Reach(level);

    public Remainders Remainders { get; } = new(Math.Max(MemoryGaps, timed ? MemorySeconds / gapSeconds : 0));

    public Ladder Ladder { get; } = new(timed ? gapSeconds : 0, Leads + (Remainders.PerShape * shapes));

    public int Experts => Leads + (Remainders.PerShape * Remainders.Shapes);

    /// <summary>
    /// How far the readings have left their course, and from 0 to 1 how sure that is. The record of the experts
    /// was made on that course, so it then says little: a freezer that has failed will not come back as it always did.
    /// </summary>
    public (double By, double Sureness) Departure()
    {
        (double by, double usual) = (Remainders.Departure(), Ladder.Error(double.PositiveInfinity, next: 0, out double measuredAt));
        return (by, measuredAt > Remainders.Lately && Math.Abs(by) > OffCourse * usual ? Math.Min((Math.Abs(by) / (OffCourse * usual)) - 1, 1) : 0);
    }

    public bool Suits(double seconds) => seconds < 16 * gapSeconds && gapSeconds < 16 * seconds;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Wait(double seconds, double slope)
    {
        double gaps = seconds == gapSeconds ? 1 : seconds / gapSeconds;
        (_gaps, _drift) = (_gaps + gaps, Numbers.Clamp(_drift + (slope * seconds), Forecaster.Furthest));
        Ladder.Wait(gaps);
    }

    public double TakeGaps()
    {
        (double gaps, _gaps) = (_gaps, 0);
        return gaps;
    }

    // A new shape starts with the record of having none.
    public void Widen() => Ladder.Widen(Experts, like: Leads);

    public void Exchange(Archive archive, int count)
    {
        archive.Number(ref _gaps, 0, 1e60);
        archive.Number(ref _drift, -1e110, 1e110);
        Remainders.Exchange(archive, count);
        Ladder.Exchange(archive);
    }
}
