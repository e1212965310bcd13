using Aligator.Core;

namespace Aligator.Streams.Results;

/// <summary>
/// An estimator in a running stream, which other threads may ask questions. Every use of it is inside <c>lock (Estimator)</c>.
/// </summary>
internal class LiveEstimator(AligatorEstimator estimator)
{
    public const long NotQueued = long.MaxValue;

    private Trail? _trail;

    public AligatorEstimator Estimator { get; } = estimator;

    /// <summary>Goes up with every change, so that a result can tell whether the estimator is still as it left it.</summary>
    public uint Version { get; private set; }

    /// <summary>What a watcher knows it as.</summary>
    public virtual string Name => "";

    /// <summary>When its silence is next to be checked, in ticks.</summary>
    public long QueuedFor { get; set; } = NotQueued;

    /// <summary>Takes a reading that gets no result.</summary>
    public AligatorStep Step(double value, DateTimeOffset? time, StreamOptions stream)
    {
        lock (Estimator)
        {
            LetGo();
            return Update(value, time, stream);
        }
    }

    /// <summary>Takes a reading, and gives a result that can still reach the estimator as it is now.</summary>
    /// <param name="source">The element.</param>
    /// <param name="value">Its reading.</param>
    /// <param name="time">Its time.</param>
    /// <param name="stream">Who is told of the step, and whether to keep a trail.</param>
    /// <param name="reader">Which threads may read the estimator itself through the result.</param>
    public AligatorResult<T> Answer<T>(T source, double value, DateTimeOffset? time, StreamOptions stream, Moment.Reader reader)
    {
        lock (Estimator)
        {
            // Before the update, so that no earlier result reads an estimator whose expert threw halfway.
            if (stream.KeepForecasts ?? Estimator.Options.Horizon > 1)
            {
                _trail = Trail.Extend(_trail, this, value, time);
            }
            else if (_trail is not null)
            {
                _trail = null;
            }

            Version++;
            AligatorStep step = Update(value, time, stream);
            return new AligatorResult<T>(source, step, Estimator.Predict(), _trail is null ? new Moment(this, reader) : new Moment(_trail));
        }
    }

    /// <summary>Notes a change that is not on the trail, so that the next result starts a new one.</summary>
    public void LetGo()
    {
        _trail = null;
        Version++;
    }

    private AligatorStep Update(double value, DateTimeOffset? time, StreamOptions stream)
    {
        AligatorStep step = time is { } at ? Estimator.Update(value, at) : Estimator.Update(value);
        stream.Metrics?.Record(step);
        stream.Watcher?.OnStep(Name, Estimator, step, time);
        return step;
    }
}
