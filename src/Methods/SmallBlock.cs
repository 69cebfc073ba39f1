using System.Runtime.InteropServices;
using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;
using CdmaSweep.Physics;
using CdmaSweep.Physics.Channels;
using CdmaSweep.Physics.Dynamics;
using CdmaSweep.Physics.Gibbs;
using Google.Protobuf;

namespace CdmaSweep.Methods;

/// <summary>A <see cref="RealisationBlock"/> whose realisations take microseconds. They share one result.</summary>
internal sealed class SmallBlock(Run block, RunContext context, SmallRuns runs, RunSetting setting, byte[]? saved)
    : IComputation
{
    private const double AttemptsPerSlice = 100_000;

    private readonly BlockSum sum = new(
        block.Point,
        context,
        saved is null ? null : BlockProgress.Parser.ParseFrom(saved).Finished
    );
    private readonly Func<Measurement, BasinLabel> basinOf = Measured.Basins(block.Point);
    private readonly GibbsDetector detector = (GibbsDetector)PhysicsTerms.DetectorOf(block.Point);
    private readonly RunResult result = new();

    public double Progress => (double)sum.Count / block.BlockSize;

    public bool Advance()
    {
        var (users, chips) = (block.Point.Users, block.Point.Chips);
        int slice = (int)Math.Ceiling(AttemptsPerSlice / (users * (1 + context.Times[^1])));
        for (int end = Math.Min(block.BlockSize, sum.Count + slice); sum.Count < end; )
        {
            result.DecoderErrorRate = runs.Run(
                new DisorderKey(context.Seed, users, chips, block.Realisation + sum.Count),
                detector,
                setting
            );
            result.FinalM = runs.Measurements[^1].M;
            result.Basin = basinOf(new Measurement(context.Times[^1], runs.Measurements[^1], result.DecoderErrorRate));
            sum.Add(result, MemoryMarshal.Cast<OrderParameters, double>(runs.Measurements));
        }

        return sum.Count == block.BlockSize;
    }

    public byte[] Save() => new BlockProgress { Finished = sum.ToMessage() }.ToByteArray();

    public RunResult Finish() => sum.ToResult();

    public void Dispose() { }
}
