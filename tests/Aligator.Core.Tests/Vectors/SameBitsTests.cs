using System.Diagnostics;
using System.Runtime.Intrinsics;
using System.Security.Cryptography;
using Aligator.Core.Adaptive;
using Aligator.Core.Tests.Snapshots;
using Aligator.Core.Time;
using Aligator.Core.Vectors;
using CsCheck;
using static Aligator.Core.Tests.Series;

namespace Aligator.Core.Tests.Vectors;

public sealed class SameBitsTests
{
    private const string WidthVariable = "ALIGATOR_TEST_WIDEST_VECTOR";
    private const string DigestVariable = "ALIGATOR_TEST_EXPECTED_DIGEST";

    // A width that the CPU lacks is run by the runtime in narrower parts, so all four are checked everywhere.
    [Fact]
    public void Every_width_gives_the_same_bits() =>
        Gen.Select(Gen.OneOf(Lifelike, Hostile, Gen.Const(Calm())), AnyOptions).Check(
            test =>
            {
                long[] expected = Bits<OneLane>(test.Item1, test.Item2);
                Assert.Equal(expected, Bits<Lanes128>(test.Item1, test.Item2));
                Assert.Equal(expected, Bits<Lanes256>(test.Item1, test.Item2));
                Assert.Equal(expected, Bits<Lanes512>(test.Item1, test.Item2));
            },
            count: 30);

    [Theory]
    [InlineData("DOTNET_PreferredVectorBitWidth", "256", 256)]
    [InlineData("DOTNET_EnableAVX", "0", 128)]
    [InlineData("DOTNET_EnableHWIntrinsic", "0", 0)]
    public async Task The_bits_hold_with_the_intrinsics_narrowed_or_off(string variable, string setting, int widest)
    {
        string[] arguments =
        [
            typeof(SameBitsTests).Assembly.Location,
            "-method", $"*.{nameof(Another_run_gives_the_same_bits)}",
            "-method", $"*.{nameof(The_widest_vector_allowed_is_the_one_used)}",
        ];
        var start = new ProcessStartInfo("dotnet", arguments)
        {
            RedirectStandardOutput = true,
            Environment = { [variable] = setting, [WidthVariable] = $"{widest}", [DigestVariable] = Digest() },
        };

        using var child = Process.Start(start);
        string report = await child.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);

        Assert.Contains("Total: 2, Errors: 0, Failed: 0, Skipped: 0", report);
    }

    [Fact]
    public void Another_run_gives_the_same_bits() => Assert.Equal(Environment.GetEnvironmentVariable(DigestVariable) ?? Digest(), Digest());

    [Fact]
    public void The_widest_vector_allowed_is_the_one_used()
    {
        int widest = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 0;

        Type lanes = AdaptiveForecaster.Create(AligatorOptions.Default, new Clock(AligatorOptions.Default)).GetType().GenericTypeArguments.Single();

        Assert.Equal(widest == 0 ? nameof(OneLane) : $"Lanes{widest}", lanes.Name);
        Assert.InRange(widest, 0, int.TryParse(Environment.GetEnvironmentVariable(WidthVariable), out int allowed) ? allowed : 512);
    }

    /// <summary>A hash of every bit of state, for each set of options, after many eventful or calm readings with uneven times and with none.</summary>
    private static string Digest()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        IEnumerable<AligatorOptions> all = Version1Cases.Adaptive.Values.Concat(Version1Cases.Paper.Values).Distinct();
        foreach ((AligatorOptions options, double[] values) in all.Select(options => (options, Eventful(1500, seed: 10))).Append((new(), Calm(3000))))
        {
            var timed = new AligatorEstimator(options);
            for (int t = 0; t < values.Length; t++)
            {
                timed.Update(values[t], DateTimeOffset.UnixEpoch.AddSeconds((600 * t) + (t * t % 401)));
            }

            hash.AppendData(timed.ToSnapshot());
            hash.AppendData(After(values, options).ToSnapshot());
        }

        return Convert.ToHexString(hash.GetHashAndReset());
    }

    private static long[] Bits<TLanes>(double[] values, AligatorOptions options)
        where TLanes : struct, ILanes<TLanes>
    {
        var method = new AdaptiveForecaster<TLanes>(options, new Clock(options));
        return [.. values.Where(double.IsFinite).SelectMany(value =>
        {
            method.Learn(Numbers.Clamp(value, Forecaster.Largest));
            return new[] { method.Next, method.Estimate, method.Predict(9) }.Select(BitConverter.DoubleToInt64Bits);
        })];
    }
}
