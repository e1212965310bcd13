using System.Runtime.CompilerServices;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Seasons;

/// <summary>A pattern that repeats every so many steps: its period, found or given, and its profile.</summary>
internal sealed class Cycle(Seasonality seasonality)
{
    private const int LeastHistory = 8;

    private readonly int _given = seasonality.Period ?? 0;
    private readonly PeriodSearch? _search = seasonality.Period is null ? new() : null;

    // With a given period, history is kept only until the profile has been made from it.
    private ChangeHistory? _firstCycle = seasonality.Period is { } period ? new(2 * Needed(period)) : null;
    private Profile? _blank; // memory for the next profile
    private double _latest;
    private bool _sharesStep; // whether the coming reading falls in the same step as the latest

    /// <summary>The profile; null while there is no period.</summary>
    public Profile? Profile { get; private set; }

    /// <summary>The seasonal part of the coming reading; 0 while there is no period.</summary>
    public double Coming
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Profile is null ? 0 : _sharesStep ? Profile.Latest : Profile.Next;
    }

    /// <summary>Whether the latest reading took up, changed or dropped the period.</summary>
    public bool HasChanged { get; private set; }

    /// <summary>The seasonal part some steps after the latest; 0 while there is no period.</summary>
    public double At(double steps) => Profile?.At(Numbers.Round(steps)) ?? 0;

    /// <summary>Writes the latest readings less their seasonal part, newest first. Call it once, whenever a period has just been taken up.</summary>
    public void Recall(Span<double> rests)
    {
        ChangeHistory history = _search?.History ?? _firstCycle!;
        double reading = _latest;
        for (int back = 0; back < rests.Length; back++)
        {
            rests[back] = reading - Profile!.At(-back);
            reading -= history.Unit * ChangeHistory.Grain * history.NewestFirst[back];
        }

        _firstCycle = null;
    }

    /// <summary>The period to report. One that is only being tried, on a short history, counts when it helps.</summary>
    public int? Period(bool helps) => _search is null ? _given : Profile is not null && (helps || _search.IsSure) ? Profile.Period : null;

    public void Start(double first)
    {
        _latest = first;
        (_search?.History ?? _firstCycle!).Start(first);
    }

    /// <summary>Learns a reading.</summary>
    /// <param name="value">The reading.</param>
    /// <param name="cleaned">The reading, or its forecast if it is being held as a spike.</param>
    /// <param name="variance">The forecasts' usual squared error.</param>
    /// <param name="share">The weight that the season has in them.</param>
    /// <returns>Whether the period was taken up, changed or dropped.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Learn(double value, double cleaned, double variance, double share)
    {
        if (_sharesStep)
        {
            return HasChanged = _sharesStep = false;
        }

        Profile?.Learn(value, cleaned);
        _latest = cleaned;
        _search?.Add(value, variance, share);
        if (_firstCycle is not null)
        {
            _firstCycle.Add(value);
            _firstCycle.CommitIfFull();
        }

        int period = _search?.Period ?? _given;
        return HasChanged = period != (Profile?.Period ?? 0) && TakeUp(period);
    }

    /// <summary>Says where the coming reading lies.</summary>
    /// <param name="steps">How many whole steps after the latest: 0 for the same step, and less if the clock was set back.</param>
    /// <param name="level">Where the series less its season stood meanwhile.</param>
    public void MoveTo(long steps, double level)
    {
        _sharesStep = steps == 0;
        if (steps > 1)
        {
            Skip(steps - 1, level);
        }
        else if (steps < 0)
        {
            Profile?.Turn(steps - 1);
        }
    }

    /// <summary>Lets the coming reading go by unseen.</summary>
    /// <inheritdoc cref="MoveTo"/>
    public void Miss(double level)
    {
        if (!_sharesStep)
        {
            Skip(1, level);
        }

        (_sharesStep, HasChanged) = (false, false);
    }

    public void Exchange(Archive archive)
    {
        if (!archive.Begin("CYCL"u8, version: 1))
        {
            return;
        }

        int period = Profile?.Period ?? 0;
        archive.Integer(ref period, 0, Seasonality.MaxPeriod);
        archive.Require(period != 1, "a period is out of range");
        archive.Number(ref _latest, -1e124, 1e124);
        if (archive.IsRestoring)
        {
            (_search?.History ?? _firstCycle!).Start(Numbers.Clamp(_latest, Forecaster.Largest));
        }

        // Under other options, a profile still applies if its period is the one now given, or one that the search could find.
        bool applies = period > 0 && (_search is null ? period == _given : period <= PeriodEvidence.LongestPeriod);
        if (applies && archive.Begin("PROF"u8, version: 2))
        {
            (Profile ??= new(period)).Exchange(archive);
            _firstCycle = null;
            archive.End();
        }

        if (_firstCycle is not null && archive.Stored.Seasonality == seasonality && archive.Begin("FRST"u8, version: 2))
        {
            _firstCycle.Exchange(archive);
            archive.End();
        }

        if (archive.IsRestoring && Profile is not null)
        {
            _search?.Suppose(period);
        }

        _search?.Exchange(archive);
        archive.End();
    }

    // A cycle, and enough of the next to tell a trend from the pattern.
    private static int Needed(int period) => Math.Max(period + (period / 4) + 2, LeastHistory);

    private void Skip(long steps, double level)
    {
        Profile?.Skip(steps, level);
        _search?.Skip(steps);
        if (steps > _given)
        {
            _firstCycle?.Start(Numbers.Clamp(_latest, Forecaster.Largest));
            return;
        }

        for (int i = 0; i < steps && _firstCycle is not null; i++)
        {
            _firstCycle.AddGap();
            _firstCycle.CommitIfFull();
        }
    }

    private bool TakeUp(int period)
    {
        if (period == 0)
        {
            (Profile, _blank) = (null, null);
            _search!.NoteNewProfile();
            return true;
        }

        if ((_search?.History ?? _firstCycle) is not { } history || history.Length < (_search is null ? Needed(period) : period))
        {
            return false;
        }

        // Getting fresh memory costs as much as filling it, so the reading that chose the period pays for the one and the next for the other.
        _blank = Profile?.Fits(period) is true ? Profile : _blank?.Fits(period) is true ? _blank : new(period);
        if (_search is { HasJustWorked: true })
        {
            return false;
        }

        (Profile, _blank) = (_blank, null);
        Profile.Fill(period, history, _latest);
        _search?.NoteNewProfile();
        return true;
    }
}
