using System.Reactive.Linq;
using System.Runtime.CompilerServices;
using Aligator.Streams.Stages;

namespace Aligator.Streams.Rx;

/// <summary>A stage with nothing to do at its end: a <c>Select</c> with state per subscription, without the extra observer of a <c>Defer</c>.</summary>
internal sealed class BareObservable<TIn, TOut>(IObservable<TIn> source, Func<Stage<TIn, TOut>> open) : IObservable<TOut>
{
    public IDisposable Subscribe(IObserver<TOut> observer) => source.Select(new Turnstile(open()).Process).Subscribe(observer);

    /// <summary>
    /// Lets one thread at a time into the stage. Rx forbids overlapping calls, but a Subject does not prevent them, and they would
    /// corrupt the state in silence. Since nobody should ever wait here, it takes one atomic step where a lock takes two.
    /// </summary>
    private sealed class Turnstile(Stage<TIn, TOut> stage)
    {
        private const int Nobody = 0;

        // Stands for any thread where no thread can meet itself, since finding out which it is takes a few nanoseconds.
        private const int Somebody = -1;

        private readonly bool _callsOut = stage.CallsOut;
        private int _inside;

        public TOut Process(TIn element)
        {
            int thread = _callsOut ? Environment.CurrentManagedThreadId : Somebody;
            int before = Interlocked.CompareExchange(ref _inside, thread, Nobody);

            // A thread meets itself when a selector or a callback feeds the source.
            if (before != Nobody && (before != thread || thread == Somebody))
            {
                before = Wait(thread);
            }

            try
            {
                return stage.Process(element);
            }
            finally
            {
                Volatile.Write(ref _inside, before);
            }
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        private int Wait(int thread)
        {
            for (SpinWait wait = default; Interlocked.CompareExchange(ref _inside, thread, Nobody) != Nobody;)
            {
                wait.SpinOnce();
            }

            return Nobody;
        }
    }
}
