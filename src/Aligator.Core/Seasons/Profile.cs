using System.Runtime.CompilerServices;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Seasons;

/// <summary>
/// For each phase of a period, how far readings lie from the mean of the cycle before them. It keeps a quick and a steady
/// version, since some patterns change from cycle to cycle and others are only noisy, and learns how to blend the two.
/// </summary>
/// <param name="period">The period. The profile is empty until it is filled or restored.</param>
internal sealed class Profile(int period)
{
    // The two versions remember about two cycles, and about twenty-five.
    private const double QuickRate = .5;
    private const double SteadyRate = .04;

    // A surprise is believed up to this many times the usual one.
    private const double Clip = 5;

    // The quick version's share is a regression over about a thousand readings, which starts from a guess that is worth a few.
    private const double BlendPrior = .4;
    private const double BlendPriorCases = 8;
    private const double BlendKeep = .999;

    // A first profile is the mean of up to this many cycles. The count stops long after it has ceased to matter.
    private const int FirstCycles = 8;
    private const int MostCycles = 1000;

    // A long period is often corrected by a step or two, and then needs no new memory.
    private const int RoomStep = 32;

    private readonly Phase[] _phases = new Phase[Room(period)];
    private CycleMean _mean = new(Room(period)); // with spikes left out
    private double _perPeriod = 1.0 / period;
    private double _unit;
    private double _perUnit;
    private double _size; // the mean size of a surprise
    private double _blend = BlendPrior;
    private double _agreement;
    private double _spread;
    private double _steadyRate; // at least that of a plain mean over the cycles so far
    private int _phase;
    private int _cycles;

    public int Period { get; private set; } = period;

    /// <summary>The seasonal part of the next reading.</summary>
    public double Next { get; private set; }

    /// <summary>The seasonal part of the latest reading.</summary>
    public double Latest { get; private set; }

    /// <summary>The change in a step. From one phase to the next that is mostly noise, so it is the median over three spans of a hundredth of the period.</summary>
    public double Slope
    {
        get
        {
            int span = (Period / 100) + 1;
            (double first, double second, double third) = (At(1 + span) - At(1), At(1 + (2 * span)) - At(1 + span), At(1 + (3 * span)) - At(1 + (2 * span)));
            return span == 1 ? (At(1) - At(-1)) / 2 : Math.Clamp(first, Math.Min(second, third), Math.Max(second, third)) / span;
        }
    }

    // How many cycles running make a surprise regular. In a short period, a few could be chance.
    private int Regular => 3 + (int)(24 * _perPeriod);

    /// <summary>The seasonal part of a reading: 1 step ahead for the next, 0 for the latest, and less for earlier ones.</summary>
    public double At(long steps) => Value(PhaseAfter(steps - 1));

    /// <summary>Whether this profile's memory suits a period.</summary>
    public bool Fits(int period) => Room(period) == _phases.Length;

    /// <summary>Starts afresh from the cycles in a history that holds more than one, with a period that fits.</summary>
    /// <remarks>One reading pays for this, and it runs too seldom for the runtime ever to optimise it unasked.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int period, ChangeHistory history, double latest)
    {
        Array.Clear(_phases);
        (Period, _perPeriod, _phase) = (period, 1.0 / period, 0);
        (_blend, _agreement, _spread, _size) = (BlendPrior, 0, 0, 1);
        (_unit, _cycles) = (history.Unit, Math.Clamp((history.Length + 1) / period, 1, FirstCycles));
        ReadOnlySpan<short> changes = history.NewestFirst[..history.Length];
        double slope = Trend(changes, period, span: Math.Min(changes.Length / period, _cycles) * period);
        (double reading, double sum, double share) = (0, 0, ChangeHistory.Grain / (double)_cycles);
        for (int back = 0; back < _cycles * period;)
        {
            for (int phase = period - 1; phase >= 0; phase--, back++)
            {
                _phases[phase].Set(_phases[phase].Steady + (reading * share), apart: 0);
                sum += reading;
                reading += slope - (back < changes.Length ? changes[back] : 0);
            }
        }

        // A mean of the cycle before lags a trend by half a period.
        double shift = (ChangeHistory.Grain * slope * (period - 1) / 2) - (sum * share * _perPeriod);
        foreach (ref Phase phase in _phases.AsSpan(0, period))
        {
            phase.Set(phase.Steady + shift, apart: 0);
        }

        FillMean(changes[..(period - 1)], latest);
        _mean.Settle(_unit * ChangeHistory.Grain * slope);
        Derive();
        Aim();
    }

    /// <summary>Learns a reading.</summary>
    /// <param name="value">The reading.</param>
    /// <param name="cleaned">The reading, or its forecast if it is being held as a spike.</param>
    public void Learn(double value, double cleaned)
    {
        double distance = value - _mean.Add(cleaned);
        if (_unit == 0)
        {
            _unit = Math.Abs(distance) > 1e-120 ? Math.Abs(distance) : 0;
            _size = 0;
            Derive();
        }

        if (_unit > 0)
        {
            Update(ref _phases[_phase], Numbers.Clamp(distance * _perUnit, Phase.Largest));
        }

        if (++_phase == Period)
        {
            (_phase, _cycles) = (0, Math.Min(_cycles + 1, MostCycles));
            Derive();
        }

        if ((_phase & 15) == 0)
        {
            _blend = Math.Clamp((_agreement + (BlendPrior * BlendPriorCases)) / (_spread + BlendPriorCases), 0, 1);
        }

        Aim();
    }

    /// <summary>Lets steps pass, and fills their part of the latest cycle from a level.</summary>
    public void Skip(long steps, double level)
    {
        for (long step = Math.Max(steps - Period, 0); step < steps; step++)
        {
            _mean.Add(level + Value(PhaseAfter(step)));
        }

        Turn(steps);
    }

    /// <summary>Moves the phase by some steps, forwards or back.</summary>
    public void Turn(long steps)
    {
        _phase = PhaseAfter(steps);
        Aim();
    }

    /// <summary>Saves or restores the fields of its section.</summary>
    public void Exchange(Archive archive)
    {
        archive.Integer(ref _phase, 0, Period - 1);
        archive.Integer(ref _cycles, 1, MostCycles);
        archive.Number(ref _unit, 0, 1e110);
        if (archive.Version == 1)
        {
            // The sum of the latest cycle.
            new Fields(archive).Number(0);
        }

        archive.Number(ref _size, 0, 4 * Phase.Largest);
        archive.Number(ref _blend, 0, 1);
        archive.Number(ref _agreement, -1e9, 1e9);
        archive.Number(ref _spread, 0, 1e9);
        if (archive.IsRestoring)
        {
            _mean.Start(Period);
        }

        if (archive.Version == 1)
        {
            RestoreVersion1(archive);
        }
        else
        {
            Phase.Exchange(archive, _phases.AsSpan(0, Period));
            _mean.Exchange(archive);
        }

        Derive();
        Aim();
    }

    private static int Room(int period) => (period + RoomStep - 1) / RoomStep * RoomStep;

    // Over whole cycles the pattern cancels, and what is left of the changes is the trend: their mean over each span that fits.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Trend(ReadOnlySpan<short> changes, int period, int span)
    {
        int starts = Math.Min(changes.Length - span + 1, period);
        (long rise, long spans) = (0, 0);
        for (int back = 0; back < span + starts - 1; back++)
        {
            spans += (back < starts ? 1 : 0) - (back >= span ? 1 : 0);
            rise += changes[back] * spans;
        }

        return (double)rise / starts / span;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillMean(ReadOnlySpan<short> changes, double latest)
    {
        long rise = 0;
        foreach (short change in changes)
        {
            rise += change;
        }

        _mean.Start(Period);
        for (int back = changes.Length; back >= 0; back--)
        {
            _mean.Add(latest - (_unit * ChangeHistory.Grain * rise));
            rise -= back > 0 ? changes[back - 1] : 0;
        }
    }

    // It kept a quick value, a steady one and an excess for each phase; then each one's run; then its latest reading.
    private void RestoreVersion1(Archive archive)
    {
        (float[] values, byte[] runs, double[] readings) = (new float[3 * Period], new byte[Period], new double[Period]);
        archive.Numbers(values);
        archive.Bytes(runs);
        archive.Numbers(readings, -1e124, 1e124);
        for (int i = 0; i < Period; i++)
        {
            _phases[i].Set(values[(3 * i) + 1], (double)values[3 * i] - values[(3 * i) + 1]);
            _phases[i].SetExcess(values[(3 * i) + 2], runs[i]);
            _mean.Add(readings[(_phase + i) % Period]);
        }

        _mean.Settle(drift: 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Aim() => (Latest, Next) = (Value((_phase == 0 ? Period : _phase) - 1), Value(_phase));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PhaseAfter(long steps)
    {
        long phase = _phase + steps;
        phase = (ulong)phase < (ulong)Period ? phase : phase % Period;
        return (int)(phase < 0 ? phase + Period : phase);
    }

    private void Derive() => (_steadyRate, _perUnit) = (Math.Max(SteadyRate, 1.0 / (_cycles + 1)), _unit == 0 ? 0 : 1 / _unit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Value(int index)
    {
        ref Phase phase = ref _phases[index];
        return _unit * (phase.Steady + (_blend * phase.Apart));
    }

    private void Update(ref Phase phase, double distance)
    {
        (double steady, double apart) = (phase.Steady, phase.Apart);
        double expected = steady + (_blend * apart);
        double surprise = distance - expected;
        double reach = (Clip * _size) + 1e-6;
        (double clipped, double repeated) = (surprise, 0);
        if (Math.Abs(surprise) > reach)
        {
            clipped = Math.CopySign(reach, surprise);
            repeated = Repeated(ref phase, surprise - clipped);
        }
        else
        {
            phase.ClearExcess();
        }

        _size += (Math.Abs(clipped) + 1e-9 - _size) * double.MinNative(_perPeriod, 1.0 / 16);

        double target = expected + clipped;
        double weight = 1 / ((reach * reach * (1 / (Clip * Clip))) + (apart * apart / 4));
        _agreement = (BlendKeep * _agreement) + (weight * apart * (target - steady)) + 1e-30;
        _spread = (BlendKeep * _spread) + (weight * apart * apart) + 1e-30;

        // The steady version may lag by noise, but not by more: it would take too long to forget.
        double quick = steady + apart + (QuickRate * (target - steady - apart));
        apart = Numbers.Clamp(quick - steady - (_steadyRate * (target - steady)), reach);
        phase.Set(quick - apart + repeated, apart);
    }

    // A large surprise is believed only as far as the same one keeps coming at this phase: a nightly job, not a glitch.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Repeated(ref Phase phase, double excess)
    {
        bool again = excess * phase.Excess > 0;
        int run = again ? Math.Min(phase.Run + 1, Regular) : 1;
        double regular = again ? Numbers.Clamp(excess, Math.Abs(phase.Excess)) : excess;
        double repeated = run == Regular ? regular : 0;
        phase.SetExcess(run == Regular ? excess - repeated : regular, run);
        return repeated;
    }
}
