using System.Diagnostics;
using CdmaSweep.Physics.Channels;
using CdmaSweep.Physics.Dynamics;
using CdmaSweep.Physics.Gibbs.Kernels;
using CdmaSweep.Physics.Vectors;

namespace CdmaSweep.Physics.Gibbs;

/// <summary>
/// Whole realisations of one small size, one after another, with the flips of any other kernel. Such a run takes less
/// time than setting those up, so this keeps its memory from each to the next.
/// </summary>
internal abstract class SmallRuns(int outputs) : IDisposable
{
    private const int MostUsers = 256;
    private const int MostChips = 512;

    // In a longer run the other kernels earn their set-up, and in a shorter one a large J does not.
    private const int MostAttempts = 1 << 15;
    private const int MostEntriesOfCodesPerSweep = 8192;

    /// <summary>Those of the last run.</summary>
    public OrderParameters[] Measurements { get; } = new OrderParameters[outputs];

    /// <summary>Whether it serves these runs, on binary codes at equal powers.</summary>
    public static bool Suit(int users, int chips, Detector detector, Start start, double until) =>
        users <= MostUsers
        && chips <= MostChips
        && users * until <= MostAttempts
        && users * chips <= MostEntriesOfCodesPerSweep * (1 + until)
        && start is not EnergyStart
        && detector is GibbsDetector { Parallel: 0 };

    public static SmallRuns For(int users, int chips, double[] times, VectorWidth width) =>
        width switch
        {
            VectorWidth.Bits512 => new DenseKernel<Bits512>(users, chips, times),
            VectorWidth.Bits256 => new DenseKernel<Bits256>(users, chips, times),
            VectorWidth.Bits128 => new DenseKernel<Bits128>(users, chips, times),
            _ => throw new UnreachableException(),
        };

    /// <returns>The decoder's error rate.</returns>
    public abstract double Run(DisorderKey key, GibbsDetector detector, RunSetting setting);

    public abstract void Dispose();
}
