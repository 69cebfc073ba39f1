namespace CdmaSweep.Physics;

/// <summary>How a run of the theory ended.</summary>
public enum Fate
{
    /// <summary>Within 1e-4 of a stable equilibrium, and ten times nearer to it than to the unstable one.</summary>
    Settled,

    /// <summary>
    /// At negative entropy after the last output time, or at any time where the saddle point vanished. The flow need
    /// not have stopped there.
    /// </summary>
    Frozen,

    /// <summary>Neither, by t = 10⁶.</summary>
    Moving,
}

/// <summary>The theory at one output time.</summary>
/// <param name="Time">Updates per user.</param>
/// <param name="State">The order parameters.</param>
/// <param name="Q">The overlap of two configurations in this state.</param>
/// <param name="Entropy">
/// Negative where no configuration has this state. Null where every spin is fixed (q = 1).
/// </param>
/// <param name="Replicon">Negative where replica symmetry is unstable. Null where every spin is fixed.</param>
public readonly record struct TrajectoryPoint(
    double Time,
    OrderParameters State,
    double Q,
    double? Entropy,
    double? Replicon
);

/// <summary>One run of dynamical replica theory.</summary>
public sealed class Trajectory
{
    internal Trajectory(IReadOnlyList<TrajectoryPoint> points, Fate? fate, Basin basin, double? finalOverlap) =>
        (Points, Fate, Basin, FinalOverlap) = (points, fate, basin, finalOverlap);

    /// <summary>One point per output time. They end early if the saddle point vanishes.</summary>
    public IReadOnlyList<TrajectoryPoint> Points { get; }

    /// <summary>How the run ended. Null if the start is unreachable.</summary>
    public Fate? Fate { get; }

    /// <summary>The basin in which the start lies.</summary>
    public Basin Basin { get; }

    /// <summary>M when the fate was decided, which may be long after the last output time.</summary>
    public double? FinalOverlap { get; }

    /// <summary>When the entropy or the replicon first turned negative, which may be after the last point.</summary>
    internal double? UntrustedFrom { get; init; }

    /// <summary>When it settled, and at what overlap. A run whose fate is frozen may settle later.</summary>
    internal (double Time, double M)? Settling { get; init; }

    /// <summary>Of an extendable run, how it would have ended had each output time been the last.</summary>
    internal IReadOnlyList<Ending> Endings { get; init; } = [];
}

/// <summary>How a run of the theory ended, and its overlap when that was decided.</summary>
internal sealed record Ending(Fate Fate, Basin Basin, double M);
