using Aligator.Core.Seasons;
using CsCheck;

namespace Aligator.Core.Tests.Seasons;

public sealed class AutocovarianceTests
{
    private const int Lags = 128;

    [Fact]
    public void Each_lag_holds_the_sum_of_its_products_however_large_the_changes() =>
        Gen.Select(Gen.OneOf(2, 32), Gen.OneOf(600, 32_767).SelectMany(most => Gen.OneOf(Gen.Int[-most, most], Gen.Const(most)).Array[32 + Lags])).Check(
            test =>
            {
                (int block, int[] changes) = test;
                var sums = new Autocovariance();

                sums.Add([.. changes.Select(change => (short)change)], block);

                double[] expected = [.. Enumerable.Range(0, Lags).Select(lag => Enumerable.Range(0, block).Sum(t => (double)changes[t] * changes[t + lag]) / (512 * 512))];
                Assert.Equal(expected, sums.Products.ToArray().Select(sum => (double)sum), (one, other) => Math.Abs(one - other) <= 1e-6 * block * expected[0]);
                Assert.Equal((block, changes[..block].Count(change => change != 0), changes[..block].Average() / 512), (sums.Count, sums.Moves, sums.Mean));
            },
            count: 50);
}
