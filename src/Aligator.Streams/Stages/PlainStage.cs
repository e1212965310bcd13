using Aligator.Core;

namespace Aligator.Streams.Stages;

/// <summary>Turns numbers into steps.</summary>
internal sealed class PlainStage : SingleStage<double, AligatorStep>
{
    // Set when nobody else sees the estimator or its steps, so that the simplest call pays for no lock.
    private readonly AligatorEstimator? _unobserved;

    public PlainStage(AligatorOptions options, StreamOptions stream)
        : base(options, stream) => _unobserved = stream is { Metrics: null, Watcher: null } ? Live.Estimator : null;

    public override bool CallsOut => _unobserved is null || HasExperts;

    public override AligatorStep Process(double element) => _unobserved is { } estimator ? estimator.Update(element) : Live.Step(element, time: null, Stream);
}
