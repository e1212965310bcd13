using System.Runtime.CompilerServices;
using Aligator.Core.Parts;
using Aligator.Core.Snapshots;
using Aligator.Core.Time;

namespace Aligator.Core.Adaptive;

/// <summary>
/// Weighs the branches by their record, mixes their views, and lets those with no weight rest.
/// The first branch is always active, and the others are mixed as differences from it, so that equal forecasts give exactly that forecast.
/// </summary>
/// <param name="branches">The branches.</param>
/// <param name="mayRest">Whether any may rest.</param>
internal struct Panel(Branch[] branches, bool mayRest)
{
    private const int Offers = 2;
    private const int MostBranches = 8;

    // The hedge remembers a thousand readings: enough to tell small differences, and to follow a season that comes or goes within days.
    private const double Fade = 1e-3;

    // The simplest forecast is preferred until another has shown that it is better.
    private static readonly double[][] Priors =
        [.. Enumerable.Range(0, MostBranches + 1).Select(count => Enumerable.Range(0, Offers * count).Select(i => i == 0 ? 3.0 : 1).ToArray())];

    private readonly Hedge _hedge = new(Priors[branches.Length], Fade, overlap: 1);
    private readonly short _stands = (short)Array.FindIndex(branches, branch => branch.HasStanding); // which branch has a standing, or -1
    private Standing? _standing; // once its branch is active
    private Roster _roster = new();
    private int _inPlay; // how many branches there are up to the last active one

    public readonly Branch[] Branches => branches;

    /// <summary>Scores the branches' forecasts of a reading, before they learn it.</summary>
    /// <param name="value">The reading.</param>
    /// <param name="square">The squared error of their mixture.</param>
    /// <param name="variance">What that usually is.</param>
    /// <param name="seen">How many readings came before.</param>
    /// <param name="clock">The clock.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Score(double value, double square, double variance, long seen, Clock clock)
    {
        if (_standing is not null)
        {
            Stand(_standing, value, variance, seen, clock);
        }

        if (!_hedge.TryCount(square, variance))
        {
            ScoreAndReweigh(value, square, variance);
            return;
        }

        for (int b = 0; b < _inPlay; b++)
        {
            Views errors = NextOf(b) - value;
            _hedge.Add(Offers * b, errors * errors);
        }
    }

    /// <summary>The mixed forecast of the coming reading, and the mixed level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly (double Next, double Level) Mix()
    {
        Branch first = branches[0];
        (double next, double level) = (first.Next.Simple, first.Level.Simple);
        (Views pull, Views levelPull) = (first.Weights * (first.Next - next), first.Weights * (first.Level - level));
        for (int b = 1; b < _inPlay; b++)
        {
            if (branches[b] is { IsActive: true } branch)
            {
                pull += branch.Weights * (branch.Next - next);
                levelPull += branch.Weights * (branch.Level - level);
            }
        }

        return (next + pull.Sum, level + levelPull.Sum);
    }

    /// <summary>Counts a reading, and now and then decides who rests.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Review(double variance)
    {
        if (mayRest && _roster.IsDue(variance))
        {
            _roster.Review(branches, _hedge, Offers, variance);
        }
    }

    /// <inheritdoc cref="Roster.Wake"/>
    public void Wake()
    {
        if (mayRest)
        {
            _roster.Wake(branches, _hedge, Offers);
        }
    }

    /// <summary>Drops the record of a branch that has started, stopped or started over.</summary>
    public void Restart(int branch)
    {
        Wake();

        // Idle branches before it come into play with it.
        for (int b = Math.Min(_inPlay, branch); b <= branch; b++)
        {
            _hedge.Restart(Offers * b, Offers);
        }

        _standing = branch == _stands ? (branches[branch].IsActive ? new Standing() : null) : _standing;
        Reweigh();
    }

    /// <summary>Gives each branch its weights.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Reweigh()
    {
        for (int b = 0; b < branches.Length; b++)
        {
            _inPlay = branches[b].IsActive ? b + 1 : _inPlay;
            _hedge.SetIdle(Offers * b, Offers, !branches[b].IsActive);
            branches[b].Weights = branches[b].IsActive ? new Views(_hedge.Weights[Offers * b], _hedge.Weights[(Offers * b) + 1]) : default;
        }
    }

    /// <summary>Saves or restores its sections. Call it after the branches' own.</summary>
    public void Exchange(Archive archive)
    {
        _roster.Exchange(archive);
        if (archive.Begin("HEDG"u8, version: 2))
        {
            _hedge.Exchange(archive, archive.Version == 1 ? 4 : new Fields(archive).Integer(Offers * branches.Length, 1, Offers * MostBranches));
            archive.End();
        }

        if (_stands >= 0 && branches[_stands].IsActive && (archive.IsRestoring || _standing is not null) && archive.Begin("STND"u8, version: 1))
        {
            (_standing ??= new Standing()).Exchange(archive);
            Favour(new Fields(archive).Number(Math.Max(_hedge.Favour.Factor, 1), 1, 1e9));
            archive.End();
        }

        if (archive.IsRestoring)
        {
            // They may have been resting under other options.
            if (!mayRest && Array.Exists(branches, branch => branch.IsResting))
            {
                _roster.Wake(branches, _hedge, Offers);
            }

            Reweigh();
        }
    }

    // An idle branch between active ones stands in with the first one's forecasts.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Views NextOf(int branch) => (branches[branch].IsActive ? branches[branch] : branches[0]).Next;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ScoreAndReweigh(double value, double square, double variance)
    {
        Unsafe.SkipInit(out Forecasts forecasts);
        for (int b = 0; b < _inPlay; b++)
        {
            (forecasts[Offers * b], forecasts[(Offers * b) + 1]) = (NextOf(b).Simple, NextOf(b).Refined);
        }

        _hedge.Score(forecasts[..(Offers * _inPlay)], value, square, variance);
        Reweigh();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly void Stand(Standing standing, double value, double variance, long seen, Clock clock)
    {
        Branch branch = branches[_stands];
        standing.Score(value - branches[0].Next.Simple, value - branch.Next.Simple, variance);
        if (seen % Standing.Interval == 0)
        {
            // The hedge remembers a shorter cycle well enough by itself.
            double cycle = branch.LongestCycle * clock.GapsPerStep;
            Favour(standing.Favour(cycle) is var favour && cycle * Fade > 1 ? favour : 1);
        }
    }

    private readonly void Favour(double factor) => _hedge.Favour = (factor, ((1 << Offers) - 1) << (Offers * _stands));

    [InlineArray(Offers * MostBranches)]
    private struct Forecasts
    {
        private double _first;
    }
}
