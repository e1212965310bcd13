using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Aligator.Core;

/// <summary>Small pieces of arithmetic that give the same bits on every platform.</summary>
internal static class Numbers
{
    /// <summary>No gap counts as longer, so that adding gaps cannot overflow.</summary>
    public const long MostSteps = 1 << 30;

    public static long AddSteps(long gap, long steps) => Math.Min(gap + Math.Min(steps, MostSteps), MostSteps);

    /// <summary>Limits a number's size, without the care for NaN and signed zero that slows <see cref="Math"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Clamp(double value, double reach) => Math.Abs(value) > reach ? Math.CopySign(reach, value) : value;

    /// <summary>The nearest whole number to one below 2^51 in size, without the care for range that slows a cast.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Round(double value)
    {
        // At this size a double's last digit stands for 1.
        const double Whole = 3L << 51;
        return BitConverter.DoubleToInt64Bits(value + Whole) - BitConverter.DoubleToInt64Bits(Whole);
    }

    /// <summary>Adds four numbers in one order, whatever the CPU.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector256<double> four)
    {
        Vector128<double> two = four.GetLower() + four.GetUpper();
        return two[0] + two[1];
    }

    /// <summary>A power by repeated squaring. <see cref="Math.Pow"/> may round differently from one platform to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Power(double value, long exponent)
    {
        double result = 1;
        for (; exponent > 0; exponent >>= 1, value *= value)
        {
            result *= (exponent & 1) == 1 ? value : 1;
        }

        return result;
    }
}
