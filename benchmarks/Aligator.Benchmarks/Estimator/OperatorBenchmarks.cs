using System.Reactive.Linq;
using Aligator.Core;
using Aligator.Streams;
using BenchmarkDotNet.Attributes;

namespace Aligator.Benchmarks.Estimator;

/// <summary>Time per value through Rx, beside what a user writes today.</summary>
[MemoryDiagnoser]
[SimpleJob(warmupCount: 5, iterationCount: 12)]
public class OperatorBenchmarks : IDisposable
{
    private readonly Pipeline<double> _buffer = new(Readings.Noise(), source => source.Buffer(32, 1).Select(window => window.Average()));
    private readonly Pipeline<double> _scan = new(Readings.Noise(), source => source.Scan((mean, value) => mean + (.1 * (value - mean))));
    private readonly Pipeline<AligatorStep> _noSeason = new(Readings.Noise(), source => source.Aligator(new() { Seasonality = Seasonality.None }));
    private readonly Pipeline<AligatorStep> _noise = new(Readings.Noise(), source => source.Aligator());
    private readonly Pipeline<AligatorStep> _seasonal = new(Readings.Seasonal(), source => source.Aligator());
    private readonly Pipeline<AligatorStep> _wandering = new(Readings.Wandering(), source => source.Aligator());
    private readonly TimedPipeline _even = new(Readings.Timed(uneven: false), new());
    private readonly TimedPipeline _uneven = new(Readings.Timed(uneven: true), new());
    private readonly TimedPipeline _alarming = new(Readings.Timed(uneven: true), new() { Alarms = Sensitivity.Normal });

    [Benchmark(Baseline = true, OperationsPerInvoke = Readings.Length)]
    public double BufferAverage() => _buffer.Run();

    [Benchmark(OperationsPerInvoke = Readings.Length)]
    public double ScanEwma() => _scan.Run();

    [Benchmark(OperationsPerInvoke = Readings.Length)]
    public AligatorStep NoSeason() => _noSeason.Run();

    [Benchmark(OperationsPerInvoke = Readings.Length)]
    public AligatorStep DefaultsOnNoise() => _noise.Run();

    [Benchmark(OperationsPerInvoke = Readings.Length)]
    public AligatorStep DefaultsOnSeason() => _seasonal.Run();

    [Benchmark(OperationsPerInvoke = Readings.Length)]
    public AligatorStep DefaultsOnWanderingSeason() => _wandering.Run();

    [Benchmark(OperationsPerInvoke = Readings.Length)]
    public AligatorStep EvenTimes() => _even.Run();

    [Benchmark(OperationsPerInvoke = Readings.Length)]
    public AligatorStep UnevenTimes() => _uneven.Run();

    [Benchmark(OperationsPerInvoke = Readings.Length)]
    public AligatorStep UnevenTimesWithAlarms() => _alarming.Run();

    public void Dispose()
    {
        Array.ForEach<IDisposable>([_buffer, _scan, _noSeason, _noise, _seasonal, _wandering, _even, _uneven, _alarming], pipeline => pipeline.Dispose());
        GC.SuppressFinalize(this);
    }
}
