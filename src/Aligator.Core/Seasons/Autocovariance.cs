using Aligator.Core.Snapshots;

namespace Aligator.Core.Seasons;

/// <summary>For each lag, the sum of each change times the change that many steps before it.</summary>
internal sealed class Autocovariance
{
    /// <summary>A period is judged against lags up to a quarter beyond it. A multiple of <see cref="LaggedProducts.Stride"/>.</summary>
    public const int Lags = 1344;

    private float[] _products = [];
    private int _lags;
    private double _sum;
    private double _count;
    private double _moves;

    public ReadOnlySpan<float> Products => _products.AsSpan(0, _lags);

    /// <summary>The count of the changes.</summary>
    public double Count => _count;

    /// <summary>How many of them were not 0.</summary>
    public double Moves => _moves;

    /// <summary>Their mean.</summary>
    public double Mean => _sum / _count;

    /// <summary>Adds a block of changes, which reads the sums once for many readings.</summary>
    /// <param name="changes">The block and the history before it, as <see cref="ChangeHistory"/> holds them.</param>
    /// <param name="block">The length of the block: an even number.</param>
    public void Add(ReadOnlySpan<short> changes, int block)
    {
        _lags = Math.Min(changes.Length - block, Lags) / LaggedProducts.Stride * LaggedProducts.Stride;
        if (_products.Length < _lags)
        {
            Array.Resize(ref _products, _lags);
        }

        (int from, int size, int sum, int moves) = (0, 0, 0, 0);
        for (int t = 0; t < block; t += 2)
        {
            (int first, int second) = (changes[t], changes[t + 1]);
            int pair = Size(first) + Size(second);
            if (size + pair > LaggedProducts.MostSize)
            {
                LaggedProducts.Add(changes[from..], t - from, _products.AsSpan(0, _lags));
                (from, size) = (t, 0);
            }

            (size, sum, moves) = (size + pair, sum + first + second, moves + (first == 0 ? 0 : 1) + (second == 0 ? 0 : 1));
        }

        LaggedProducts.Add(changes[from..], block - from, _products.AsSpan(0, _lags));
        (_count, _sum, _moves) = (_count + block, _sum + (sum * (double)ChangeHistory.Grain), _moves + moves);

        // Without a branch, which noise would make unpredictable.
        static int Size(int change) => (change ^ (change >> 31)) - (change >> 31);
    }

    public void Clear()
    {
        Array.Clear(_products);
        (_lags, _sum, _count, _moves) = (0, 0, 0, 0);
    }

    public void Exchange(Archive archive)
    {
        archive.Integer(ref _lags, 0, Lags);
        Array.Resize(ref _products, Math.Max(_lags, _products.Length));
        archive.Numbers(_products.AsSpan(0, _lags), -1e10f, 1e10f);
        archive.Number(ref _sum, -1e10, 1e10);
        archive.Number(ref _count, 0, 1e6);
        _moves = archive.Version == 1 ? _count : new Fields(archive).Number(_moves, 0, _count);
    }
}
