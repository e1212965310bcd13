using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Aligator.Core.Far;

/// <summary>The far experts come in fours, and are worked on so whatever the CPU. These pack and unpack a number for each of four.</summary>
internal static class Fours
{
    public const int Size = 4;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static ReadOnlySpan<Vector256<double>> Of(ReadOnlySpan<double> numbers) => MemoryMarshal.Cast<double, Vector256<double>>(numbers);

    [MethodImpl(Inline)]
    public static double Least(Vector256<double> four) => double.MinNative(double.MinNative(four[0], four[1]), double.MinNative(four[2], four[3]));

    [MethodImpl(Inline)]
    public static double Most(Vector256<double> four) => double.MaxNative(double.MaxNative(four[0], four[1]), double.MaxNative(four[2], four[3]));

    [MethodImpl(Inline)]
    public static Vector256<double> FromSingles(Vector128<float> four) => Vector256.WidenLower(four.ToVector256Unsafe());

    [MethodImpl(Inline)]
    public static Vector128<float> ToSingles(Vector256<double> four) => Vector128.Narrow(four.GetLower(), four.GetUpper());

    [MethodImpl(Inline)]
    public static Vector256<double> FromShorts(long four) => FromSingles(Vector128.ConvertToSingle(Vector128.WidenLower(Vector128.CreateScalar(four).AsInt16())));

    /// <summary>The nearest whole numbers, which must fit 16 bits.</summary>
    [MethodImpl(Inline)]
    public static long ToShorts(Vector256<double> four)
    {
        // At this size a single's last digit stands for 1, and its last 16 bits are 0.
        Vector128<int> whole = (ToSingles(four) + Vector128.Create((float)(3 << 22))).AsInt32();
        return Vector128.Narrow(whole, whole).AsInt64().ToScalar();
    }

    /// <inheritdoc cref="Numbers.Power"/>
    [MethodImpl(Inline)]
    public static Vector256<double> Power(Vector256<double> four, int exponent)
    {
        Vector256<double> result = Vector256<double>.One;
        for (; exponent > 0; exponent >>= 1, four *= four)
        {
            result = (exponent & 1) == 1 ? result * four : result;
        }

        return result;
    }
}
