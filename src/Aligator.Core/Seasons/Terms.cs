using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Seasons;

/// <summary>
/// A number for each of the calendar's profiles at one time, with room for the cycle's and the reading's.
/// They are two vectors of four whatever the CPU, so their sums have one order.
/// </summary>
internal readonly struct Terms(Vector256<double> low, Vector256<double> high)
{
    public const int Yesterday = 0;
    public const int QuickDay = 1;
    public const int SteadyDay = 2;
    public const int QuickWeek = 3;
    public const int SteadyWeek = 4;
    public const int Cycle = 5;
    public const int Reading = 6;

    /// <summary>How many are profiles of the day, of the week, and of either.</summary>
    public const int Days = 3, Weeks = 2, Profiles = Days + Weeks;

    public const int Width = 8;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public readonly Vector256<double> Low = low;
    public readonly Vector256<double> High = high;

    public double Sum
    {
        [MethodImpl(Inline)]
        get => Numbers.Sum(Low + High);
    }

    public double this[int term]
    {
        [MethodImpl(Inline)]
        get => term < 4 ? Low[term] : High[term - 4];
    }

    [MethodImpl(Inline)]
    public static implicit operator Terms(double all) => new(Vector256.Create(all), Vector256.Create(all));

    [MethodImpl(Inline)]
    public static Terms operator +(Terms left, Terms right) => new(left.Low + right.Low, left.High + right.High);

    [MethodImpl(Inline)]
    public static Terms operator -(Terms left, Terms right) => new(left.Low - right.Low, left.High - right.High);

    [MethodImpl(Inline)]
    public static Terms operator *(Terms left, Terms right) => new(left.Low * right.Low, left.High * right.High);

    /// <summary>One number for the day's profiles, and another for the week's.</summary>
    [MethodImpl(Inline)]
    public static Terms Of(double day, double week) => new(Vector256.Create(day, day, day, week), Vector256.CreateScalar(week));

    /// <summary>Saves or restores the first few terms, none of which is larger than a limit.</summary>
    public static void Exchange(Archive archive, ref Terms terms, int count, double limit) => archive.Numbers(Span(ref terms)[..count], -limit, limit);

    public static Span<double> Span(ref Terms terms) => MemoryMarshal.Cast<Terms, double>(new Span<Terms>(ref terms));

    [MethodImpl(Inline)]
    public Terms WithCycle(double cycle) => new(Low, Vector256.Create(High[0], cycle, 0, 0));

    [MethodImpl(Inline)]
    public Terms WithReading(double reading) => new(Low, High.WithUpper(Vector128.CreateScalar(reading)));

    [MethodImpl(Inline)]
    public Terms AtLeast(Terms least) => new(Vector256.MaxNative(Low, least.Low), Vector256.MaxNative(High, least.High));

    /// <summary>Limits the size of each.</summary>
    [MethodImpl(Inline)]
    public Terms Within(double reach) => new Terms(Vector256.MinNative(Low, Vector256.Create(reach)), Vector256.MinNative(High, Vector256.Create(reach))).AtLeast(-reach);

    [MethodImpl(Inline)]
    public void CopyProfilesTo(Span<double> profiles)
    {
        profiles[SteadyWeek] = High[0];
        Low.CopyTo(profiles);
    }
}
