using System.Runtime.CompilerServices;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Parts;

/// <summary>
/// Holds back a reading that is far from its forecast, until the next ones show whether it was a spike or a shift.
/// Meanwhile the forecast and the estimate follow it only as far as such readings have been real before.
/// </summary>
/// <param name="trusting">Whether every far reading is a shift.</param>
internal struct Gate(bool trusting)
{
    // In readings: nothing is held before the first count, nothing is flagged before the second, and the extent means little before the third.
    private const int WarmUp = 2;
    private const int Unflagged = 8;
    private const int Young = 256;

    // In usual errors. Among glitches, a smaller error is one of them too.
    private const double Width = 8;
    private const double GlitchyWidth = 5;

    // After this many readings the gate's variance is still doubled, since a scale from few errors may be too small.
    private const double EarlyWidening = 16;

    // Two far readings agree within this many usual errors, or this share of their own error.
    private const double Agreement = 3;
    private const double RelativeAgreement = .02;

    // Shares of a held error: more than the first is still there, less than the second has vanished, and one that is out by the third is another glitch.
    private const double Lasting = .5;
    private const double Vanished = .05;
    private const double Scatter = .1;

    // Glitches come up to three in a row, and now and then two such runs meet.
    private const int Run = 3;
    private const int LongestHold = 8;

    // In usual errors: beyond the first a reading is rubbish, and within the second it may well be real.
    private const double Absurd = 1e9;
    private const double Plausible = 30;

    // A jump is like an earlier one within this factor. With no record, the chance that it is real depends on where it lands.
    private const double Alike = 3;
    private const double ChanceInExtent = .9;
    private const double ChanceIfMoving = .6;

    // In usual errors. The first forecasts of plain noise cover about three.
    private const double Moving = 6;

    // A sensor is at rest if, over this many readings, it has moved by a step in fewer than one in ten.
    private const int RestReadings = 32;
    private const double RestChange = .1;
    private const double Largest = 1e110;

    private ErrorScale _scale;
    private Resolution _resolution;
    private Excursions _excursions = new();
    private Extent _extent;
    private Outcomes _outcomes;
    private Codes _codes;
    private double _held; // the error of the reading being held, or of the latest shift
    private int _holding; // how many in a row have been held
    private int _agreeing; // how many of the latest of them agree
    private int _probation; // for how many more readings the latest shift can be taken back
    private bool _holdsCode;
    private bool _believes;
    private bool _isWary; // whether the stream was glitchy at the latest close look

    /// <summary>The usual squared error.</summary>
    public readonly double Variance => _scale.Slow;

    /// <summary>Whether a reading is held that is probably real, and so is the best estimate.</summary>
    public readonly bool Believes => _believes;

    /// <summary>After a shift: whether to move to the reading just judged, since none was held before it.</summary>
    public bool ShiftsAtOnce { get; private set; }

    private readonly double Widest => double.MaxNative(_scale.Slow, _scale.Fast);

    public void Start(double first) => (_resolution, _extent) = (new Resolution(first), new Extent(first));

    /// <summary>Judges a reading.</summary>
    /// <param name="value">The reading.</param>
    /// <param name="miss">Its error, against a forecast that leaves out anything held.</param>
    /// <param name="seen">How many readings came before.</param>
    /// <param name="spread">How many times the usual squared error to expect of it: 1 after a usual gap.</param>
    /// <returns>Ok to learn it, Spike to hold it, or Shift to move to the held reading (see <see cref="ShiftsAtOnce"/>) and then learn this one.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StepStatus Judge(double value, double miss, long seen, double spread)
    {
        double previous = _resolution.Latest;
        _resolution.Learn(value);

        // A value that stands until the next has not wandered during a gap.
        spread = trusting ? 1 : spread;
        return (_holding | _probation) == 0 && miss * miss <= GlitchyWidth * GlitchyWidth * Widest * spread
            ? Admit(previous, value, miss, seen)
            : JudgeClosely(previous, value, miss, seen, spread);
    }

    /// <summary>Takes note of the error of a reading that was learned.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn(double square, long seen) => _scale.Learn(square, seen);

    /// <summary>How much of the error just held to expect in the next reading. It also sets <see cref="Believes"/>.</summary>
    /// <param name="gain">How much of an ordinary error lasts, which is the guess until held ones have a record.</param>
    public double Follow(double gain)
    {
        // An error far beyond the noise, the signal's range and anything that has lasted before is most likely a glitch.
        double sigma = Math.Sqrt(Widest);
        bool inExtent = _extent.Holds(_resolution.Latest, Agreement * sigma);
        double plausible = Math.Max(Math.Max(Plausible * sigma, Alike * _outcomes.LargestLasting), (inExtent ? Alike : 1) * _extent.Width);
        if (_holdsCode || _isWary || Math.Abs(_held) >= 1000 * plausible)
        {
            return 0;
        }

        // A signal that has moved far beyond its noise may well move again, the more so if its ordinary errors last.
        double guess = inExtent ? Math.Max(gain, ChanceInExtent) : gain;
        double chance = _outcomes.ChanceReal(Math.Abs(_held), _holding, _extent.Width > Moving * Math.Sqrt(_scale.Slow) ? Math.Max(guess, ChanceIfMoving) : 0);
        _believes |= chance > .5 && Math.Abs(_held) < plausible * (1 + (10 * gain * gain));
        return _outcomes.Share(_holding, guess) * _held / (1 + Numbers.Power(_held / plausible, 4));
    }

    public void Exchange(Archive archive)
    {
        if (!archive.Begin("GATE"u8, version: 2))
        {
            return;
        }

        _scale.Exchange(archive);
        _resolution.Exchange(archive);
        archive.Number(ref _held, -Largest, Largest);
        archive.Integer(ref _holding, 0, LongestHold);
        archive.Require(_holding == 0 || _held != 0, "a held reading is missing");
        _outcomes.Exchange(archive);
        if (archive.Version == 1)
        {
            (_extent, _agreeing) = (new Extent(_resolution.Latest), 1);
            _excursions.Resume(Math.Sqrt(_scale.Slow));
        }
        else
        {
            _excursions.Exchange(archive);
            _extent.Exchange(archive);
            _codes.Exchange(archive);
            archive.Flag(ref _believes);
            archive.Integer(ref _agreeing, 0, LongestHold);
            archive.Integer(ref _probation, 0, Run);
            archive.Flag(ref _holdsCode);
        }

        archive.End();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private StepStatus Admit(double previous, double value, double miss, long seen)
    {
        _extent.Learn(value - miss, seen);
        return _excursions.Learn(previous, value, _resolution.Smallest, seen) ? Recover(previous, value, seen) : StepStatus.Ok;
    }

    // Glitches have been passing as usual errors. The scale starts again from the usual change, and the level from this reading.
    // They have stretched the extent too, which is worth keeping only if it holds a real shift.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private StepStatus Recover(double previous, double value, long seen)
    {
        double change = Math.Max(_excursions.UsualChange, _resolution.Smallest);
        if (trusting || IsAtRest(seen) || _outcomes.IsLively || Widest <= 4 * change * change)
        {
            return StepStatus.Ok;
        }

        (_scale, _extent) = (default, _outcomes.LargestLasting > 0 && seen > Young ? _extent : new Extent(value));
        _scale.Learn(change * change, seen);
        _outcomes.NoteFar(seen, isFirst: false);
        _outcomes.NoteGlitch(Math.Abs(value - previous), isRun: true);
        _outcomes.NoteGlitch(Math.Abs(value - previous), isRun: false);
        _codes.Add(previous, change);
        return Shift(value, atOnce: true);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private StepStatus JudgeClosely(double previous, double value, double miss, long seen, double spread)
    {
        // An error that dwarfs the held one is another matter, and gets a hearing of its own.
        (double size, double sigma) = (Math.Abs(miss), Math.Sqrt(Widest));
        (int holding, bool onProbation, bool atRest) = (size > Width * Math.Abs(_held) ? 0 : _holding, _probation > 0, IsAtRest(seen));
        double lasted = holding > 0 ? miss / _held : 0;
        bool believed = _believes || atRest;
        bool goesOn = _believes && lasted > Lasting;
        (_holding, _believes, _probation) = (0, false, Math.Max(_probation - 1, 0));

        // Even among glitches, a move like one that lasted, to somewhere the signal has been, is believed. No such place is a code.
        bool inExtent = _extent.Holds(value, Agreement * sigma);
        bool familiar = inExtent && size > Lasting * _outcomes.LargestLasting && size < Alike * _outcomes.LargestLasting;
        bool isCode = !(inExtent && _outcomes.IsLively) && _codes.Has(value, Closeness(size));
        _isWary = !atRest && !familiar && !goesOn && _outcomes.IsGlitchy(seen, size);
        bool far = IsFar(size, holding, isCode || _isWary ? GlitchyWidth : Width, seen, spread);
        if (trusting)
        {
            return far && value != previous ? Shift(value, atOnce: true) : Admit(previous, value, miss, seen);
        }

        if (far && onProbation && Math.Abs(miss + _held) <= Math.Max(Vanished * Math.Abs(_held), Agreement * sigma))
        {
            return TakeBack(previous, value, atRest);
        }

        // Rubbish such as 1e38 would take hundreds of readings to forget, so a longer burst of it is sat out. So is one of the very same code.
        bool absurd = size > Absurd * Math.Max(Math.Max(sigma, _resolution.Smallest), _outcomes.LargestLasting);
        bool repeatsCode = isCode && value == previous;
        bool scattered = _isWary && Math.Abs(lasted - 1) > Scatter;
        bool outOfPatience = holding >= (absurd || repeatsCode ? LongestHold : scattered ? 2 * Run : believed && !isCode ? 2 : Run);
        bool agrees = lasted > Lasting && Math.Abs(miss - _held) <= Math.Max(Agreement * sigma, RelativeAgreement * Math.Abs(_held));
        _agreeing = agrees ? Math.Min(_agreeing + 1, LongestHold) : 1;
        if (holding > 0)
        {
            int needed = repeatsCode ? LongestHold : isCode || (_isWary && _outcomes.HasRuns) ? Run + 1 : _isWary ? Run : 2;
            bool shifted = lasted > Lasting && (outOfPatience || _agreeing >= needed);
            Record(previous, holding, lasted, shifted, ended: !far, atRest);
            if (shifted)
            {
                _codes.Remove(value, Closeness(size));
                _codes.Remove(value - miss, Closeness(size));
                (_held, _probation) = (miss, Math.Max(Run - holding, 0));
                return Shift(value, atOnce: false);
            }
        }

        // Where a sensor at rest has often had showers of this size, they are all the signal there is.
        bool isShower = atRest && !isCode && _outcomes.IsLively && size <= Width * _outcomes.LargestLasting;
        if (!far || outOfPatience || isShower || (_outcomes.NoteFar(seen, holding == 0) && !absurd))
        {
            return Admit(holding > 0 ? value : previous, value, miss, seen);
        }

        // If the reading has not moved, it is the forecast that has: a pattern has failed to come.
        bool stayed = !_isWary && !atRest && (holding == 0 || believed) && Math.Abs(value - previous) < Math.Min(Agreement * sigma, size / Width);
        _believes = !isCode && (stayed || goesOn || (familiar && !_outcomes.HasSeenGlitch(size)));
        (_held, _holding, _holdsCode, _probation) = (miss, holding + 1, isCode, 0);
        _excursions.Excuse();
        return StepStatus.Spike;
    }

    private readonly bool IsFar(double size, int holding, double width, long seen, double spread)
    {
        // A scale from few errors may well be too small. But until readings are flagged, holding one by mistake costs little.
        double doubt = 1 + ((seen < Unflagged ? EarlyWidening / 4 : EarlyWidening) / seen);

        // A step of the sensor is never far. The smallest change counts as one once it is proven, or beside a much larger error.
        double step = holding > 0 && size < Math.Abs(_held) / Width ? _resolution.Smallest : _resolution.Step;
        return seen >= WarmUp && size * size > width * width * Widest * doubt * spread && size > Math.Max(1.5 * step, 1 / Largest);
    }

    // What a reading shows about the one held before it. Codes are known by their value, so they say nothing about other far readings.
    private void Record(double previous, int holding, double lasted, bool shifted, bool ended, bool atRest)
    {
        double size = Math.Abs(_held);
        if (!_holdsCode)
        {
            _outcomes.NoteLasted(holding, lasted);
        }

        if (shifted || (ended && atRest && _outcomes.IsLively))
        {
            _outcomes.NoteShift(size);
        }

        if ((shifted || ended) && IsTelling(size))
        {
            bool vanished = !shifted && Math.Abs(lasted) * size <= Math.Max(Vanished * size, Agreement * Math.Sqrt(Widest));
            if (vanished)
            {
                _codes.Add(previous, Closeness(size));
            }

            if (shifted || (!_holdsCode && (atRest || !vanished)))
            {
                _outcomes.NoteReal();
            }
            else if (!_holdsCode)
            {
                _outcomes.NoteGlitch(size, isRun: holding > 1);
            }
        }
    }

    private StepStatus TakeBack(double previous, double value, bool atRest)
    {
        // Where most far readings have been real, this was only a short spell at another level.
        if (_outcomes.IsMostlyReal)
        {
            _probation = 0;
            return Shift(value, atOnce: true);
        }

        bool tells = IsTelling(Math.Abs(_held));
        if (tells)
        {
            _codes.Add(previous, Closeness(Math.Abs(_held)));
        }

        if (tells && !atRest)
        {
            _outcomes.Retract(Math.Abs(_held));
        }

        (_extent, _probation) = (atRest ? _extent : new Extent(value), 0);
        return Shift(value, atOnce: true);
    }

    private StepStatus Shift(double value, bool atOnce)
    {
        ShiftsAtOnce = atOnce;
        _extent.Cover(value);
        _excursions.Excuse();
        return StepStatus.Shift;
    }

    // An error of a few of the sensor's steps is far only because the sensor had sat still.
    private readonly bool IsTelling(double size) => size > 4 * _resolution.Smallest;

    // How near two readings must be to count as the same code, when they have an error of this size.
    private readonly double Closeness(double size) => Math.Min(Agreement * Math.Sqrt(Widest), RelativeAgreement * size);

    private readonly bool IsAtRest(long seen) => seen >= RestReadings && _excursions.UsualChange < RestChange * _resolution.Smallest;
}
