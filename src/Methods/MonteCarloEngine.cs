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
    // A few times what the benchmark's section "everyday" shows at N = 2000.
    private const double TimeUntilMapStops = 1000;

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
        run.IsBlock ? BeginBlock(run, saved, stop) : WithReceivedPower(run, BeginRealisation(run, saved, stop));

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
        disorder = null;
    }

    private static bool SuitsBitKernels(Parameters at) => at.Codes == ChannelWords.Binary && at.HasEqualPowers;

    private static FinishedComputation Unreachable() => new(new RunResult { Basin = BasinLabel.Unreachable });

    private IComputation BeginBlock(Run block, byte[]? saved, CancellationToken stop)
    {
        var point = block.Point;
        var small = SuitsBitKernels(point.Parameters)
            ? SmallRuns.For(point.Users, point.Chips, DetectorOf(point), SettingOf(point), Tuning.Default.Width)
            : null;
        return small is null
            ? new RealisationBlock(block, context, saved, (one, state) => Begin(one, state, stop))
            : new SmallBlock(block, context, small, saved);
    }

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
        var key = DisorderKey.For(at.Alpha, run.Point.Users, context.Seed, run.Realisation);
        if (disorder?.Key == key && drawnFor == (at.Codes, at.Powers))
            return disorder;

        Dispose();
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
