using Aligator.Streams.Results;

namespace Aligator.Streams.Stages;

/// <summary>One run of an operator, whatever carries its elements: the estimators, and when they are saved. Not thread-safe.</summary>
internal abstract class Stage<TIn, TOut>(StreamOptions stream)
{
    private long _savedAt = stream.TimeProvider.GetTimestamp();
    private bool _storeFailed;

    public bool IsSaveDue => stream.Store is not null && stream.TimeProvider.GetElapsedTime(_savedAt) >= stream.SaveInterval;

    /// <summary>Who may read an estimator through a result that has no trail. The carrier knows.</summary>
    public Moment.Reader Reader { get; set; }

    /// <summary>Whether answering an element may run the user's code.</summary>
    public virtual bool CallsOut => true;

    protected StreamOptions Stream => stream;

    /// <summary>Whether an estimator runs the user's code, which can throw in the middle of an update.</summary>
    protected abstract bool HasExperts { get; }

    /// <summary>Answers an element. Only the user's own code can make it throw: a selector, a callback or an expert.</summary>
    public abstract TOut Process(TIn element);

    public void SaveIfDue()
    {
        if (IsSaveDue)
        {
            Save();
            _savedAt = stream.TimeProvider.GetTimestamp();
        }
    }

    /// <summary>Saves and lets go of the state. Call it once.</summary>
    /// <param name="error">What ended the stream; null if nothing went wrong.</param>
    /// <param name="interrupted">Whether the error came out of this stage.</param>
    /// <returns>The error to end the stream with: the given one, the store's, or both.</returns>
    public Exception? Close(Exception? error = null, bool interrupted = false)
    {
        try
        {
            // A user's expert may have thrown in the middle of an update, and half an update must not replace good state.
            if (!_storeFailed && !(interrupted && HasExperts))
            {
                Save();
            }

            return error;
        }
        catch (Exception failure)
        {
            return error is null or OperationCanceledException ? failure : new AggregateException(error, failure);
        }
        finally
        {
            Release();
        }
    }

    protected abstract void SaveTo(ISnapshotStore store);

    /// <summary>Stops the estimators counting as live.</summary>
    protected abstract void Release();

    private void Save()
    {
        try
        {
            if (stream.Store is { } store)
            {
                SaveTo(store);
            }
        }
        catch
        {
            _storeFailed = true;
            throw;
        }
    }
}
