using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Aligator.Core.Snapshots;

namespace Aligator.Core.Seasons;

/// <summary>The profiles from the middle of one bin to the middle of the next: a slope, and a step at the edge between them.</summary>
internal struct Stretch
{
    // A change between two bins is a step, and not a slope, when it is this many times the changes beside it. At half of those it is all slope.
    private const double Abrupt = 4;
    private const double Gentle = 8;

    private Terms _start;
    private Terms _slope;
    private Terms _step;

    /// <summary>Lays it between the middle two of four bins in a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Lay(Terms earlier, Terms start, Terms end, Terms later)
    {
        (Terms before, Terms change, Terms after) = (start - earlier, end - start, later - end);
        var step = new Terms(StepOf(before.Low, change.Low, after.Low), StepOf(before.High, change.High, after.High));
        (_start, _slope, _step) = (start, change - step, step);
    }

    /// <param name="share">How far along it, from 0 to 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Terms At(double share) => _start + (share * _slope) + (Math.Floor(share + .5) * _step);

    public void Exchange(Archive archive)
    {
        Terms.Exchange(archive, ref _start, Terms.Profiles, 1e140);
        Terms.Exchange(archive, ref _slope, Terms.Profiles, 1e141);
        Terms.Exchange(archive, ref _step, Terms.Profiles, 1e141);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> StepOf(Vector256<double> before, Vector256<double> change, Vector256<double> after)
    {
        Vector256<double> beside = Abrupt * (Vector256.Abs(before) + Vector256.Abs(after));
        Vector256<double> steps = Vector256.LessThan(beside, Gentle * Vector256.Abs(change));
        Vector256<double> ratio = (beside / change) & steps;
        ratio *= ratio;
        return (change / (Vector256<double>.One + (ratio * ratio))) & steps;
    }
}
