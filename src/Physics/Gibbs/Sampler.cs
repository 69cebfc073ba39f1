using CdmaSweep.Physics.Dynamics;

namespace CdmaSweep.Physics.Gibbs;

/// <summary>One run of the Gibbs sampler, which can be advanced in any number of pieces.</summary>
internal abstract class Sampler : IDisposable
{
    /// <summary>Sequential attempts get their random numbers so many at a time. Changing it changes results.</summary>
    public const int AttemptsPerBlock = 2048;

    private readonly long[] outputs;

    protected Sampler(SamplerState state, Clock clock, RunSetting setting)
    {
        (State, Clock) = (state, clock);
        outputs = Array.ConvertAll(setting.Times, clock.TicksUntil);
        Flips = new FlipRecord(
            state,
            TotalTicks,
            setting.IsExtendable ? TotalTicks : FlipRecord.SecondHalfOf(TotalTicks)
        );
    }

    public SamplerState State { get; }

    public Clock Clock { get; }

    public long TotalTicks => outputs[^1];

    public bool IsFinished => State.Measurements.Count == outputs.Length;

    /// <summary>
    /// The share of users that the sign of their time average over the second half gets wrong. A tie is half an error.
    /// </summary>
    public double DecoderErrorRate => Flips.DecoderErrorRate;

    /// <summary>For each user, the sign of that average.</summary>
    public double[] Decisions => Flips.Decisions;

    /// <summary>Since it was begun or taken up.</summary>
    public long FlipCount => Flips.Count;

    protected FlipRecord Flips { get; }

    public void Advance(long ticks)
    {
        long stop = State.Ticks + Math.Min(ticks, TotalTicks - State.Ticks);
        while (!IsFinished)
        {
            long output = outputs[State.Measurements.Count];
            if (State.Ticks == output)
                Measure();
            else if (State.Ticks < stop)
                Proceed(Math.Min(output, stop) - State.Ticks);
            else
                return;
        }
    }

    public abstract void Dispose();

    /// <summary>Adds a measurement to the state.</summary>
    protected abstract void Measure();

    /// <summary>Makes at most so many ticks.</summary>
    protected abstract void Proceed(long ticks);
}
