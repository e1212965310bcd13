using System.Numerics;
using System.Runtime.CompilerServices;
using Aligator.Core.Vectors;

namespace Aligator.Core.Experts;

/// <summary>
/// The gains of the fading experts at some age. Until an expert's memory is full, it follows the gains of a least-squares fit
/// to everything so far. They depend on the age alone, so every pool reads them from one table.
/// </summary>
internal struct FadingGains
{
    public TwoRows Level;
    public TwoRows Slope;

    // Each age has its own row below 2^7, and then sixteen share each doubling. From 2^13 on every memory is full.
    private const int ExactBits = 7;
    private const int RowBits = 4;
    private const int FullBits = 13;
    private const int Exact = 1 << ExactBits;
    private const int Last = Exact + ((FullBits - ExactBits) << RowBits);

    private static readonly FadingGains[] Table = [.. Enumerable.Range(0, Last + 1).Select(row => Make(AgeOf(row)))];
    private static readonly FadingGains[] BatchTable = [.. Table.Select(gains => gains.ForBatch())];

    /// <summary>The gains for a reading, given how many there have been with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref readonly FadingGains At(long seen) => ref Table[RowAt(seen)];

    /// <summary>The same for the mean of a batch, at its middle.</summary>
    public static ref readonly FadingGains ForBatchAt(long seen) => ref BatchTable[RowAt(seen)];

    /// <summary>The same for a reading after a gap. Its error built up over the whole gap, so putting it all down to one step's slope would overshoot.</summary>
    public readonly FadingGains After(long gap)
    {
        FadingGains gains = this;
        foreach (ref float slope in gains.Slope)
        {
            slope /= 1 + (slope * gap);
        }

        return gains;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RowAt(long seen) => seen >= 1 << FullBits ? Last : RowOf((int)seen);

    private static int RowOf(int seen)
    {
        int bits = BitOperations.Log2((uint)seen);
        return seen < Exact ? seen : Exact + ((bits - ExactBits - 1) << RowBits) + (seen >> (bits - RowBits));
    }

    private static int AgeOf(int row) =>
        row < Exact ? Math.Max(row, 2) : ((1 << RowBits) + (row % (1 << RowBits))) << (ExactBits - RowBits + ((row - Exact) >> RowBits));

    private static FadingGains Make(int seen)
    {
        (float perSeen, float perNext, FadingGains gains) = (1f / seen, 1f / (seen + 1), default);
        (float lineGain, float lineSlopeGain) = ((4 - (2 * perSeen)) * perNext, 6 * perSeen * perNext);
        for (int i = 0; i < TwoRows.Length; i++)
        {
            bool isLine = FadingExperts.IsLine(i);
            gains.Level[i] = Math.Max(FadingExperts.Gain[i], isLine ? lineGain : perSeen);
            gains.Slope[i] = Math.Max(FadingExperts.SlopeGain[i], isLine ? lineSlopeGain : FadingExperts.DriftStart[i] / (seen - 1));
        }

        return gains;
    }

    // What each expert makes of a batch of equal errors, short of overshooting.
    private readonly FadingGains ForBatch()
    {
        FadingGains gains = default;
        for (int i = 0; i < TwoRows.Length; i++)
        {
            (float level, float slope) = (0, 0);
            for (int step = 0; step < Batch.Size; step++)
            {
                float error = 1 - level - slope;
                (level, slope) = (level + slope + (Level[i] * error), FadingExperts.Carry[i] * (slope + (Slope[i] * error)));
            }

            gains.Slope[i] = Math.Max(slope, 0);
            gains.Level[i] = Math.Min(level, 1) - (Batch.Half * gains.Slope[i]);
        }

        return gains;
    }
}
