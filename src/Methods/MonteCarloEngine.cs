using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;
using CdmaSweep.Physics;
using CdmaSweep.Physics.Channels;
using CdmaSweep.Physics.Dynamics;
using CdmaSweep.Physics.Gibbs;
using CdmaSweep.Physics.Plain;
using static CdmaSweep.Methods.PhysicsTerms;

namespace CdmaSweep.Methods;

/// <summary>Simulation of any detector. Neighbours that share their disorder draw it once.</summary>
/// <param name="context">The seed and the output times.</param>
/// <param name="couplingBytes">Memory that rows of J may take.</param>
internal sealed class MonteCarloEngine(RunContext context, long couplingBytes) : IEngine
{
    // Ample: at N = 2000 it takes some tens of sweeps.
    private const double TimeUntilMapStops = 1000;

    private SmallRuns? small;
    private (int Users, int Chips) smallSize;
    private IDisorder? disorder;
    private (AxisValue Codes, AxisValue Powers) drawnFor;

    public static RunCost Cost(Point point, RunContext context)
    {
        double[] times = context.Times;
        var (detector, users, chips) = (DetectorOf(point), point.Users, point.Chips);
        bool pulls = point.Start.Kind == StartKind.Energy;
        if (!SuitsBitKernels(point.Parameters))
        {
            return new RunCost(
                DetectionCost.PlainSeconds(detector, users, chips, times, pulls),
                DetectionCost.PlainMemoryBytes(users, chips, times.Length)
            );
        }

        // With noise no field is zero, so sequential MAP comes to a stop.
        bool stops =
            detector is GibbsDetector { Parallel: 0 }
            && !double.IsFinite(point.Parameters.Beta)
            && double.IsFinite(point.Parameters.BetaS);
        double end = (CoolingOf(point)?.Duration ?? 0) + TimeUntilMapStops;
        return new RunCost(
            DetectionCost.Seconds(
                detector,
                users,
                chips,
                stops && times[^1] > end ? [.. times[..^1], end] : times,
                pulls
            ),
            DetectionCost.MemoryBytes(detector, users, chips, times.Length),
            detector is GibbsDetector ? SimulationCost.CouplingBytes(users, chips) : 0
        );
    }

    public IComputation Begin(Run run, byte[]? saved, CancellationToken stop) =>
        (run.IsBlock, run.IsBlock || !context.IsExtendable ? SmallRunsFor(run.Point) : null) switch
        {
            (true, { } runs) => new SmallBlock(run, context, runs, SettingOf(run.Point), saved),
            (true, null) => new RealisationBlock(run, context, saved, (one, state) => Begin(one, state, stop)),
            (false, { } runs) => FinishSmall(run, runs),
            _ => WithReceivedPower(run, BeginRealisation(run, saved, stop)),
        };

    public IComputation CarryOn(Run run, RunResult earlier, StoredTimes times, CancellationToken stop)
    {
        if (earlier.Basin == BasinLabel.Unreachable)
            return Unreachable();
        var (own, ofSampler) = ExtendableRealisation.TakeUp(run.Point, earlier, times, context.Times);
        return WithReceivedPower(run, BeginExtendable(run, own, ofSampler, stop));
    }

    public void Dispose()
    {
        disorder?.Dispose();
        small?.Dispose();
        (disorder, small) = (null, null);
    }

    private static bool SuitsBitKernels(Parameters at) => at.Codes == ChannelWords.Binary && at.HasEqualPowers;

    private static FinishedComputation Unreachable() => new(new RunResult { Basin = BasinLabel.Unreachable });

    private SmallRuns? SmallRunsFor(Point point)
    {
        var size = (point.Users, point.Chips);
        if (
            !SuitsBitKernels(point.Parameters)
            || !SmallRuns.Suit(size.Users, size.Chips, DetectorOf(point), StartOf(point), context.Times[^1])
        )
            return null;

        if (small is null || smallSize != size)
        {
            small?.Dispose();
            (small, smallSize) = (SmallRuns.For(size.Users, size.Chips, context.Times, Tuning.Default.Width), size);
        }

        return small;
    }

    private FinishedComputation FinishSmall(Run run, SmallRuns runs)
    {
        double errorRate = runs.Run(KeyOf(run), (GibbsDetector)DetectorOf(run.Point), SettingOf(run.Point));
        var rows = new Measurement[context.Times.Length];
        foreach (var (time, state) in runs.Measurements.Index())
            rows[time] = new Measurement(context.Times[time], state, Quality.OfSpins(state.M).BitErrorRate);

        var result = Measured.ResultOf(run.Point, rows, isExtendable: false);
        result.DecoderErrorRate = errorRate;
        return new FinishedComputation(result);
    }

    private DisorderKey KeyOf(Run run) =>
        DisorderKey.For(run.Point.Parameters.Alpha, run.Point.Users, context.Seed, run.Realisation);

    private IComputation BeginRealisation(Run run, byte[]? saved, CancellationToken stop)
    {
        if (DetectorOf(run.Point) is not GibbsDetector and var detector)
        {
            var estimator = Estimators.Begin(DisorderOf(run), detector, SettingOf(run.Point), saved, stop);
            return estimator is null ? Unreachable() : new Estimation(run.Point, estimator, context.IsExtendable);
        }

        var clock = ClockOf(run.Point);
        if (context.IsExtendable)
        {
            var (own, ofSampler) = saved is null ? (new(clock.Users), null) : ExtendableState.FromBytes(saved, clock);
            return BeginExtendable(run, own, ofSampler, stop);
        }

        var state = saved is null ? null : SamplerState.FromBytes(saved, clock);
        return SamplerFor(run, state, stop) is { } sampler
            ? new Realisation(run.Point, sampler, context)
            : Unreachable();
    }

    /// <summary>E − F scatters with |y|², so a perceptron's training error needs that too.</summary>
    private IComputation WithReceivedPower(Run run, IComputation computation) =>
        run.Point.Parameters.Codes == ChannelWords.Gaussian
            ? new PowerNoting(computation, new Reception(DisorderOf(run), ModelOf(run.Point).Channel).Power)
            : computation;

    private IComputation BeginExtendable(Run run, ExtendableState own, SamplerState? state, CancellationToken stop) =>
        SamplerFor(run, state, stop) is { } sampler
            ? new ExtendableRealisation(run.Point, new ExtendableRun(sampler, own, context.Times), context)
            : Unreachable();

    private Sampler? SamplerFor(Run run, SamplerState? state, CancellationToken stop) =>
        DisorderOf(run).Begin((GibbsDetector)DetectorOf(run.Point), SettingOf(run.Point), state, stop);

    private RunSetting SettingOf(Point point) =>
        new(ModelOf(point), StartOf(point), context.Times, context.IsExtendable);

    private IDisorder DisorderOf(Run run)
    {
        var at = run.Point.Parameters;
        var key = KeyOf(run);
        if (disorder?.Key == key && drawnFor == (at.Codes, at.Powers))
            return disorder;

        disorder?.Dispose();
        disorder = null;
        drawnFor = (at.Codes, at.Powers);
        disorder = SuitsBitKernels(at)
            ? Disorder.Draw(key, Tuning.Default with { CouplingMemory = couplingBytes })
            : new PlainDisorder(key, SourceOf(at.Codes), ModelOf(run.Point).Powers);
        return disorder;
    }

    private CodeSource SourceOf(AxisValue codes) =>
        codes == ChannelWords.Binary ? CodeSources.Binary
        : codes == ChannelWords.Gaussian ? CodeSources.Gaussian
        : context.Codes is { } matrix && matrix.Word == codes.Word ? CodeSources.Given(matrix.Entries)
        : throw new InvalidOperationException("The coordinator did not send the codes.");

    private sealed class PowerNoting(IComputation computation, double power) : IComputation
    {
        public double Progress => computation.Progress;

        public bool Advance() => computation.Advance();

        public byte[] Save() => computation.Save();

        public RunResult Finish() => new(computation.Finish()) { ReceivedPower = power };

        public void Dispose() => computation.Dispose();
    }
}
