using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;
using CdmaSweep.Physics;
using CdmaSweep.Physics.Gibbs;

namespace CdmaSweep.Methods;

/// <summary>One run of the Gibbs sampler, in slices.</summary>
internal class Realisation(Point point, Sampler sampler, RunContext context) : IComputation
{
    // An update touches at most N + p numbers, and its overhead is worth a thousand more.
    private const long NumbersPerSlice = 200_000_000;
    private const int OverheadInNumbers = 1000;
    private const int FewestUpdatesPerSlice = 2048;

    private readonly long slice = sampler.Clock.TicksFor(
        Math.Max(FewestUpdatesPerSlice, NumbersPerSlice / (OverheadInNumbers + point.Users + point.Chips))
    );

    public double Progress => (double)sampler.State.Ticks / sampler.TotalTicks;

    protected long Slice => sampler.HasStopped ? long.MaxValue : slice;

    protected virtual double[] Decisions => sampler.Decisions;

    public virtual bool Advance()
    {
        sampler.Advance(Slice);
        return sampler.IsFinished;
    }

    public virtual byte[] Save() => sampler.State.ToBytes();

    public virtual RunResult Finish()
    {
        var result = Measured.ResultOf(point, sampler.State.MeasurementsAt(context.Times), context.IsExtendable);
        double[] decisions = Decisions;
        result.DecoderErrorRate = Quality.Of(decisions).BitErrorRate;
        result.GroupErrorRates.Add(PhysicsTerms.ModelOf(point).Powers.ErrorRatesOf(decisions));
        return result;
    }

    public void Dispose() => sampler.Dispose();
}
