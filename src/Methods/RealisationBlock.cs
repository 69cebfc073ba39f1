using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;
using Google.Protobuf;

namespace CdmaSweep.Methods;

/// <summary>Consecutive realisations of one point, of which only the sums are kept.</summary>
internal sealed class RealisationBlock : IComputation
{
    private readonly Run block;
    private readonly Func<Run, byte[]?, IComputation> begin;
    private readonly BlockSum sum;
    private IComputation? present;

    /// <param name="block">The block.</param>
    /// <param name="context">The output times and the target.</param>
    /// <param name="saved">What <see cref="Save"/> gave, if anything.</param>
    /// <param name="begin">Begins one realisation, or takes it up.</param>
    public RealisationBlock(Run block, RunContext context, byte[]? saved, Func<Run, byte[]?, IComputation> begin)
    {
        (this.block, this.begin) = (block, begin);
        var progress = saved is null ? null : BlockProgress.Parser.ParseFrom(saved);
        sum = new BlockSum(block.Point, context, progress?.Finished);
        if (progress is { HasPresent: true })
            present = begin(Next, progress.Present.ToByteArray());
    }

    public double Progress => (sum.Count + (present?.Progress ?? 0)) / block.BlockSize;

    private Run Next => new(block.Point, block.Realisation + sum.Count);

    public bool Advance()
    {
        present ??= begin(Next, null);
        if (!present.Advance())
            return false;
        sum.Add(present.Finish());
        Dispose();
        return sum.Count == block.BlockSize;
    }

    public byte[] Save()
    {
        var progress = new BlockProgress { Finished = sum.ToMessage() };
        if (present is not null)
            progress.Present = ByteString.CopyFrom(present.Save());
        return progress.ToByteArray();
    }

    public RunResult Finish() => sum.ToResult();

    public void Dispose()
    {
        present?.Dispose();
        present = null;
    }
}
