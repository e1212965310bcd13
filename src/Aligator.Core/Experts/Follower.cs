using System.Runtime.CompilerServices;
using Aligator.Core.Parts;
using Aligator.Core.Snapshots;
using Aligator.Core.Time;
using Aligator.Core.Vectors;

namespace Aligator.Core.Experts;

/// <summary>
/// Follows one series through time, with no more work than that needs. Its experts learn each reading as it comes,
/// or a <see cref="Batch"/> at a time while the series is calm, or nothing while it rests.
/// </summary>
internal sealed class Follower<TLanes>(bool looksAhead, Clock clock)
    where TLanes : struct, ILanes<TLanes>
{
    // After news the experts learn this many readings singly, which gives their weights time to show it.
    private const int Wary = 2 * Batch.Size;

    private Ensemble<TLanes> _experts = new(looksAhead, clock);
    private Batch? _batch;
    private double _resting = double.NaN; // the latest reading, while it rests
    private int _singles; // how many more must come before a batch

    /// <summary>Whether it only keeps the latest reading, and forecasts that. Its weights wait as they were.</summary>
    public bool IsResting
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => !double.IsNaN(_resting);

        set
        {
            if (value != IsResting)
            {
                Replay();
                double level = Level;
                _resting = value ? level : double.NaN;
                Jump(level);
            }
        }
    }

    /// <summary>The smoothed value at the latest step, in the simple view.</summary>
    public double Level => IsResting ? _resting : _batch is { IsOpen: true } batch ? batch.Level : _experts.Level.Simple;

    /// <inheritdoc cref="Ensemble{TLanes}.Gains"/>
    public (double Gain, double SlopeGain) Gains => _experts.Gains;

    /// <inheritdoc cref="Ensemble{TLanes}.Slope"/>
    public double Slope => IsResting ? 0 : _experts.Slope;

    public void Start(double first) => _experts.Start(first);

    /// <summary>Gives the views that <see cref="Ensemble{TLanes}"/> has of the coming reading and the latest step, or what stands in for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Look(out Views next, out Views level)
    {
        if (_batch is { IsOpen: true } batch)
        {
            (next, level) = (new Views(batch.Next), new Views(batch.Level));
        }
        else if (IsResting)
        {
            next = level = new Views(_resting);
        }
        else
        {
            (next, level) = (_experts.Next, _experts.Level);
        }
    }

    /// <inheritdoc cref="Ensemble{TLanes}.MoveTo"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(in Distance distance)
    {
        if (!IsResting && !(_batch is { IsOpen: true } batch && _experts.TryMoveTo(distance, batch)))
        {
            Replay();
            _experts.MoveTo(distance);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn(double value)
    {
        if (_batch is { IsOpen: true } batch)
        {
            if (!batch.Add(value))
            {
                Replay();
            }
            else if (batch.Count == Batch.Size)
            {
                LearnBatch(batch);
            }
        }
        else if (IsResting)
        {
            _resting = value;
        }
        else
        {
            LearnSingly(value);
        }
    }

    /// <inheritdoc cref="Ensemble{TLanes}.Miss"/>
    public void Miss()
    {
        if (!IsResting)
        {
            Replay();
            _experts.Miss();
        }
    }

    /// <inheritdoc cref="Ensemble{TLanes}.Jump"/>
    public void Jump(double level)
    {
        if (IsResting)
        {
            _resting = level;
            return;
        }

        Replay();
        _experts.Jump(level);
    }

    /// <inheritdoc cref="Ensemble{TLanes}.Predict(in Distance, double, double)"/>
    public double Predict(in Distance distance, double lasting, double refined) =>
        IsResting ? _resting + (lasting * distance.Seconds)
        : _batch is { IsOpen: true } batch ? _experts.Predict(distance, lasting, batch)
        : _experts.Predict(distance, lasting, refined);

    /// <inheritdoc cref="Ensemble{TLanes}.Predict(long, Span{double})"/>
    public void Predict(long steps, Span<double> forecasts) => _experts.Predict(steps, forecasts);

    /// <inheritdoc cref="Ensemble{TLanes}.Spread"/>
    public double Spread(double gaps) => _experts.Spread(gaps);

    public void Exchange(Archive archive)
    {
        _experts.Exchange(archive);
        if ((archive.IsRestoring || IsResting) && archive.Begin("REST"u8, version: 1))
        {
            archive.Number(ref _resting, -1e150, 1e150);
            archive.End();
        }

        if (archive.Begin("BTCH"u8, version: 1))
        {
            archive.Integer(ref _singles, 0, Wary);
            if (new Fields(archive).Flag(_batch is { IsOpen: true }))
            {
                archive.Require(!IsResting, "a follower that rests has a batch");
                (_batch ??= new()).Exchange(archive);
            }

            archive.End();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void LearnSingly(double value)
    {
        _experts.Learn(value);
        _singles = Math.Max(_singles - 1, 0);

        // Batches end at multiples of their size, where the sleepers that matter are reborn.
        if (_singles == 0 && (_experts.Seen & (Batch.Size - 1)) == 0)
        {
            _singles = Wary;
            _experts.TryOpen(ref _batch);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void LearnBatch(Batch batch)
    {
        _experts.Learn(batch);
        batch.Close();
        _experts.TryOpen(ref _batch);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Replay()
    {
        if (_batch is { IsOpen: true } batch)
        {
            _experts.Replay(batch);
            batch.Close();
        }
    }
}
