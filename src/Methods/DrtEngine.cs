using CdmaSweep.Contracts;
using CdmaSweep.Contracts.Sweeps;
using CdmaSweep.Physics;
using static CdmaSweep.Methods.PhysicsTerms;

namespace CdmaSweep.Methods;

/// <summary>Dynamical replica theory. A trajectory takes milliseconds, so it is computed in one piece.</summary>
internal sealed class DrtEngine(RunContext context) : IEngine
{
    // From the map in the benchmark's section "everyday", scaled to a nominal core.
    private const double SecondsPerRun = 8e-4;
    private const double SecondsPerOutput = 3e-6;

    // A point of the trajectory, its six values in the result, and their copies on the way to the coordinator.
    private const long BytesPerOutput = 256;

    // They are interpolated, and good to about this.
    private const int MilestoneDigits = 3;

    public static RunCost Cost(double[] times) =>
        new(SecondsPerRun + SecondsPerOutput * times.Length, BytesPerOutput * times.Length);

    public IComputation Begin(Run run, byte[]? saved, CancellationToken stop)
    {
        var trajectory = Theory.Integrate(
            ModelOf(run.Point),
            StartOf(run.Point),
            context.Times,
            CoolingOf(run.Point),
            context.IsExtendable
        );
        var result = new RunResult
        {
            Basin = LabelOf(trajectory.Basin),
            Fate = LabelOf(trajectory.Fate),
            FinalM = trajectory.FinalOverlap ?? 0,
        };
        foreach (var point in trajectory.Points)
        {
            var (m, e, f) = Finite(point.State);
            run.Point.Layout.Append(
                result,
                (Quantity.M, m),
                (Quantity.E, e),
                (Quantity.F, f),
                (Quantity.Q, point.Q),
                (Quantity.Entropy, point.Entropy),
                (Quantity.Replicon, point.Replicon)
            );
        }

        AddMilestones(result, trajectory);
        if (trajectory.Endings is [_, ..] endings)
        {
            result.Endings = new Endings
            {
                ValuesPerTime = run.Point.Layout.Quantities.Count,
                Basins = { endings.Select(ending => LabelOf(ending.Basin)) },
                Fates = { endings.Select(ending => LabelOf(ending.Fate)) },
                FinalM = { endings.Select(ending => ending.M) },
            };
        }

        return new FinishedComputation(result);
    }

    public void Dispose() { }

    private void AddMilestones(RunResult result, Trajectory trajectory)
    {
        if (trajectory.UntrustedFrom?.ToDigits(MilestoneDigits) is { } untrusted && untrusted <= context.Times[^1])
            result.UntrustedFrom = untrusted;
        if (trajectory.Settling is var (time, m))
            (result.SettledAt, result.SettledM) = (time.ToDigits(MilestoneDigits), m);
    }
}
