using System.Runtime.Intrinsics;
using Aligator.Core.Snapshots;
using Aligator.Core.Time;

namespace Aligator.Core.Far;

/// <summary>
/// Weighs the far experts for any distance by their own errors at a few: seven rungs, from two readings or a few minutes to a week or more.
/// A rung is added once the history is long enough to use it. Time is in usual gaps.
/// </summary>
internal sealed class Ladder
{
    private const int MostRungs = 7;
    private const double Week = 7 * Clock.Day;

    // A weight is the best loss over the expert's own, to a power that grows with the evidence.
    private const double Sharpest = 32;
    private const double SharpnessPerRoot = 8;

    // A loss this many times the best gets none.
    private const double Outclassed = 3;

    // The first expert is the mixture's own forecast, which stands until others have done better.
    // In a history shorter than this their few cases overlap and prove little, and it stands firmer.
    private const double FirstPrior = 2;
    private const double ShortHistory = 300;

    // A near rung soon has cases enough. It rests between forecasts, so as to keep about this many for each expert while the history
    // grows e-fold; but for no more than so many times the nearest distance.
    private const double CasesPerExpert = 2;
    private const double UsualRest = 64;

    // Once that has given it all the cases that it remembers, it rests longer still.
    private const double LateRestShare = 512;
    private const double LongestRest = 512;

    // The rungs before have more cases, and lend this many to steady the next.
    private const double Lent = 16;
    private const int LeastScored = 3;

    // An expert with less than this share of the first one's loss has proved itself.
    private const double ClearLead = .85;

    private readonly List<Rung> _rungs = [];
    private readonly double _nearest;
    private readonly int _ratio;
    private readonly double _slack;
    private int _experts;
    private double _now;
    private double _wake;
    private uint _luck;

    /// <param name="gapSeconds">How long the usual gap is, or 0 if there are no times.</param>
    /// <param name="experts">How many forecasts there are.</param>
    public Ladder(double gapSeconds, int experts)
    {
        double week = gapSeconds > 0 ? Week / gapSeconds : 0;
        (_experts, _ratio) = (experts, week > 4096 ? 4 : 3);
        _nearest = Math.Max(2, Math.Round(week / 4096));

        // On uneven readings, one that comes within a quarter of an hour is near enough to score a forecast by.
        _slack = week / 672;
    }

    public int Experts => _experts;

    /// <summary>The first rung's distance.</summary>
    public double Nearest => _nearest;

    /// <summary>Whether a forecast falls due, or should be kept, at the latest step.</summary>
    public bool IsBusy => _now >= _wake;

    public void Wait(double gaps) => _now = double.MinNative(_now + gaps, 1e15);

    /// <summary>Scores what has fallen due against the reading at the latest step.</summary>
    /// <inheritdoc cref="Rung.Score"/>
    public void Score(double value, double reach, double tail)
    {
        foreach (Rung rung in _rungs)
        {
            while (rung.NextDue < _now + .5)
            {
                if (_now - rung.NextDue <= Math.Max(.5, Math.Min(rung.Distance / 4, _slack)))
                {
                    rung.Score(value, reach, tail);
                }
                else
                {
                    rung.Drop();
                }
            }
        }
    }

    /// <summary>Gives a rung that wants the forecasts made now, until there is none.</summary>
    public Rung? NextToRecord()
    {
        double further = _rungs.Count == 0 ? _nearest : _rungs[^1].Distance * _ratio;
        while (_rungs.Count < MostRungs && 4 * _now >= further)
        {
            _rungs.Add(new Rung(further, _experts));
            further *= _ratio;
        }

        _wake = _rungs.Count < MostRungs ? further / 4 : double.PositiveInfinity;
        foreach (Rung rung in _rungs)
        {
            if (rung.NextRecord <= _now && rung.HasRoom)
            {
                Reschedule(rung);
                return rung;
            }

            _wake = Math.Min(_wake, Math.Min(rung.HasRoom ? rung.NextRecord : double.PositiveInfinity, rung.NextDue - .5));
        }

        return null;
    }

    public void Record(Rung rung, ReadOnlySpan<double> forecasts) => rung.Record(_now, Fours.Of(forecasts), Mix(rung.Distance, forecasts));

    /// <summary>Mixes forecasts by the weights of the rungs on either side of their distance.</summary>
    public double Mix(double gaps, ReadOnlySpan<double> forecasts)
    {
        (int above, double share) = Place(gaps);
        double far = above < 0 ? forecasts[0] : MixAt(above, forecasts);
        double near = share == 1 ? far : above == 0 ? forecasts[0] : MixAt(above - 1, forecasts);
        return near + (share * (far - near));
    }

    /// <summary>The size of the errors at a distance, which never falls with it.</summary>
    /// <param name="gaps">The distance.</param>
    /// <param name="next">Their size one gap ahead.</param>
    /// <param name="measuredAt">That distance, or the furthest at which there are errors yet.</param>
    public double Error(double gaps, double next, out double measuredAt)
    {
        (int above, double share) = Place(gaps);
        (double near, double far) = (next, next);
        for (int i = 0; i <= above; i++)
        {
            (near, far) = (far, Math.Max(far, _rungs[i].Error));
        }

        measuredAt = Math.Min(gaps, above < 0 ? 1 : _rungs[above].Distance);
        return near + (share * (far - near));
    }

    /// <inheritdoc cref="Rung.Widen"/>
    public void Widen(int count, int like)
    {
        (_experts, _wake) = (count, 0);
        _rungs.ForEach(rung => rung.Widen(count, like));
    }

    public void Exchange(Archive archive)
    {
        archive.Number(ref _now, 0, 1e15);
        archive.Integer(ref _luck, 0u, uint.MaxValue);
        int count = new Fields(archive).Integer(_rungs.Count, max: MostRungs);
        for (int i = 0; i < count; i++)
        {
            if (i == _rungs.Count)
            {
                _rungs.Add(new Rung(i == 0 ? _nearest : _rungs[^1].Distance * _ratio, _experts));
            }

            _rungs[i].Exchange(archive);
        }
    }

    // The waits vary, so that a rung does not always look at the same time of day.
    private void Reschedule(Rung rung)
    {
        _luck = unchecked((_luck * 1_664_525) + 1_013_904_223);
        double rest = Math.Min(_now / (CasesPerExpert * _experts), Math.Clamp(_now / LateRestShare, UsualRest * _nearest, LongestRest * _nearest));
        double wait = Math.Max(rung.Distance / (Rung.Slots - .5), rest);
        rung.NextRecord = _now + Math.Max(wait * (.5 + ((_luck >> 8) / 16_777_216.0)) - .5, .5);
    }

    // The first scored rung that reaches as far, or else the last, and how far the distance lies towards it from the one before.
    private (int Above, double Share) Place(double gaps)
    {
        (int above, double near) = (-1, 1);
        while (above + 1 < _rungs.Count && _rungs[above + 1].Count >= LeastScored)
        {
            double far = _rungs[++above].Distance;
            if (far >= gaps)
            {
                return (above, Math.Max(Math.Sqrt(gaps) - Math.Sqrt(near), 0) / (Math.Sqrt(far) - Math.Sqrt(near)));
            }

            near = far;
        }

        return (above, 1);
    }

    private double MixAt(int index, ReadOnlySpan<double> forecasts)
    {
        Span<Vector256<double>> losses = stackalloc Vector256<double>[_experts / Fours.Size];
        losses.Clear();
        _rungs[index].AddLosses(losses, share: 1);
        double lent = Lent;
        for (int before = index - 1; before >= 0 && lent > 0; before--)
        {
            _rungs[before].AddLosses(losses, Math.Min(lent / _rungs[before].Cases, 1));
            lent -= _rungs[before].Cases;
        }

        // Two experts' errors bound how far apart they have been. One that is now much further from the first, as when it expects
        // yesterday's one jump to come again, has no record for that, and unless it has proved itself is scored for once as if it were wrong.
        ReadOnlySpan<Vector256<double>> fours = Fours.Of(forecasts);
        (var lead, var leadLoss, double perCases) = (Vector256.Create(forecasts[0]), Vector256.Create(losses[0][0]), 1 / _rungs[index].Cases);
        Vector256<double> lowest = leadLoss;
        for (int i = 0; i < losses.Length; i++)
        {
            var untried = Vector256.MaxNative(Vector256.Abs(fours[i] - lead) - (perCases * (losses[i] + leadLoss)), Vector256<double>.Zero);
            losses[i] += untried & Vector256.GreaterThan(losses[i], ClearLead * leadLoss);
            lowest = Vector256.MinNative(lowest, losses[i]);
        }

        (var best, int sharpness) = (Vector256.Create(Fours.Least(lowest)), (int)Math.Min(SharpnessPerRoot * Math.Sqrt(_rungs[index].Count), Sharpest));
        (Vector256<double> total, Vector256<double> pull) = (default, default);
        var priors = Vector256.Create(FirstPrior * (1 + (ShortHistory * ShortHistory / (_now * _now))), 1, 1, 1);
        for (int i = 0; i < losses.Length; i++, priors = Vector256<double>.One)
        {
            var ratios = Vector256.ConditionalSelect(Vector256.GreaterThan(losses[i], best), best / losses[i], Vector256<double>.One);
            Vector256<double> weights = priors * Fours.Power(ratios & Vector256.LessThanOrEqual(losses[i], Outclassed * best), sharpness);
            (total, pull) = (total + weights, pull + (weights * (fours[i] - lead)));
        }

        return forecasts[0] + (Numbers.Sum(pull) / Numbers.Sum(total));
    }
}
