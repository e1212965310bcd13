using System.Numerics;
using System.Runtime.CompilerServices;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Seasons;

/// <summary>
/// The latest changes between readings, newest first, clipped so that no spike or shift outweighs a pattern.
/// Changes before the first reading count as 0. The memory grows with the history, up to a limit.
/// </summary>
/// <param name="limit">How many changes to keep.</param>
internal sealed class ChangeHistory(int limit)
{
    /// <summary>Changes join the history in blocks of at most this many.</summary>
    public const int Block = 32;

    /// <summary>A change is stored in 16 bits, as a count of these parts of the unit.</summary>
    public const float Grain = 1f / 512;

    // No change counts for more than this many usual ones, and the usual one is the mean of the last hundred or so.
    private const double Clip = 12;
    private const double SizeRate = 1.0 / 128;

    // The unit stays within this factor of the usual change, so that a clipped one fits.
    private const double UnitSlack = 4;
    private const double Largest = short.MaxValue * Grain;
    private const double LeastUnit = 1e-120;

    // The block being filled, from its end backwards, and then the history.
    private short[] _changes = new short[3 * Block];
    private int _pending;
    private long _count;
    private double _previous;
    private double _unit;
    private double _perUnit;
    private double _size = 1; // the mean size of the changes that are not 0
    private double _sizeRate = 1;

    /// <summary>How many changes there have been.</summary>
    public long Count => _count;

    /// <summary>How many changes wait in the current block.</summary>
    public int Pending => _pending;

    /// <summary>The size that changes are measured by.</summary>
    public double Unit => _unit;

    /// <summary>The pending changes and then the history, with zeros beyond its start.</summary>
    public ReadOnlySpan<short> NewestFirst => _changes.AsSpan(Block - _pending, _pending + Capacity(_count - _pending) - Block);

    /// <summary>How many changes are held.</summary>
    public int Length => (int)Math.Min(_count, NewestFirst.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        double change = value - _previous;
        _previous = value;
        double clipped = 0;
        if (Math.Abs(change) > LeastUnit)
        {
            if (_unit == 0)
            {
                (_unit, _perUnit) = (Math.Abs(change), 1 / Math.Abs(change));
            }

            clipped = Numbers.Clamp(change * _perUnit, double.MinNative(Clip * _size, Largest));
            _size += _sizeRate * (Math.Abs(clipped) - _size);
            _sizeRate = _sizeRate > SizeRate ? _sizeRate / (1 + _sizeRate) : _sizeRate;
        }

        Push(Stored(clipped));
    }

    /// <summary>Adds a step with no reading.</summary>
    public void AddGap() => Push(0);

    /// <summary>Moves the pending changes into the history.</summary>
    public void Commit()
    {
        if (_changes.Length < Capacity(_count))
        {
            Array.Resize(ref _changes, Capacity(_count));
        }

        Array.Copy(_changes, Block - _pending, _changes, Block, Capacity(_count) - Block);
        _pending = 0;
    }

    /// <summary>Brings the unit near to the usual change. Call it before a block is used, so that no block outweighs those after it.</summary>
    public void Remeasure()
    {
        if (_size is > UnitSlack or < 1 / UnitSlack)
        {
            double unit = Math.Clamp(_unit * _size, LeastUnit, 2 * Forecaster.Largest);
            double factor = Grain * (_unit / unit);
            foreach (ref short change in _changes.AsSpan())
            {
                change = Stored(Numbers.Clamp(change * factor, Clip * UnitSlack));
            }

            (_unit, _perUnit, _size) = (unit, 1 / unit, 1);
        }
    }

    public void CommitIfFull()
    {
        if (_pending == Block)
        {
            Remeasure();
            Commit();
        }
    }

    /// <summary>Forgets the changes, after a gap longer than the history.</summary>
    public void Clear() => Array.Clear(_changes);

    /// <summary>Starts from a reading, in the memory it already has.</summary>
    public void Start(double reading)
    {
        Clear();
        (_previous, _count, _pending, _unit, _perUnit, _size, _sizeRate) = (reading, 0, 0, 0, 0, 1, 1);
    }

    /// <summary>Saves or restores its fields, as the version of the section that holds them says.</summary>
    public void Exchange(Archive archive)
    {
        archive.Integer(ref _count, 0, long.MaxValue / 2);
        archive.Integer(ref _pending, 0, (int)Math.Min(_count, Block - 1));
        archive.Number(ref _previous, -Forecaster.Largest, Forecaster.Largest);
        archive.Number(ref _unit, 0, 2 * Forecaster.Largest);
        archive.Require(_unit is 0 or >= LeastUnit, "a unit is out of range");
        archive.Number(ref _size, 0, 256);
        archive.Number(ref _sizeRate, 0, 1);
        _perUnit = _unit == 0 ? 0 : 1 / _unit;
        if (archive.IsRestoring)
        {
            _changes = new short[Capacity(_count - _pending)];
        }

        Span<short> changes = _changes.AsSpan(Block - _pending, Length);
        if (archive.Version > 1)
        {
            archive.Numbers(changes);
            return;
        }

        // Version 1 kept them in single precision.
        foreach (ref short change in changes)
        {
            float stored = 0;
            archive.Numbers(new Span<float>(ref stored));
            change = Stored(Numbers.Clamp(stored, Largest));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static short Stored(double change) => (short)Numbers.Round(change * (1 / Grain));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Push(short change)
    {
        _changes[Block - ++_pending] = change;
        _count++;
    }

    // Doubles, and always leaves a block of zeros beyond the start for the next block to be multiplied with.
    private int Capacity(long count) =>
        Block + (int)Math.Min(Math.Max(2 * Block, (long)BitOperations.RoundUpToPowerOf2((ulong)count + Block)), limit);
}
