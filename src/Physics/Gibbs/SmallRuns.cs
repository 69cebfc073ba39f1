using System.Diagnostics;
using CdmaSweep.Physics.Channels;
using CdmaSweep.Physics.Dynamics;
using CdmaSweep.Physics.Gibbs.Kernels;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.Gibbs;

/// <summary>
/// Whole realisations of one small point, one after another, with the flips of any other kernel. Such a run takes less
/// time than setting those up, so this keeps its memory from each to the next.
/// </summary>
internal abstract class SmallRuns(int outputs) : IDisposable
{
    private const int MostUsers = 256;
    private const int MostChips = 512;

    // A run cannot be saved midway, and does not notice when it has stopped.
    private const int MostAttempts = 1 << 19;

    /// <summary>Those of the last run.</summary>
    public OrderParameters[] Measurements { get; } = new OrderParameters[outputs];

    /// <summary>For binary codes at equal powers. Null if these runs are not small, or are not sequential.</summary>
    public static SmallRuns? For(int users, int chips, Detector detector, RunSetting setting, VectorWidth width)
    {
        bool isSmall = users <= MostUsers && chips <= MostChips && users * setting.Times[^1] <= MostAttempts;
        if (!isSmall || setting.Start is EnergyStart || detector is not GibbsDetector { Parallel: 0 } gibbs)
            return null;

        return width switch
        {
            VectorWidth.Bits512 => new DenseKernel<Bits512>(users, chips, gibbs, setting),
            VectorWidth.Bits256 => new DenseKernel<Bits256>(users, chips, gibbs, setting),
            VectorWidth.Bits128 => new DenseKernel<Bits128>(users, chips, gibbs, setting),
            _ => throw new UnreachableException(),
        };
    }

    /// <returns>The decoder's error rate.</returns>
    public abstract double Run(DisorderKey key);

    public abstract void Dispose();
}
