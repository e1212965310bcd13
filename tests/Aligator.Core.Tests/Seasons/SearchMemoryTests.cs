using static Aligator.Core.Tests.Series;

namespace Aligator.Core.Tests.Seasons;

public sealed class SearchMemoryTests
{
    private const int Rested = 13_000;

    [Fact]
    public void A_search_that_takes_over_anothers_memory_finds_nothing_of_it_there()
    {
        double[] values = Noisy(3000, .5, t => t % 37);
        byte[] alone = null;
        var fresh = new Thread(() => alone = After(values).ToSnapshot());
        fresh.Start();
        fresh.Join();

        After(Noisy(Rested, 1, t => 100 * (t % 900), seed: 2));

        Assert.Equal(alone, After(values).ToSnapshot());
    }

    [Fact]
    public void An_estimator_whose_search_rests_leaves_its_memory_to_the_next()
    {
        double[] values = Noisy(Rested, 1, _ => 0);
        After(values);
        AligatorEstimator holder = After(values[..2000]);

        (long first, long second) = (Allocated(), Allocated());

        Assert.True(first - second > 8000, $"The first took {first} bytes, and the second {second}.");
        GC.KeepAlive(holder);

        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            After(values);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }
}
