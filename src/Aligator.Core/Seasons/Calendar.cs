using System.Runtime.CompilerServices;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Seasons;

/// <summary>
/// What a series does at each time of the day and of the week. Readings are gathered in bins of a quarter of an hour or more,
/// so its memory does not grow with their rate, and the profiles change only when a bin closes. Times are local ticks.
/// </summary>
internal sealed class Calendar
{
    /// <summary>Readings further apart than this have no day or week to find.</summary>
    public const long LongestGap = 36 * TimeSpan.TicksPerHour;

    // Every time is moved on by this much, so that none near the beginning of the calendar is negative.
    private const long Lead = 7 * TimeSpan.TicksPerDay;

    private CalendarBins _bins;
    private int _perDay;
    private long _width;
    private double _perWidth;
    private long _edge; // where a bin begins, less whole bins
    private long _open;
    private Terms _expected; // for the coming reading; 0 during the first day
    private Terms _sums; // of the open bin's errors
    private double _count;
    private Terms _before; // the latest closed bin as it was, so that a profile does not change under the readings that follow it
    private Stretch _stretch;
    private long _from; // the bin that the stretch begins in, or -1

    /// <param name="time">A reading's time.</param>
    /// <param name="gap">The gap between readings.</param>
    public Calendar(long time, long gap)
    {
        _bins = new CalendarBins(LayOut(time, gap));
        _open = BinOf(time);
    }

    /// <summary>Whether it has seen a whole day, and so has profiles.</summary>
    public bool IsReady => _bins.HasDay;

    public bool HasWeek => _bins.HasWeek;

    private static ReadOnlySpan<byte> BinsPerDay => [1, 2, 3, 4, 6, 8, 12, 24, 48, 96];

    /// <summary>The profiles at a time to come. It changes nothing.</summary>
    /// <param name="time">The time.</param>
    /// <param name="trend">The change in a day that goes on. A profile holds it for one cycle ahead, and it is added for the others.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public Terms At(long time, double trend)
    {
        (long from, double share) = Between(time);
        if (from == _from && trend == 0)
        {
            return _stretch.At(share);
        }

        Stretch stretch = _stretch;
        if (from != _from)
        {
            Lay(ref stretch, from);
        }

        long ahead = from - _open;
        return trend == 0 || ahead + 1 < _perDay ? stretch.At(share) : stretch.At(share) + (trend * Terms.Of(Whole(1), Whole(HasWeek ? 7 : 1)));

        // The days in the whole cycles that lie between.
        double Whole(int days) => days * ((ahead / (days * _perDay)) + ((ahead + 1) % (days * _perDay) == 0 ? share : 0));
    }

    /// <summary>The profiles for the coming reading, which keeps what the readings after it can use again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Terms MoveTo(long time)
    {
        (long from, double share) = Between(time);
        if (from != _from)
        {
            Lay(ref _stretch, _from = from);
        }

        return _expected = _stretch.At(share);
    }

    /// <summary>Learns a reading. Once the calendar is ready, call <see cref="MoveTo"/> for its time first.</summary>
    /// <returns>Whether a bin was closed.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Learn(long time, double value)
    {
        bool closes = (ulong)(time + Lead - _edge - (_open * _width)) >= (ulong)_width;
        if (closes)
        {
            Close(time, value);
        }

        _sums += value - _expected;
        _count++;
        return closes;
    }

    /// <inheritdoc cref="CalendarBins.Usual"/>
    public double Usual(double value) => _bins.Usual(value);

    /// <summary>Corrects the latest reading by an amount.</summary>
    public void Amend(double change) => _sums += _count > 0 ? change : 0;

    /// <summary>Narrows the bins if readings now come much more often than they did.</summary>
    public void Review(long time, long gap)
    {
        if (IsReady && BinsFor(gap) >= 2 * _perDay)
        {
            Refine(time, gap, _width, _edge);
        }
    }

    public void Exchange(Archive archive)
    {
        archive.Integer(ref _perDay, 1, 24 * 60);
        archive.Require(TimeSpan.TicksPerDay % _perDay == 0, "the calendar's bins do not make a day");
        Measure();
        archive.Integer(ref _edge, -_width, _width);
        archive.Integer(ref _open, 0, long.MaxValue / 2 / _width);
        archive.Number(ref _count, 0, 1e18);
        Terms.Exchange(archive, ref _sums, Terms.Profiles, 1e140);
        Terms.Exchange(archive, ref _before, Terms.Profiles, 1e140);
        archive.Integer(ref _from, -1, long.MaxValue / 2 / _width);
        _stretch.Exchange(archive);
        if (archive.IsRestoring)
        {
            _bins = new CalendarBins(_perDay);
        }

        _bins.Exchange(archive, _open);
    }

    // As wide as the gap, so that most bins get a reading, but no narrower than a quarter of an hour.
    private static int BinsFor(long gap)
    {
        foreach (byte perDay in BinsPerDay)
        {
            if (TimeSpan.TicksPerDay / perDay <= gap + (gap / 8))
            {
                return perDay;
            }
        }

        return BinsPerDay[^1];
    }

    // Edges lie halfway between readings and as near as that allows to the clock's quarters and hours, where schedules switch.
    private int LayOut(long time, long gap)
    {
        _perDay = BinsFor(gap);
        Measure();
        long stride = Math.Min(gap + (gap / 8) >= _width ? _width : gap, _width);
        long sinceEdge = (time + Lead) % _width;
        (_edge, _from) = (stride == _width || _width % stride == 0 ? (sinceEdge % stride) - (stride / 2) : -stride / 2, -1);
        return _perDay;
    }

    private void Refine(long time, long gap, long oldWidth, long oldEdge)
    {
        _bins = _bins.Refined(LayOut(time, gap), bin => ((bin * _width) + (_width / 2) + _edge - oldEdge) / oldWidth);
        _open = BinOf(time);
        _before = _bins.Read(_bins.PlaceOf(_open - 1));
    }

    private void Measure() => (_width, _perWidth) = (TimeSpan.TicksPerDay / _perDay, (double)_perDay / TimeSpan.TicksPerDay);

    private long BinOf(long time) => (time + Lead - _edge) / _width;

    // The bin whose middle is the last before a time, and how far the time lies towards the next middle.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (long From, double Share) Between(long time)
    {
        long ticks = time + Lead - _edge - (_width >> 1);
        long from = Bin(ticks, near: _from);
        return (from, (ticks - (from * _width)) * _perWidth);
    }

    // How many whole bins there are in some ticks. It is nearly always a known one or the next, which needs no division.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Bin(long ticks, long near)
    {
        long beyond = ticks - (near * _width);
        return (ulong)beyond < (ulong)(2 * _width) ? near + 1 + ((beyond - _width) >> 63) : ticks / _width;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Lay(ref Stretch stretch, long from)
    {
        CalendarBins.Place place = _bins.PlaceOf(from - 1);
        long closed = _open - 1 - from;
        Terms earlier = closed == -1 ? _before : _bins.Read(place);
        place = _bins.After(place);
        Terms start = closed == 0 ? _before : _bins.Read(place);
        place = _bins.After(place);
        Terms end = closed == 1 ? _before : _bins.Read(place);
        stretch.Lay(earlier, start, end, closed == 2 ? _before : _bins.Read(_bins.After(place)));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Close(long time, double value)
    {
        long bin = Bin(time + Lead - _edge, near: _open);
        (bool wasReady, bool hadWeek, long passed) = (IsReady, HasWeek, bin - _open);
        if (!wasReady && (passed < 0 || _count == 0))
        {
            // A first day must be written in order.
            (_bins, passed) = (new CalendarBins(_perDay), 0);
        }

        // Bins with no reading keep their shape, and take on the errors on either side, so that they keep up with the level.
        for (long at = _open; _count > 0 && at < _open + Math.Max(passed, wasReady ? 1 : 0); at = Math.Max(at + 1, bin - (7 * _perDay)))
        {
            var errors = new Terms(_sums.Low / _count, _sums.High / _count);
            if (at > _open)
            {
                errors += (double)(at - _open) / passed * (value - _expected - errors);
            }

            if (wasReady)
            {
                _before = _bins.Learn(at, errors, weekOnly: at > _open && bin - at > _perDay);
            }
            else if (!IsReady)
            {
                _bins.Set(at, errors[0]);
            }
        }

        // The next bin's first half lies in the stretch that began in this one.
        (_open, _count, _from) = (bin, 0, passed == 1 ? _from : -1);
        _sums = default;
        if (IsReady && (!wasReady || HasWeek != hadWeek || passed < 0))
        {
            (_before, _from) = (_bins.Read(_bins.PlaceOf(bin - 1)), -1);
            MoveTo(time);
        }
    }
}
