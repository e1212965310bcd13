using System.Numerics;
using System.Runtime.CompilerServices;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Parts;

/// <summary>Mixes forecasts by an inverse power of their fading squared error, which needs no unit and no learning rate.</summary>
/// <param name="priors">The weight of each forecast before any has been scored.</param>
/// <param name="fade">The share of the loss that is forgotten each time.</param>
/// <param name="overlap">How many successive errors tell the same story; 1 for forecasts one step ahead.</param>
internal sealed class Hedge(double[] priors, double fade, int overlap)
{
    // An error that no forecast came near counts as this many usual squared errors at most.
    private const double MostLoss = 64;

    // Until the record is long, a loss counts by its place in it to about this power.
    private const double EarlyFade = 2;

    // The exponent stops at 2^5. A ratio this small can be raised to it without turning subnormal.
    private const int MostSquarings = 5;
    private const double LeastRatio = 1e-9;
    private const double Largest = 1e300;

    private readonly double[] _losses = new double[priors.Length];
    private readonly double[] _weights = Normalised([.. priors]);
    private int _idle; // a bit for each forecast that gets no weight
    private long _scored;
    private long _weighedAt;

    // For each number of squarings, the ratio of losses that gives a weight of 1e-12. A worse record would only delay a comeback.
    private static ReadOnlySpan<double> Hopeless => [1e12, 1e6, 1e3, 32, 5.6, 2.4];

    /// <summary>The weights, which add up to 1.</summary>
    public ReadOnlySpan<double> Weights => _weights;

    /// <summary>The factor by which the priors of some forecasts are raised, and a bit for each of those.</summary>
    public (double Factor, int Bits) Favour { get; set; }

    /// <summary>Scores the first forecasts against a reading. Any others get no weight.</summary>
    /// <param name="forecasts">The forecasts.</param>
    /// <param name="value">The reading.</param>
    /// <param name="square">The squared error of their mixture.</param>
    /// <param name="variance">What that squared error usually is.</param>
    public void Score(ReadOnlySpan<double> forecasts, double value, double square, double variance)
    {
        double trust = square > MostLoss * variance ? Trust(forecasts, value, variance) : 1;
        for (int i = 0; i < forecasts.Length; i++)
        {
            _losses[i] += trust * (value - forecasts[i]) * (value - forecasts[i]);
        }

        if (!TryCount(square, variance))
        {
            _scored++;
            Reweigh(_losses.AsSpan(0, forecasts.Length), variance);
        }
    }

    /// <summary>Counts a reading if the weights can stay as they are. Then <see cref="Add"/> does all the rest of <see cref="Score"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryCount(double square, double variance)
    {
        // With a long record, one more error barely moves the weights.
        if (_scored < 255 || (_scored & 31) == 31 || square > MostLoss * variance)
        {
            return false;
        }

        _scored++;
        return true;
    }

    /// <summary>Adds the squared errors of two neighbouring forecasts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int from, Views squares) => squares.AddTo(_losses.AsSpan(from, 2));

    /// <summary>Gives some forecasts the record of as many of the first ones, and no weight until they are scored.</summary>
    public void Restart(int from, int count)
    {
        Array.Copy(_losses, 0, _losses, from, count);
        Array.Clear(_weights, from, count);
        Normalised(_weights);
    }

    /// <summary>Gives some forecasts a record that is only a little worse than the best, so that a short trial can tell.</summary>
    public void Pardon(int from, int count, double ratio)
    {
        double best = Largest;
        for (int i = 0; i < _losses.Length; i++)
        {
            best = ((_idle >> i) & 1) == 0 ? Math.Min(best, _losses[i]) : best;
        }

        foreach (ref double loss in _losses.AsSpan(from, count))
        {
            loss = Math.Min(loss, ratio * best);
        }
    }

    /// <summary>Says whether some forecasts stand for nothing, and so get no weight from now on.</summary>
    public void SetIdle(int from, int count, bool idle)
    {
        int bits = ((1 << count) - 1) << from;
        _idle = idle ? _idle | bits : _idle & ~bits;
    }

    /// <summary>Keeps only a share of the record, so that what follows soon outweighs it.</summary>
    public void Forget(double kept)
    {
        foreach (ref double loss in _losses.AsSpan())
        {
            loss *= kept;
        }
    }

    /// <param name="archive">The archive.</param>
    /// <param name="stored">How many forecasts it holds. Any beyond this hedge's are dropped, and any that it lacks start with no weight.</param>
    public void Exchange(Archive archive, int stored)
    {
        archive.Integer(ref _scored, 0, long.MaxValue / 2);
        archive.Integer(ref _weighedAt, Math.Max(0, _scored - 32), _scored);
        ExchangeEach(_losses, double.MaxValue);
        ExchangeEach(_weights, 1);
        archive.Require(_weights[0] > 0, "a weight is missing");
        if (stored != priors.Length)
        {
            Normalised(_weights);
        }

        void ExchangeEach(double[] values, double max)
        {
            int kept = Math.Min(stored, values.Length);
            archive.Numbers(values.AsSpan(0, kept), 0, max);
            archive.Numbers(stackalloc double[stored - kept], 0, max);
            Array.Clear(values, kept, values.Length - kept);
        }
    }

    // A wild reading counts as no more than a few dozen ordinary ones, unless some forecast saw it coming.
    private static double Trust(ReadOnlySpan<double> forecasts, double value, double variance)
    {
        double least = Largest;
        foreach (double forecast in forecasts)
        {
            least = Math.Min(least, (value - forecast) * (value - forecast));
        }

        return least > MostLoss * variance ? MostLoss * variance / least : 1;
    }

    private static double[] Normalised(double[] weights)
    {
        double total = 0;
        foreach (double weight in weights)
        {
            total += weight;
        }

        foreach (ref double weight in weights.AsSpan())
        {
            weight /= total;
        }

        return weights;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Reweigh(Span<double> losses, double variance)
    {
        double best = Largest;
        foreach (double loss in losses)
        {
            best = double.MinNative(best, loss);
        }

        // The errors of the first steps say little about what the experts have learned since, so they fade faster.
        double keep = 1 - ((_scored - _weighedAt) * Math.Max(fade, EarlyFade / (_scored + (4 * EarlyFade))));
        _weighedAt = _scored;

        // Losses far above today's errors come from an episode that is over, and would drown out what follows.
        keep /= best * fade > MostLoss * variance ? 256 : 1;

        // The exponent grows as the square root of the evidence: 1, 2, 4 … 32.
        int squarings = Math.Min((BitOperations.Log2((ulong)(_scored / overlap) + 1) + 1) / 2, MostSquarings);
        double worst = best > 0 ? best * Hopeless[squarings] : Largest;
        for (int i = 0; i < losses.Length; i++)
        {
            double weight = losses[i] > best ? double.MaxNative(best / losses[i], LeastRatio) : 1;
            for (int k = 0; k < squarings; k++)
            {
                weight *= weight;
            }

            _weights[i] = ((_idle >> i) & 1) != 0 ? 0 : priors[i] * weight * (((Favour.Bits >> i) & 1) == 0 ? 1 : Favour.Factor);
            losses[i] = losses[i] > 1 / Largest ? keep * double.MinNative(losses[i], worst) : 0;
        }

        _weights.AsSpan(losses.Length).Clear();
        Normalised(_weights);
    }
}
