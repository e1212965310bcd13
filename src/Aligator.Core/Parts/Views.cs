using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Aligator.Core.Parts;

/// <summary>A number for each of the two views that a branch has of a series. They are worked on side by side.</summary>
internal readonly struct Views
{
    private readonly Vector128<double> _both;

    public Views(double simple, double refined) => _both = Vector128.Create(simple, refined);

    public Views(double both) => _both = Vector128.Create(both);

    private Views(Vector128<double> both) => _both = both;

    public double Simple => _both[0];

    public double Refined => _both[1];

    public double Sum => Simple + Refined;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Views operator +(Views left, Views right) => new(left._both + right._both);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Views operator +(Views left, double right) => new(left._both + Vector128.Create(right));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Views operator -(Views left, double right) => new(left._both - Vector128.Create(right));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Views operator *(Views left, Views right) => new(left._both * right._both);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(Span<double> two) => (Vector128.Create<double>(two) + _both).CopyTo(two);
}
