using System.Runtime.CompilerServices;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.MonteCarlo;

/// <summary>One run of random-sequential Glauber dynamics, which can be advanced in any number of pieces.</summary>
internal abstract class Sampler(SamplerState state) : IDisposable
{
    public SamplerState State => state;

    public abstract long TotalAttempts { get; }

    public abstract bool IsFinished { get; }

    /// <summary>The share of users that the sign of their time average over the second half gets wrong. A tie is half an error.</summary>
    public abstract double DecoderErrorRate { get; }

    public abstract void Advance(long attempts);

    public abstract void Dispose();
}

internal sealed unsafe class Sampler<TV> : Sampler
    where TV : unmanaged, IVector<TV>
{
    private const int BlockSize = AttemptBlock<TV>.Size;

    private readonly Configuration<TV> spins;
    private readonly AttemptBlock<TV> block;
    private readonly long[] outputs;
    private readonly long half;
    private KernelChoice? choice;
    private CachedFields<TV>? cache;
    private long windowStart;
    private long flipsInWindow;

    public Sampler(Configuration<TV> spins, SamplerState state, double[] times, ulong stream)
        : base(state)
    {
        this.spins = spins;
        block = new AttemptBlock<TV>(stream, spins.Users, spins.Model.Beta);
        outputs = Array.ConvertAll(times, time => checked((long)Math.Round(time * spins.Users, MidpointRounding.AwayFromZero)));
        half = outputs[^1] / 2;
        windowStart = state.Attempts;
        if (state.Attempts == 0)
        {
            for (int user = 0; user < spins.Users; user++)
                state.TimeWrong[user] = state.Wrong[user] ? Averaged : 0;
        }

        var tuning = spins.Disorder.Tuning;
        if (tuning.Kernel == Kernel.Residual || !block.ThresholdsFit || !CachedFields<TV>.Fit(spins))
            return;
        if (tuning.Kernel == Kernel.Cached)
            cache = new CachedFields<TV>(spins, block.Margin);
        else
            choice = new KernelChoice(spins.Disorder.Key, tuning);
    }

    public override long TotalAttempts => outputs[^1];

    public override bool IsFinished => State.Measurements.Count == outputs.Length;

    public override double DecoderErrorRate => State.TimeWrong.Sum(time => 1 + Math.Sign(2 * time - Averaged)) / (2.0 * spins.Users);

    private long Averaged => Math.Max(1, TotalAttempts - half);

    public override void Advance(long attempts)
    {
        long stop = State.Attempts + Math.Min(attempts, TotalAttempts - State.Attempts);
        while (!IsFinished)
        {
            long output = outputs[State.Measurements.Count];
            if (State.Attempts == output)
                Measure();
            else if (State.Attempts < stop)
                RunWithinBlock(Math.Min(output, stop) - State.Attempts);
            else
                return;
        }
    }

    public override void Dispose()
    {
        cache?.Dispose();
        block.Dispose();
        spins.Dispose();
    }

    private void Measure()
    {
        // With cached fields the residual falls behind between measurements.
        spins.Wrong.SetMembers(State.Wrong);
        State.Measurements.Add(spins.Measure());
    }

    private void RunWithinBlock(long attempts)
    {
        int from = (int)(State.Attempts % BlockSize), to = (int)Math.Min(BlockSize, from + attempts);
        block.Load(State.Attempts / BlockSize);
        if (cache is null)
            RunOnResidual(from, to);
        else
            RunOnCache(cache, from, to);
        State.Attempts += to - from;

        long window = State.Attempts - windowStart;
        if (choice is null || window < spins.Users / 2)
            return;
        if (choice.CachePays((double)flipsInWindow / window, State.Attempts, TotalAttempts - State.Attempts, spins.Disorder.RowsKept))
            (cache, choice) = (new CachedFields<TV>(spins, block.Margin), null);
        (windowStart, flipsInWindow) = (State.Attempts, 0);
    }

    [MethodImpl(Hot.Loop)]
    private void RunOnResidual(int from, int to)
    {
        int* users = block.Users;
        bool[] wrong = State.Wrong;
        for (int slot = from; slot < to; slot++)
        {
            int user = users[slot];
            long interference = spins.Wrong.Interference(user, users[(slot + 1) & (BlockSize - 1)]);
            if (block.SetsRight(slot, spins.Bias[user] + interference) != wrong[user])
                continue;
            spins.Wrong.Toggle(user);
            RecordFlip(user, slot - from);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void RunOnCache(CachedFields<TV> fields, int from, int to)
    {
        bool[] wrong = State.Wrong;
        for (int slot = from; slot < to; slot++)
        {
            if (block.HasThresholds && (slot = fields.SkipRejections(block.Users, block.Thresholds, slot, to)) == to)
                return;
            int user = block.Users[slot];
            if (block.SetsRight(slot, spins.Bias[user] + fields.Interference(user, wrong[user])) != wrong[user])
                continue;
            fields.Flip(user, !wrong[user]);
            RecordFlip(user, slot - from);
        }
    }

    [MethodImpl(Hot.Inline)]
    private void RecordFlip(int user, int attemptsAhead)
    {
        long lasting = TotalAttempts - Math.Max(State.Attempts + attemptsAhead, half);
        State.TimeWrong[user] += (State.Wrong[user] = !State.Wrong[user]) ? lasting : -lasting;
        flipsInWindow++;
    }
}
