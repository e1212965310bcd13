using System.Runtime.CompilerServices;
using Aligator.Core.Parts;
using Aligator.Core.Snapshots;
using Aligator.Core.Vectors;

namespace Aligator.Core.Experts;

/// <summary>
/// Corrects the pool's forecast by a fading ridge regression of its error on how far the last eight readings lie from it.
/// Readings are measured as in <see cref="ExpertPool"/>.
/// </summary>
internal struct LagRegression
{
    private const int Lags = HalfRow.Length;

    // Cases fade over this many. After as many readings, only one run of 32 in four is learned from.
    private const double Memory = 4096;
    private const int Plenty = 4096;
    private const int Run = 32;

    // Coefficients whose squares add up to less than this explain about as small a share of the error, and chance gives a third of it.
    // They need only the run that follows each time they are worked out.
    private const float Trifle = .012f;
    private const int LongestInterval = 512;

    // Beyond this many steps ahead the lags have nothing more to say.
    private const int Foresight = 2 * Lags;

    // No case weighs more than this many ordinary ones.
    private const float Trust = 256;

    // The ridge is worth this many cases: half as many again for each further lag, and twice as many after 48 readings.
    private const double Ridge = 8;
    private const double RidgePerLag = .5;
    private const double EarlyRidge = 48;

    private LagsAndOne _past; // newest first, so the first is always 0
    private LagsAndOne _coefficients; // the last is always 0
    private Moments _moments; // a row for each lag times every lag, then a row for the error times every lag
    private float _coefficientSum;
    private int _fitted; // cases since the coefficients were worked out
    private bool _matters;
    private float _pull; // the coefficients times the past

    /// <summary>What to add to the pool's forecast.</summary>
    public readonly float Correction(float forecast) => _pull - (_coefficientSum * forecast);

    /// <summary>What to add to the pool's forecast some steps ahead, found by taking each corrected forecast as the next reading.</summary>
    /// <param name="steps">How far ahead.</param>
    /// <param name="forecast">The pool's forecast of the next reading.</param>
    /// <param name="slope">Its slope.</param>
    /// <param name="gain">The share of an error that its level takes on.</param>
    public readonly double Correction(double steps, float forecast, float slope, float gain)
    {
        (LagsAndOne past, float taken, float correction, float reach) = (_past, 0, 0, 0);
        for (int i = 0; i < Lags; i++)
        {
            reach = float.MaxNative(reach, Math.Abs(past[i] - forecast));
        }

        for (int step = 0; step < Foresight && step < steps - .5; step++)
        {
            taken += gain * correction;
            correction = 0;
            for (int i = Lags - 1; i >= 0; i--)
            {
                correction += _coefficients[i] * (past[i] - forecast - taken);
                past[i + 1] = past[i];
            }

            // Coefficients that were fitted one step ahead may not be stable when fed their own forecasts.
            correction = Math.Abs(correction) > 2 * reach ? float.CopySign(2 * reach, correction) : correction;
            past[0] = forecast + taken + correction;
            forecast += slope;
        }

        return steps > Foresight ? taken : taken + correction;
    }

    /// <summary>Whether it can do without some readings that follow those seen, since it has found nothing and is not due to look again.</summary>
    public readonly bool CanSkip(long seen, int count) => !_matters && (seen & (LongestInterval - 1)) is >= Run and var since && since + count < LongestInterval;

    /// <summary>Takes the latest readings, oldest first, after it has skipped them.</summary>
    public void Recall(ReadOnlySpan<double> values, double perUnit)
    {
        _pull = 0;
        for (int i = 1; i < Lags; i++)
        {
            float past = _past[i] = (float)((values[^(i + 1)] - values[^1]) * perUnit);
            _pull += _coefficients[i] * past;
        }
    }

    /// <summary>Learns a reading.</summary>
    /// <param name="change">The reading less the one before.</param>
    /// <param name="forecast">The pool's forecast of that change.</param>
    /// <param name="variance">The expected squared error; positive.</param>
    /// <param name="seen">How many readings there have been, this one included.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn<TLanes>(float change, float forecast, float variance, long seen)
        where TLanes : struct, ILanes<TLanes>
    {
        // Eight coefficients need far fewer cases than a long stream brings. Taking one run in four avoids locking on to a short period.
        if (seen < Plenty || (seen & (3 * Run)) == 0)
        {
            Fit<TLanes>(change, forecast, variance, seen);
        }

        Unsafe.SkipInit(out HalfRow pulls);
        for (int i = Lags - TLanes.Count; i >= 0; i -= TLanes.Count)
        {
            TLanes past = TLanes.Load(in _past[0], i) - change;
            past.Store(ref _past[0], i + 1);
            (past * TLanes.Load(in _coefficients[0], i + 1)).Store(ref pulls[0], i);
        }

        _pull = pulls.Sum();
    }

    /// <summary>Takes readings that were never made as lying on a straight line to the new origin.</summary>
    public void Coast(long steps, float moved, float slope)
    {
        int filled = (int)Math.Min(steps, Lags);
        for (int i = Lags - 1; i > 0; i--)
        {
            _past[i] = Lanes.Limit(i < filled ? -i * slope : _past[i - filled] - moved);
        }

        Aim();
    }

    /// <summary>Follows a change of unit.</summary>
    public void Rescale(double factor)
    {
        Lanes.Rescale(_past, factor);
        Aim();
    }

    public void Exchange(Archive archive)
    {
        if (!archive.Begin("LAGS"u8, version: 2))
        {
            return;
        }

        archive.Numbers(_past[1..Lags], -Lanes.Most, Lanes.Most);
        archive.Numbers(_moments, -1e5f, 1e5f);
        archive.Numbers(_coefficients[..Lags], -Lags, Lags);
        archive.Numbers(new Span<float>(ref _pull));
        archive.Numbers(new Span<float>(ref _coefficientSum), -Lags * Lags, Lags * Lags);
        if (archive.Version > 1)
        {
            archive.Integer(ref _fitted, 0, 2 * LongestInterval);
            archive.Flag(ref _matters);
        }
        else
        {
            _matters = true;
        }

        archive.End();
    }

    [MethodImpl(Lanes.Kernel)]
    private void Fit<TLanes>(float change, float forecast, float variance, long seen)
        where TLanes : struct, ILanes<TLanes>
    {
        Unsafe.SkipInit(out HalfRow distances);
        Unsafe.SkipInit(out HalfRow squares);
        for (int i = 0; i < Lags; i += TLanes.Count)
        {
            TLanes distance = TLanes.Load(in _past[0], i) - forecast;
            distance.Store(ref distances[0], i);
            (distance * distance).Store(ref squares[0], i);
        }

        // Each case is weighed down by its own size, so none adds more than 1 and the moments have no unit.
        float miss = change - forecast;
        float weight = 1 / ((Trust * variance) + squares.Sum() + (miss * miss));
        for (int i = 0; i < Lags; i += TLanes.Count)
        {
            TLanes weighed = TLanes.Load(in distances[0], i) * weight;
            Add(0, i, weighed * distances[0]);
            Add(1, i, weighed * distances[1]);
            Add(2, i, weighed * distances[2]);
            Add(3, i, weighed * distances[3]);
            Add(4, i, weighed * distances[4]);
            Add(5, i, weighed * distances[5]);
            Add(6, i, weighed * distances[6]);
            Add(7, i, weighed * distances[7]);
            Add(Lags, i, weighed * miss);
        }

        _fitted++;

        // The coefficients move less as history grows, so they are worked out less often.
        int interval = seen < 64 ? 1 : seen < 512 ? 16 : seen < Plenty ? 64 : LongestInterval;
        if ((seen & (interval - 1)) == 0)
        {
            Solve(seen);
        }
    }

    private void Aim()
    {
        (_pull, _coefficientSum, float squares) = (0, 0, 0);
        for (int i = 0; i < Lags; i++)
        {
            _pull += _coefficients[i] * _past[i];
            _coefficientSum += _coefficients[i];
            squares += _coefficients[i] * _coefficients[i];
        }

        _matters = squares > Trifle;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add<TLanes>(int row, int column, TLanes term)
        where TLanes : struct, ILanes<TLanes> =>
        (TLanes.Load(in _moments[0], (row * Lags) + column) + term).Store(ref _moments[0], (row * Lags) + column);

    // Further lags are shrunk harder.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Solve(long seen)
    {
        Span<double> system = stackalloc double[Moments.Length];
        (float keep, _fitted) = ((float)(1 - ((seen < Plenty ? _fitted : 2 * _fitted) / Memory)), 0);
        for (int i = 0; i < Moments.Length; i++)
        {
            system[i] = _moments[i];
            _moments[i] = Math.Abs(_moments[i]) > 1e-20f ? _moments[i] * keep : 0;
        }

        double ridge = Ridge * (1 + (EarlyRidge / seen)) / Math.Min(seen, Memory);
        for (int i = 0; i < Lags; i++)
        {
            system[i * (Lags + 1)] = (system[i * (Lags + 1)] * (1 + (ridge * (1 + (RidgePerLag * i))))) + 1e-9;
        }

        Span<double> solution = LeastSquares.Solve(system, Lags);
        for (int i = 0; i < Lags; i++)
        {
            _coefficients[i] = Math.Abs(solution[i]) is > 1e-9 and <= Lags ? (float)solution[i] : 0;
        }

        Aim();
    }

    [InlineArray(Lags + 1)]
    private struct LagsAndOne
    {
        private float _first;
    }

    [InlineArray(Length)]
    private struct Moments
    {
        public const int Length = (Lags + 1) * Lags;

        private float _first;
    }
}
