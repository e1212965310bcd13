using System.Runtime.CompilerServices;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Seasons;

/// <summary>
/// Keeps the autocovariance up to date a block at a time, and now and then reads a period from it. After watching for a dozen
/// of the longest periods it rests. It starts on fresh evidence when its turn comes again, when the errors grow,
/// or when a period that was helping stops.
/// </summary>
internal sealed class PeriodSearch
{
    // In readings. The search costs a third as much as the rest of the estimator, and this keeps it to a sixth of the time.
    private const int Watch = 12 * PeriodEvidence.LongestPeriod;
    private const int Rest = 5 * Watch;

    // It looks first after this many changes, then whenever they have grown by a sixteenth, and at least this often.
    private const int FirstLook = 12;
    private const int LongestWait = 512;

    // Up to this many changes, blocks are short.
    private const int ShortBlocks = 128;

    // How many looks running a period must lose to be dropped, or changed for one nearby.
    private const int LooksToChange = 3;

    // It wakes when the squared error has grown this many times, or when a season that had nearly all the weight has little.
    private const double Alarm = 2;
    private const double Helping = .99;
    private const double Failing = .1;

    // What a snapshot may hold, whatever the numbers above become.
    private const int LongestStored = 1 << 20;

    private SearchMemory? _memory = SearchMemory.Take();
    private int _nextLook = FirstLook;
    private int _period;
    private int _lostLooks;
    private int _restLeft;
    private double _calmVariance;
    private bool _isExperienced;
    private bool _isStrong;
    private bool _hasHelped;

    /// <summary>The changes since the search last woke; null while it rests.</summary>
    public ChangeHistory? History => _memory?.History;

    /// <summary>The period, or 0.</summary>
    public int Period => _period;

    /// <summary>Whether the period rests on strong evidence, and is not only being tried.</summary>
    public bool IsSure => _isStrong || IsSettled;

    /// <summary>Whether the latest reading ended a long block, and so has done its share of the work.</summary>
    public bool HasJustWorked => History is { Pending: 0, Count: > ShortBlocks };

    private bool IsSettled => _isExperienced || _memory?.Sums.Count >= PeriodEvidence.Settled;

    /// <summary>Takes a reading.</summary>
    /// <param name="value">The reading.</param>
    /// <param name="variance">The forecasts' usual squared error.</param>
    /// <param name="share">The weight that the season has in them.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value, double variance, double share)
    {
        _hasHelped |= share > Helping && IsSettled;
        if (_hasHelped && share < Failing)
        {
            Wake(value, routine: false);
        }
        else if (_memory is not { } memory)
        {
            if (--_restLeft == 0 || variance > Alarm * _calmVariance)
            {
                Wake(value, routine: _restLeft == 0);
            }
        }
        else
        {
            memory.History.Add(value);
            _calmVariance = variance;
            Advance(memory);
        }
    }

    /// <summary>Starts from a period that is known to have worked, and judges it only on a whole watch.</summary>
    public void Suppose(int period) => (_period, _isExperienced, _nextLook) = (period, true, Watch - (LooksToChange * LongestWait));

    /// <summary>Says that the period has a new profile, which has yet to earn its weight.</summary>
    public void NoteNewProfile() => _hasHelped = false;

    /// <summary>Lets steps pass with no reading.</summary>
    public void Skip(long steps)
    {
        if (steps > Autocovariance.Lags)
        {
            History?.Clear();
            return;
        }

        for (int i = 0; i < steps && _memory is { } memory; i++)
        {
            memory.History.AddGap();
            Advance(memory);
        }
    }

    public void Exchange(Archive archive)
    {
        if (!archive.Begin("SRCH"u8, version: 2))
        {
            return;
        }

        archive.Integer(ref _period, 0, PeriodEvidence.LongestPeriod);
        archive.Require(_period != 1, "a period is out of range");
        archive.Integer(ref _restLeft, 0, LongestStored);
        archive.Number(ref _calmVariance, min: 0);
        archive.Flag(ref _isExperienced);
        archive.Flag(ref _isStrong);
        archive.Flag(ref _hasHelped);
        if (_restLeft == 0)
        {
            archive.Integer(ref _nextLook, 0, LongestStored);
            archive.Integer(ref _lostLooks, 0, LongestStored);
            _memory!.History.Exchange(archive);
            _memory.Sums.Exchange(archive);
        }
        else
        {
            _memory = null;
        }

        archive.End();
    }

    // Blocks are short at first, when each reading matters.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Advance(SearchMemory memory)
    {
        if (memory.History.Pending >= (memory.History.Count <= ShortBlocks ? 2 : ChangeHistory.Block))
        {
            EndBlock(memory);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void EndBlock(SearchMemory memory)
    {
        ChangeHistory history = memory.History;
        history.Remeasure();
        memory.Sums.Add(history.NewestFirst, history.Pending);
        history.Commit();

        // The rest begins a block after the last look, so that a profile for its choice is made from a live history.
        if (history.Count >= _nextLook && history.Count > Watch)
        {
            (_memory, _restLeft, _isExperienced) = (null, Rest, true);
            memory.GiveUp();
        }
        else if (history.Count >= _nextLook)
        {
            Look(memory.Sums, history.Count);
        }
    }

    // A new period costs what the old one had learned, so the old one has to lose several times running.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Look(Autocovariance sums, long count)
    {
        var evidence = new PeriodEvidence(new LagTable(sums, stackalloc double[Autocovariance.Lags]));
        int chosen = evidence.Choose(_period);
        bool early = _isExperienced && count < Watch - (LooksToChange * LongestWait);
        _lostLooks = chosen == _period || (chosen == 0 && early) ? 0 : _lostLooks + 1;
        bool nearby = Math.Abs(chosen - _period) <= _period / 8;
        if (_period == 0 || _lostLooks >= (nearby || chosen == 0 ? LooksToChange : IsSettled ? 2 : 1))
        {
            (_period, _lostLooks, _isStrong) = (chosen, 0, false);
        }

        _isStrong |= !IsSettled && evidence.IsStrong(_period);
        _nextLook = (int)Math.Min(count + Math.Min(count / 16, LongestWait), Watch);
    }

    // A period that still works is judged only on a whole watch, since less evidence would favour a shorter one.
    private void Wake(double value, bool routine)
    {
        _nextLook = routine && _period != 0 ? Watch - (LooksToChange * LongestWait) : Math.Max(2 * PeriodEvidence.Settled, 3 * _period);
        (_restLeft, _lostLooks, _isExperienced, _hasHelped) = (0, 0, true, false);
        (_memory ??= SearchMemory.Take()).Start(value);
    }
}
