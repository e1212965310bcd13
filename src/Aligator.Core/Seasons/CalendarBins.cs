using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Seasons;

/// <summary>
/// The calendar's memory: three profiles of the day and two of the week, as a fading mean for each bin.
/// Bins are numbered from the beginning of time, and measured from an origin that follows them.
/// The day has single precision. The week is seven times as large and each bin is seen less often, so it has half.
/// </summary>
/// <param name="perDay">How many bins make a day.</param>
internal sealed class CalendarBins(int perDay)
{
    // No bin stays further from its latest reading than this many times the series' own swing, so rubbish is gone in one visit.
    private const double Leash = 30;
    private const double SwingClip = 10;

    // A load that is on for a tenth of the time stands this many swings above its mean.
    private const double UsualSwings = 6;

    // Half precision has three digits and a narrow range, so the origin and the unit stay near the mean and the swing.
    private const double OriginSlack = 2;
    private const double UnitSlack = 16;
    private const float LargestHalf = 65_504;
    private const float Largest = 1e30f;
    private const float Grain = 1e-20f;
    private const double Least = 1e-120;

    // For this many weeks the rates may be those of a plain mean.
    private const int EarlyWeeks = 13;

    private readonly float[] _days = new float[perDay * Terms.Days];
    private Half[] _weeks = [];
    private long _written;
    private double _origin;
    private double _unit;
    private double _mean;
    private double _swing;

    /// <summary>Whether every bin of the day has been written.</summary>
    public bool HasDay => _written >= perDay;

    /// <summary>Whether every bin of the week has. Until then the quick day stands in for the week.</summary>
    public bool HasWeek => _written >= 7 * perDay;

    // The share of its error that a bin takes on at each visit.
    private static Terms Rates => new(Vector256.Create(1, .25, .04, .6), Vector256.CreateScalar(.08));

    /// <summary>The nearest value that lies within the series' usual range.</summary>
    public double Usual(double value) => _mean + Numbers.Clamp(value - _mean, UsualSwings * _swing);

    public Place PlaceOf(long bin)
    {
        (uint days, uint day) = Math.DivRem(unchecked((uint)(bin + (7 * perDay))), (uint)perDay);
        return new Place((int)day * Terms.Days, (((int)(days % 7) * perDay) + (int)day) * Terms.Weeks);
    }

    /// <summary>The place of the next bin. Only once there is a day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Place After(Place place) =>
        new(place.Day + Terms.Days == _days.Length ? 0 : place.Day + Terms.Days, place.Week + Terms.Weeks == _weeks.Length ? 0 : place.Week + Terms.Weeks);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Terms Read(Place place)
    {
        ReadOnlySpan<float> day = _days.AsSpan(place.Day, Terms.Days);
        (float quick, float steady) = HasWeek ? (Widen(_weeks[place.Week]), Widen(_weeks[place.Week + 1])) : (day[Terms.QuickDay], day[Terms.QuickDay]);
        Vector256<double> low = Vector256.WidenLower(Vector128.Create(day[0], day[1], day[2], quick).ToVector256Unsafe());
        return new Terms(Vector256.Create(_origin) + (_unit * low), Vector256.CreateScalar(_origin + (_unit * steady)));
    }

    /// <summary>Writes a bin of the first day.</summary>
    public void Set(long bin, double value)
    {
        (_origin, _mean) = _written == 0 ? (value, value) : (_origin, _mean);
        Follow(value);
        _days.AsSpan(PlaceOf(bin).Day, Terms.Days).Fill(Stored(value));
        if (++_written == perDay)
        {
            _weeks = new Half[7 * perDay * Terms.Weeks];
            for (int i = 0; i < _weeks.Length; i++)
            {
                _weeks[i] = Halved(_days[i / Terms.Weeks % perDay * Terms.Days]);
            }
        }
    }

    /// <summary>Moves a bin towards its readings.</summary>
    /// <param name="bin">The bin.</param>
    /// <param name="errors">How far they lay from each profile.</param>
    /// <param name="weekOnly">Whether to leave the day alone, as a gap of several days does for all but the last.</param>
    /// <returns>The bin as it was.</returns>
    public Terms Learn(long bin, in Terms errors, bool weekOnly)
    {
        Place place = PlaceOf(bin);
        Terms shapes = Read(place);
        double value = Numbers.Clamp(shapes[Terms.SteadyDay] + errors[Terms.SteadyDay], Forecaster.Furthest);
        Follow(value);
        Terms rates = Rates;
        if (_written < EarlyWeeks * 7 * perDay)
        {
            int days = (int)_written / perDay;
            rates = rates.AtLeast(Terms.Of(1.0 / (days + 1), 1.0 / ((days / 7) + 1)));
        }

        Terms moved = value + (shapes + (rates * errors) - value).Within(Leash * _swing);
        Terms stored = ((moved.Within(Forecaster.Furthest) - _origin) * (_unit == 0 ? 0 : 1 / _unit)).Within(Largest);
        Vector256<float> singles = Vector256.Narrow(stored.Low, stored.High) + Vector256.Create(Grain) - Vector256.Create(Grain);
        (_weeks[place.Week], _weeks[place.Week + 1]) = (Halved(singles[Terms.QuickWeek]), Halved(singles[Terms.SteadyWeek]));
        if (!weekOnly)
        {
            (_days[place.Day], _days[place.Day + 1], _days[place.Day + 2]) = (singles[0], singles[1], singles[2]);
        }

        _written++;
        return shapes;
    }

    /// <summary>The same profiles in narrower bins.</summary>
    /// <param name="finer">How many make a day.</param>
    /// <param name="binOf">Gives the bin here that a bin there lies in.</param>
    public CalendarBins Refined(int finer, Func<long, long> binOf)
    {
        var bins = new CalendarBins(finer) { _written = _written * finer / perDay, _origin = _origin, _unit = _unit, _mean = _mean, _swing = _swing };
        bins._weeks = new Half[7 * finer * Terms.Weeks];
        for (int bin = 7 * finer; bin < 14 * finer; bin++)
        {
            (Place from, Place to) = (PlaceOf(binOf(bin)), bins.PlaceOf(bin));
            Array.Copy(_days, from.Day, bins._days, to.Day, Terms.Days);
            Array.Copy(_weeks, from.Week, bins._weeks, to.Week, Terms.Weeks);
        }

        return bins;
    }

    /// <param name="archive">The archive.</param>
    /// <param name="open">The bin that will be written next. Of a first day, only the bins before it are stored.</param>
    public void Exchange(Archive archive, long open)
    {
        archive.Integer(ref _written, 0, long.MaxValue / 256);
        archive.Number(ref _origin, -1e110, 1e110);
        archive.Number(ref _unit, 0, 1e110);
        archive.Number(ref _mean, -1e110, 1e110);
        archive.Number(ref _swing, 0, 1e110);
        for (long bin = open - _written; !HasDay && bin < open; bin++)
        {
            Span<float> day = _days.AsSpan(PlaceOf(bin).Day, Terms.Days);
            archive.Numbers(day[..1], -Largest, Largest);
            day.Fill(day[0]);
        }

        if (HasDay)
        {
            Array.Resize(ref _weeks, 7 * perDay * Terms.Weeks);
            archive.Numbers(_days, -Largest, Largest);
            archive.Numbers(MemoryMarshal.Cast<Half, short>(_weeks.AsSpan()));
            archive.Require(!archive.IsRestoring || Array.TrueForAll(_weeks, Half.IsFinite), "the week is out of range");
        }
    }

    private static Half Halved(float value) => (Half)float.MaxNative(float.MinNative(value, LargestHalf), -LargestHalf);

    // What a cast gives for a finite half, in a third of the instructions: the same sign and digits, and the exponent with a single's bias.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Widen(Half half)
    {
        int bits = BitConverter.HalfToInt16Bits(half);
        return (bits & 0x7C00) == 0 ? (float)half : BitConverter.Int32BitsToSingle(((bits << 13) & ~0x7000_0000) + ((127 - 15) << 23));
    }

    private float Stored(double value) =>
        _unit == 0 ? 0 : (float)Numbers.Clamp((Numbers.Clamp(value, Forecaster.Furthest) - _origin) / _unit, Largest) + Grain - Grain;

    // Keeps the series' mean and swing over about two days, and the origin and the unit near them.
    private void Follow(double value)
    {
        double away = _swing > 0 ? Numbers.Clamp(value - _mean, SwingClip * _swing) : value - _mean;
        double rate = 1.0 / Math.Min(_written + 1, (2 * perDay) + 16);
        (_mean, _swing) = (_mean + (rate * away), _swing > 0 ? _swing + (rate * (Math.Abs(away) - _swing)) : Math.Abs(away));
        _swing = _swing > Least ? _swing : 0;
        if (_swing > 0 && (_swing > UnitSlack * _unit || _unit > UnitSlack * _swing || Math.Abs(_mean - _origin) > OriginSlack * _swing))
        {
            Restate();
        }
    }

    private void Restate()
    {
        (double origin, double unit) = (_origin, _unit);
        (_origin, _unit) = (_mean, _swing);
        foreach (ref float bin in _days.AsSpan())
        {
            bin = Stored(origin + (unit * bin));
        }

        foreach (ref Half bin in _weeks.AsSpan())
        {
            bin = Halved(Stored(origin + (unit * (float)bin)));
        }
    }

    /// <summary>Where a bin's profiles begin, among the day's and the week's.</summary>
    public readonly record struct Place(int Day, int Week);
}
