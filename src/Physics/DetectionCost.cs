using CdmaSweep.Physics.Channels;
using CdmaSweep.Physics.Channels.Kernels;
using CdmaSweep.Physics.Gibbs;
using CdmaSweep.Physics.Soft;

namespace CdmaSweep.Physics;

/// <summary>What one simulated run of any detector takes, on a nominal core.</summary>
internal static class DetectionCost
{
    // Section "detectors" of the benchmark gives these.
    public const double ProductOverhead = 300;
    private const double BitsPerNsOfKeptTiles = 150;
    private const double BitsPerNsOfRemadeTiles = 30;
    private const double SoftUpdateNs = 40;
    private const double SoftUpdateChipsPerNs = 15;
    private const double ParallelUpdateNs = 8;
    private const double ParallelStepNs = 40;

    // Roughly as examples/unequal-powers.toml runs. Drawing the codes takes as long as so many sweeps.
    private const double PlainUpdateNs = 20;
    private const double PlainChipsPerNs = 3;
    private const double PlainSetUpSweeps = 40;

    // Typical of α = 0.5 to 2, at 5 to 15 dB.
    public const double SweepsUntilSoftRests = 60;
    private const double ProductsOfLinearSolution = 400;

    // A bound on the arrays of doubles that have an entry for each user or chip.
    private const long BytesPerUserOrChip = 64;

    public static double Seconds(Detector detector, int users, int chips, double[] times, bool pullsToEnergy)
    {
        double until = times[^1];
        bool keepsTiles = (long)users * chips / 8 <= KernelLimits.MostTileBytes;
        double product =
            (users + ProductOverhead)
            * (chips + ProductOverhead)
            / (keepsTiles ? BitsPerNsOfKeptTiles : BitsPerNsOfRemadeTiles);
        double sweep = users * (SoftUpdateNs + chips / SoftUpdateChipsPerNs);
        double nanoseconds = detector switch
        {
            GibbsDetector { Parallel: 0 } => 0,
            GibbsDetector gibbs => until * (users * ParallelUpdateNs + ParallelStepNs / gibbs.Parallel),
            SoftDetector { Parallel: >= ParallelCancellation.LeastShareForProducts } soft => 2
                * product
                * until
                / soft.Parallel,
            SoftDetector { Parallel: > 0 } soft => until * (sweep + ParallelStepNs / soft.Parallel),
            SoftDetector soft => sweep * Math.Min(until, (soft.Cooling?.Duration ?? 0) + SweepsUntilSoftRests),
            AmpDetector => 2 * product * until,
            LinearDetector { Filter: not LinearFilter.Matched } => product * ProductsOfLinearSolution,
            _ => product,
        };

        // Up to t = 0, the sampler's cost is that of the set-up and the measurements.
        double sampled = detector is GibbsDetector ? until : 0;
        return 1e-9 * nanoseconds + SimulationCost.Seconds(users, chips, sampled, times.Length, pullsToEnergy);
    }

    /// <summary>By the plain engine, which reads one code of doubles for each field and each change.</summary>
    public static double PlainSeconds(Detector detector, int users, int chips, double[] times, bool pullsToEnergy)
    {
        double until = times[^1];
        double sweeps = detector switch
        {
            GibbsDetector => until,
            SoftDetector { Parallel: >= ParallelCancellation.LeastShareForProducts } soft => 2 * until / soft.Parallel,
            SoftDetector soft => 2 * Math.Min(until, (soft.Cooling?.Duration ?? 0) + SweepsUntilSoftRests),
            AmpDetector => 2 * until,
            LinearDetector { Filter: not LinearFilter.Matched } => ProductsOfLinearSolution / 3,
            _ => 1,
        };
        double codesRead = users * (PlainSetUpSweeps + sweeps) + (pullsToEnergy ? 4 * EnergyPull.Exchanges(users) : 0);
        return 1e-9 * (codesRead + 2 * times.Length) * (PlainUpdateNs + chips / PlainChipsPerNs);
    }

    /// <summary>The codes, and those of the last realisation until they are collected.</summary>
    public static long PlainMemoryBytes(int users, int chips, int outputs) =>
        2L * sizeof(double) * users * chips + MemoryBytes(Detector.Amp, users, chips, outputs);

    /// <summary>The least that will do. It never falls as N or p grows.</summary>
    public static long MemoryBytes(Detector detector, int users, int chips, int outputs)
    {
        long ofSampler = SimulationCost.MemoryBytes(users, chips, outputs);
        if (detector is GibbsDetector)
            return ofSampler;

        // One copy of the codes as tiles takes the room that the sampler has for transposing them.
        long tiles = Math.Min((long)users * Codes.WordsFor(chips) * sizeof(ulong), KernelLimits.MostTileBytes);
        return ofSampler + tiles + BytesPerUserOrChip * ((long)users + chips);
    }
}
