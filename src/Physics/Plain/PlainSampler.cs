using CdmaSweep.Physics.Dynamics;
using CdmaSweep.Physics.Gibbs;
using CdmaSweep.Physics.Randomness;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.Plain;

/// <summary>The Gibbs sampler as it is defined, one update at a time, with the bit kernels' random numbers.</summary>
internal sealed class PlainSampler(
    PlainSpins spins,
    SamplerState state,
    Clock clock,
    RunSetting setting,
    Schedule schedule,
    ulong stream
) : Sampler(state, clock, setting)
{
    private readonly UserPicker picker = new(clock.Users);

    // The bits that choose each attempt's user, and then those of each attempt's uniform.
    private readonly uint[] draws = new uint[2 * AttemptsPerBlock];
    private long drawnBlock = -1;

    private double FieldPerLogit => GlauberRule.FieldPerLogit(Clock.Users, schedule.BetaAt(Clock.TimeAt(State.Ticks)));

    public override void Dispose() { }

    protected override void Measure()
    {
        State.Measurements.Add(spins.Measure());
        if (Clock.IsParallel)
            State.NextOverlaps.Add(State.OverlapAfter([.. NextParallelFlips()]));
    }

    protected override void Proceed(long ticks)
    {
        for (long end = State.Ticks + ticks; State.Ticks < end; State.Ticks++)
        {
            if (Clock.IsParallel)
                NextParallelFlips().ForEach(Flip);
            else
                Attempt();
        }
    }

    private void Attempt()
    {
        var (block, slot) = Math.DivRem(State.Ticks, AttemptsPerBlock);
        if (block != drawnBlock)
            Draw(block);
        int user = (int)((ulong)draws[slot] * (ulong)Clock.Users >> 32);
        uint u = draws[AttemptsPerBlock + slot];
        if (GlauberRule.SetsRight(spins.HalfField(user), FieldPerLogit, u, stream, State.Ticks) == State.Wrong[user])
            Flip(user);
    }

    private List<int> NextParallelFlips()
    {
        var random = new SplitMix(SplitMix.Branch(stream, (ulong)State.Ticks));
        var flipping = new List<int>();
        foreach (int user in picker.Pick(Clock.Parallel, ref random))
        {
            if (GlauberRule.SetsRight(spins.HalfField(user), FieldPerLogit, random.Uniform()) == State.Wrong[user])
                flipping.Add(user);
        }

        return flipping;
    }

    private void Flip(int user)
    {
        spins.Flip(user);
        Flips.Add(user, State.Ticks);
    }

    private unsafe void Draw(long block)
    {
        ulong* generator = stackalloc ulong[Xoshiro<Bits128>.StateWords];
        Xoshiro<Bits128>.Seed(SplitMix.Branch(stream, (ulong)block), generator);
        fixed (uint* first = draws)
            Xoshiro<Bits128>.Fill(generator, (ulong*)first, words: draws.Length / 2);
        drawnBlock = block;
    }
}
