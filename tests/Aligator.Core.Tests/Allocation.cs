namespace Aligator.Core.Tests;

/// <summary>Measures what some work allocates.</summary>
internal static class Allocation
{
    /// <summary>The fewest bytes in up to three tries. The runtime itself may allocate on this thread in one of them, but what the work allocates comes every time.</summary>
    /// <param name="prepare">Sets up from scratch, and gives the work.</param>
    public static long Of(Func<Action> prepare)
    {
        long fewest = long.MaxValue;
        for (int tries = 0; tries < 3 && fewest > 0; tries++)
        {
            Action work = prepare();
            long before = GC.GetAllocatedBytesForCurrentThread();
            work();
            fewest = Math.Min(fewest, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        return fewest;
    }
}
