using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Aligator.Core.Vectors;

namespace Aligator.Core.Seasons;

/// <summary>
/// Multiplies some changes with those at every lag before them. They are whole numbers, so the sums are exact in any order,
/// and x64 can use its instruction that multiplies and adds pairs of them.
/// </summary>
internal static class LaggedProducts
{
    /// <summary>The number of lags is a multiple of this.</summary>
    public const int Stride = 64;

    /// <summary>While the sizes of the changes add up to no more than this, no sum of their products overflows. Any two do.</summary>
    public const int MostSize = ushort.MaxValue + 1;

    private const float Unit = ChangeHistory.Grain * ChangeHistory.Grain;

    /// <summary>Adds to each lag's total, in the history's unit.</summary>
    /// <param name="changes">Newest first: the changes, and after them as many as there are lags. None is <see cref="short.MinValue"/>.</param>
    /// <param name="count">How many are multiplied: an even number.</param>
    /// <param name="totals">A total for each lag.</param>
    public static void Add(ReadOnlySpan<short> changes, int count, Span<float> totals)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(changes.Length, count + totals.Length);
        if (Avx2.IsSupported)
        {
            Add<Pairs256>(ref MemoryMarshal.GetReference(changes), count, totals);
        }
        else
        {
            Add<Pairs128>(ref MemoryMarshal.GetReference(changes), count, totals);
        }
    }

    // A pair of changes times the history gives every other lag, and the history one step on gives those between.
    [MethodImpl(Lanes.Kernel)]
    private static void Add<TPairs>(ref short changes, int count, Span<float> totals)
        where TPairs : struct, IPairs<TPairs>
    {
        for (int lag = 0; lag < totals.Length; lag += 4 * TPairs.Lags)
        {
            (TPairs even0, TPairs even1, TPairs even2, TPairs even3) = (default, default, default, default);
            (TPairs odd0, TPairs odd1, TPairs odd2, TPairs odd3) = (default, default, default, default);
            for (nint t = 0; t < count; t += 2)
            {
                TPairs pair = TPairs.Repeat(ref Unsafe.Add(ref changes, t));
                ref short earlier = ref Unsafe.Add(ref changes, t + lag);
                (even0, odd0) = (even0.Plus(pair, ref earlier, 0), odd0.Plus(pair, ref earlier, 1));
                (even1, odd1) = (even1.Plus(pair, ref earlier, TPairs.Lags), odd1.Plus(pair, ref earlier, TPairs.Lags + 1));
                (even2, odd2) = (even2.Plus(pair, ref earlier, 2 * TPairs.Lags), odd2.Plus(pair, ref earlier, (2 * TPairs.Lags) + 1));
                (even3, odd3) = (even3.Plus(pair, ref earlier, 3 * TPairs.Lags), odd3.Plus(pair, ref earlier, (3 * TPairs.Lags) + 1));
            }

            ref float total = ref totals[lag];
            even0.AddTo(odd0, ref total);
            even1.AddTo(odd1, ref Unsafe.Add(ref total, TPairs.Lags));
            even2.AddTo(odd2, ref Unsafe.Add(ref total, 2 * TPairs.Lags));
            even3.AddTo(odd3, ref Unsafe.Add(ref total, 3 * TPairs.Lags));
        }
    }

    /// <summary>Lanes that each hold two changes, or a sum of their products.</summary>
    private interface IPairs<TSelf>
    {
        /// <summary>Twice the number of lanes.</summary>
        static abstract int Lags { get; }

        static abstract TSelf Repeat(ref short pair);

        TSelf Plus(TSelf pair, ref short earlier, int offset);

        void AddTo(TSelf odd, ref float totals);
    }

    private readonly struct Pairs128(Vector128<int> lanes) : IPairs<Pairs128>
    {
        private readonly Vector128<int> _lanes = lanes;

        public static int Lags => Vector128<short>.Count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Pairs128 Repeat(ref short pair) => new(Vector128.Create(Unsafe.ReadUnaligned<int>(ref Unsafe.As<short, byte>(ref pair))));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Pairs128 Plus(Pairs128 pair, ref short earlier, int offset)
        {
            (Vector128<int> one, Vector128<int> other) = (pair._lanes, Vector128.LoadUnsafe(ref earlier, (nuint)offset).AsInt32());
            return new(_lanes + (Sse2.IsSupported
                ? Sse2.MultiplyAddAdjacent(one.AsInt16(), other.AsInt16())
                : ((one >> 16) * (other >> 16)) + ((one << 16 >> 16) * (other << 16 >> 16))));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddTo(Pairs128 odd, ref float totals)
        {
            (Vector128<int> evens, Vector128<int> odds) = (_lanes, odd._lanes);
            AddTo(Vector128.Shuffle(evens, Vector128.Create(0, 4, 1, 4)) | Vector128.Shuffle(odds, Vector128.Create(4, 0, 4, 1)), ref totals);
            AddTo(Vector128.Shuffle(evens, Vector128.Create(2, 4, 3, 4)) | Vector128.Shuffle(odds, Vector128.Create(4, 2, 4, 3)), ref Unsafe.Add(ref totals, 4));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void AddTo(Vector128<int> sums, ref float totals) => (Vector128.LoadUnsafe(ref totals) + (Vector128.ConvertToSingle(sums) * Unit)).StoreUnsafe(ref totals);
    }

    private readonly struct Pairs256(Vector256<int> lanes) : IPairs<Pairs256>
    {
        private readonly Vector256<int> _lanes = lanes;

        public static int Lags => Vector256<short>.Count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Pairs256 Repeat(ref short pair) => new(Vector256.Create(Unsafe.ReadUnaligned<int>(ref Unsafe.As<short, byte>(ref pair))));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Pairs256 Plus(Pairs256 pair, ref short earlier, int offset) =>
            new(_lanes + Avx2.MultiplyAddAdjacent(pair._lanes.AsInt16(), Vector256.LoadUnsafe(ref earlier, (nuint)offset)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddTo(Pairs256 odd, ref float totals)
        {
            (Vector256<int> low, Vector256<int> high) = (Avx2.UnpackLow(_lanes, odd._lanes), Avx2.UnpackHigh(_lanes, odd._lanes));
            Pairs128.AddTo(low.GetLower(), ref totals);
            Pairs128.AddTo(high.GetLower(), ref Unsafe.Add(ref totals, 4));
            Pairs128.AddTo(low.GetUpper(), ref Unsafe.Add(ref totals, 8));
            Pairs128.AddTo(high.GetUpper(), ref Unsafe.Add(ref totals, 12));
        }
    }
}
