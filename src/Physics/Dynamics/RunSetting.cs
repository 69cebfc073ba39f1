using CdmaSweep.Physics.Channels;
using CdmaSweep.Physics.Randomness;

namespace CdmaSweep.Physics.Dynamics;

/// <summary>What a simulated run is given, besides its disorder and its detector.</summary>
internal sealed class RunSetting(Model model, Start start, double[] times, bool isExtendable = false)
{
    // Branches of the run's stream. Changing them changes results.
    private const ulong StartBranch = 0;
    private const ulong UpdatesBranch = 1;

    private readonly double[] labels =
    [
        model.Alpha,
        model.Beta,
        model.BetaS,
        .. InitialSpins.Label(start),
        .. isExtendable ? [] : times,
    ];

    /// <summary>The channel, and the final β.</summary>
    public Model Model { get; } = model;

    public Start Start { get; } = start;

    /// <summary>When to measure.</summary>
    public double[] Times { get; } = times;

    /// <summary>Whether its path must not depend on those times.</summary>
    public bool IsExtendable { get; } = isExtendable;

    /// <summary>The same for every detector, so that all set out from the same spins.</summary>
    public SplitMix RandomForStart(DisorderKey key) => new(SplitMix.Branch(StreamOf(key), StartBranch));

    /// <summary>Runs that differ in anything have independent updates. The paper's sampler adds no label.</summary>
    public ulong StreamOfUpdates(DisorderKey key, ThermalDetector detector) => StreamsOf(key, detector).OfUpdates;

    /// <summary>Both at once, from one pass over the labels.</summary>
    public (SplitMix OfStart, ulong OfUpdates) StreamsOf(DisorderKey key, ThermalDetector detector)
    {
        double[] kind = detector is SoftDetector ? [-1] : [];
        double[] order = detector.Parallel > 0 ? [detector.Parallel] : [];
        ulong ofRun = StreamOf(key);
        ulong plain = SplitMix.Branch(ofRun, UpdatesBranch);
        return (
            new SplitMix(SplitMix.Branch(ofRun, StartBranch)),
            SplitMix.Branch(plain, [.. kind, .. order, .. detector.ScheduleTo(Model.Beta).Label])
        );
    }

    private ulong StreamOf(DisorderKey key) => SplitMix.Branch(key.Stream, labels);
}
