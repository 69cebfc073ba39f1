using System.Collections;
using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;
using CdmaSweep.Physics;
using CdmaSweep.Physics.Gibbs;
using Google.Protobuf;

namespace CdmaSweep.Methods;

/// <summary>A simulated run whose result serves shorter and longer ones along its path.</summary>
internal sealed class ExtendableRealisation(Point point, ExtendableRun run, RunContext context)
    : Realisation(point, run.Sampler, context)
{
    protected override double[] Decisions => run.Decisions;

    /// <summary>The state that a run with these output times had at the end, or the half, of an earlier one.</summary>
    public static (ExtendableState Own, SamplerState OfSampler) TakeUp(
        Point point,
        RunResult earlier,
        StoredTimes stored,
        double[] times
    )
    {
        var clock = PhysicsTerms.ClockOf(point);
        long end = clock.TicksUntil(stored.StoredUntil);

        // Rounding to whole ticks can put this run's half just before that end.
        bool isFromEnd = stored.LeadsOnFromEnd && clock.TicksUntil(times[^1]) / 2 >= end;
        var wrong = Unpack(isFromEnd ? earlier.WrongAtEnd : earlier.WrongHalfway, point.Users);
        var ofSampler = new SamplerState(wrong) { Ticks = isFromEnd ? end : end / 2 };
        var own = new ExtendableState(point.Users) { Opened = stored.Places.Count };
        foreach (int time in stored.Places)
        {
            double Read(Quantity quantity) => point.Layout.Read(earlier, time, quantity)!.Value;
            ofSampler.Measurements.Add(new OrderParameters(Read(Quantity.M), Read(Quantity.E), Read(Quantity.F)));
            if (clock.IsParallel)
                ofSampler.NextOverlaps.Add(Read(Quantity.NextM));
            own.ErrorRates.Add(earlier.Endings.DecoderErrorRates[time]);
        }

        return (own, ofSampler);
    }

    public override bool Advance()
    {
        run.Advance(Slice);
        return run.Sampler.IsFinished;
    }

    public override byte[] Save() => run.State.ToBytes(run.Sampler.State);

    public override RunResult Finish()
    {
        var result = base.Finish();

        result.Endings.DecoderErrorRates.Clear();
        result.Endings.DecoderErrorRates.Add(run.State.ErrorRates);
        result.WrongHalfway = Pack(run.State.WrongHalfway);
        result.WrongAtEnd = Pack(run.Sampler.State.Wrong);
        return result;
    }

    /// <summary>User k is bit k mod 8 of byte k/8.</summary>
    private static ByteString Pack(bool[] wrong)
    {
        byte[] bytes = new byte[(wrong.Length + 7) / 8];
        new BitArray(wrong).CopyTo(bytes, 0);
        return UnsafeByteOperations.UnsafeWrap(bytes);
    }

    private static bool[] Unpack(ByteString bytes, int users)
    {
        bool[] wrong = new bool[users];
        new BitArray(bytes.ToByteArray()) { Length = users }.CopyTo(wrong, 0);
        return wrong;
    }
}
